"""What is left of an unreadable warning, as a small telegram of its own that is marked damaged.

The bytes are not XML any more, so they are searched, not parsed. No part of the body's detail is kept:
half a list of coasts would read as if the rest had been lifted.
"""

import html
import re
import unicodedata
from datetime import datetime

from bot.jma import types
from bot.jma.fields import to_moment
from bot.jma.read import INFO_TYPES
from bot.jma.scales import INTENSITY_BY_CODE, Intensity
from bot.jma.telegram import InfoType, Status
from bot.jma.writing import Envelope, write_telegram
from bot.jma.writing.envelope import body_maker

_WARNINGS = ("VTSE41", "VXSE43", "VXSE51", "VFVO50", "VFVO56", "VFVO70", "VYSE50", "VYSE60", "VXSE53")
# For when Control/Title is lost: words of the Head's title or InfoKind.
_BY_HEAD_WORD = {types.title_of(code): code for code in _WARNINGS} | {
    "津波警報": "VTSE41",
    "津波注意報": "VTSE41",
    "震源・震度情報": "VXSE53",
}
_SEARCHED_BYTES = 500_000  # an envelope and the greatest intensity come long before this
_LONGEST_TITLE, _LONGEST_HEADLINE = 200, 2_000
_ENCODINGS = ("utf-8", "cp932", "euc-jp", "utf-16-le", "utf-16-be")
_COMMON_WORD = re.compile("Title|Status|通常|訓練|試験|情報|警報|速報|気象")
_FILE_NAME = re.compile(r"(?:([0-9]{8})([0-9]{6})_\w_)?(V[A-Z]{3}[0-9]{2})(?![0-9A-Za-z])")
_SUMMARY = re.compile(r"\s*(?:【([^】]*)】)?(.*)", re.DOTALL)


def salvage(
    raw: bytes,
    *,
    title: str = "",
    summary: str = "",
    updated: datetime | None = None,
    identity: str = "",
    now: datetime,
) -> bytes | None:
    """None unless the remains, or the feed entry that the keywords come from, show a warning."""
    remains = _decoded(raw[:_SEARCHED_BYTES])
    control, head = _halves(remains)
    file_name = _FILE_NAME.search(identity[-200:])
    entry_title, entry_headline = _split(summary[:_LONGEST_HEADLINE])
    head_title = _value(head, "Title") or entry_title
    named = [types.type_by_title(_value(control, "Title")), types.type_by_title(title[:_LONGEST_TITLE])]
    code = _warning_type([*named, file_name[3] if file_name else ""], head_title + _value(head, "InfoKind"))
    if code is None:
        return None
    strongest = _strongest(remains + entry_headline) if code in ("VXSE51", "VXSE53") else None
    if code == "VXSE53" and (strongest or 0) < Intensity.FIVE_LOWER:
        return None

    headline = _value(head.partition("Body")[0], "Text") or entry_headline
    serial = _value(head, "Serial")
    envelope = Envelope(
        event_id=" ".join(re.findall(r"[0-9A-Za-z_]+", _value(head, "EventID")[:_LONGEST_TITLE])),
        issued_at=to_moment(_value(control, "DateTime"))
        or to_moment(_value(head, "ReportDateTime"))
        or (updated and to_moment(updated.isoformat()))
        or (file_name and to_moment(f"{file_name[1]}T{file_name[2]}Z"))
        or now,
        status=_status(remains, " ".join([title, summary, head_title, headline])),
        info_type=INFO_TYPES.get(_value(head, "InfoType"))
        or (InfoType.CANCEL if "取り消します" in headline else InfoType.ISSUE),
        serial=int(serial) if re.fullmatch("[0-9]{1,6}", serial) else None,
        title=head_title[:_LONGEST_TITLE],
        headline=headline,
        office=_value(control, "EditorialOffice")[:_LONGEST_TITLE],
        damaged=True,
    )
    note = body_maker(code).Text(f"読み取れた範囲の最大震度：{strongest.japanese}") if strongest else None
    return write_telegram(code, envelope, note)


def _decoded(raw: bytes) -> str:
    encoding = max(_ENCODINGS, key=lambda e: len(_COMMON_WORD.findall(raw[:8_000].decode(e, "replace"))))
    return raw.decode(encoding, "replace")


def _halves(remains: str) -> tuple[str, str]:
    """Control, and all after it. Each has a Title."""
    border = re.search(r"</(?:\w{1,20}:)?Control>|<(?:\w{1,20}:)?Head\b|PublishingOffice>", remains)
    return (remains[: border.start()], remains[border.end() :]) if border else (remains, "")


def _value(remains: str, tag: str) -> str:
    """Only a text that is there to its end: a sentence cut in half can say the opposite."""
    found = re.search(rf"<(?:\w{{1,20}}:)?{tag}(?: [^<>]{{0,200}})?(?:/>|>([^<]*)(<?))", remains)
    if not (found and found[2]):
        return ""
    # Python refuses to read a reference of thousands of digits, so the length is cut first.
    value = html.unescape(found[1][:_LONGEST_HEADLINE]).strip()
    return value + "…" if len(found[1]) > _LONGEST_HEADLINE else value


def _split(summary: str) -> tuple[str, str]:
    """A feed entry's summary is the Head's title in brackets, then the headline."""
    found = _SUMMARY.match(summary)
    return (found[1] or "", found[2].strip()) if found else ("", "")


def _warning_type(named: list[str], head_words: str) -> str | None:
    if known := [code for code in named if code not in ("", types.UNKNOWN)]:
        return next((code for code in known if code in _WARNINGS), None)
    return next((code for word, code in _BY_HEAD_WORD.items() if word in head_words), None)


def _strongest(remains: str) -> Intensity | None:
    codes = re.findall(r"Int>\s{0,20}([1-47]|[56][-+])", remains)
    # In the Head, as the name of a list of places. 震度３以上 in a headline is a threshold, not a value.
    for words in re.findall(r"震度([1-47１-４７]|[56５６][弱強])(?!以上)", remains):
        codes.append(unicodedata.normalize("NFKC", words).replace("弱", "-").replace("強", "+"))
    if "５弱以上未入電" in remains:
        codes.append("5-")
    return max((INTENSITY_BY_CODE[code] for code in codes), default=None)


def _status(remains: str, prose: str) -> Status:
    """Half of the word is enough. The prose is asked only when the Status itself is lost."""
    for status, word in ((Status.DRILL, "訓練"), (Status.TEST, "試験")):
        half = rf"Status>[^<]{{0,20}}[{word}]|[{word}][^<>]{{0,20}}</(?:\w{{1,20}}:)?Status"
        if re.search(rf"{half}|>{word}<", remains):
            return status
    if _value(remains, "Status") == "通常":
        return Status.NORMAL
    clues = prose + _halves(remains)[0][:_LONGEST_HEADLINE]
    if "訓練" in clues:
        return Status.DRILL
    return Status.TEST if "試験" in clues or "テスト" in clues else Status.NORMAL
