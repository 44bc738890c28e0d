"""JMA's Atom feed as plain values, and what an entry gives away before its file is fetched."""

import re
from dataclasses import dataclass
from datetime import UTC, datetime
from urllib.parse import urljoin

from bot.jma.document import Element, parse_xml
from bot.jma.errors import Unreadable
from bot.sources.inbox import Entry

_ATOM = "{http://www.w3.org/2005/Atom}"
# No JMA document defines the file names, so the title is asked too.
_WARNING_FILE = re.compile(r"_(VTSE41|VXSE4[345]|VYSE[56]0|VFVO5[06])_")
_WARNING_TITLE = re.compile("警報|緊急地震速報|噴火速報|臨時情報|後発地震")


@dataclass(frozen=True)
class Feed:
    updated: datetime | None
    entries: tuple[Entry, ...]  # as listed, which is newest first


def read_feed(raw: bytes, url: str) -> Feed:
    root = parse_xml(raw)
    if root.tag != f"{_ATOM}feed":
        raise Unreadable("XML, but not an Atom feed")
    entries = (_entry(element, url) for element in root.iterfind(f"{_ATOM}entry"))
    return Feed(_updated(root), tuple({entry.id: entry for entry in entries if entry.id}.values()))


def is_warning(entry: Entry) -> bool:
    return bool(_WARNING_FILE.search(entry.url) or _WARNING_TITLE.search(entry.title))


def is_routine_ash_forecast(entry: Entry) -> bool:
    return "_VFVO53_" in entry.url or entry.title == "降灰予報（定時）"


def _entry(element: Element, feed_url: str) -> Entry:
    links = (link for link in element.iterfind(f"{_ATOM}link") if link.get("rel", "alternate") == "alternate")
    href = next((link.get("href", "").strip() for link in links), "")
    entry_id = _text(element, "id") or href
    url = _absolute(href or entry_id, feed_url)
    return Entry(entry_id, url, _text(element, "title"), _text(element, "content"), _updated(element))


def _absolute(href: str, feed_url: str) -> str:
    try:
        return urljoin(feed_url, href)
    except ValueError:
        return href  # refused when it is fetched; the other entries are still good


def _text(element: Element, name: str) -> str:
    return (element.findtext(_ATOM + name) or "").strip()


def _updated(element: Element) -> datetime | None:
    try:
        moment = datetime.fromisoformat(_text(element, "updated"))
        return moment.astimezone(UTC) if moment.tzinfo else None
    except (ValueError, OverflowError):
        return None
