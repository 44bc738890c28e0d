"""Bytes to an XML tree, with no entities, DTD or network, and within stated limits."""

from typing import TypeAlias

from lxml import etree

from bot.jma.encoding import as_utf8
from bot.jma.errors import Unreadable

Element: TypeAlias = etree._Element

MAX_BYTES = 8_000_000  # the largest real telegram is 426 kB
MAX_TAGS = 500_000  # it has 36,000; tiny elements could fill the memory within MAX_BYTES
MAX_DEPTH = 256  # libxml2's own limit, which stays on; real telegrams nest about 10 deep

TOO_LARGE = f"larger than the limit of {MAX_BYTES:,} bytes"
_HAS_DTD = "it declares a DTD, which JMA never does"


def parse_xml(raw: bytes) -> Element:
    if len(raw) > MAX_BYTES:
        raise Unreadable(TOO_LARGE)
    if len(raw) > MAX_TAGS and raw.count(b"<") > MAX_TAGS:
        raise Unreadable(f"more than the limit of {MAX_TAGS:,} tags")
    raw = as_utf8(raw).lstrip()
    if not raw:
        raise Unreadable("the file is empty")
    if raw[:200].lower().startswith((b"<!doctype html", b"<html")):
        raise Unreadable("an HTML page, not XML from JMA")
    parser = etree.XMLParser(
        resolve_entities=False,
        load_dtd=False,
        no_network=True,
        remove_comments=True,
        remove_pis=True,
        remove_blank_text=True,
        collect_ids=False,
    )
    try:
        root = etree.fromstring(raw, parser)
    except (etree.XMLSyntaxError, ValueError, LookupError) as error:
        raise Unreadable(_cause(raw, error)) from None
    if root.getroottree().docinfo.doctype:
        raise Unreadable(_HAS_DTD)
    return root


def _cause(raw: bytes, error: Exception) -> str:
    detail = " ".join(str(getattr(error, "msg", error)).split())[:200]
    if "depth" in detail.lower():
        return f"nested deeper than the limit of {MAX_DEPTH} levels"
    if b"<!DOCTYPE" in raw[:2_000]:
        return _HAS_DTD
    if b"<" not in raw[:8]:
        return "not XML"
    if raw.startswith(b"<") and not raw.rstrip().endswith((b"Report>", b"feed>")):
        return f"the XML is cut short ({detail})"
    return f"not well-formed XML ({detail})"
