"""Bytes to a Telegram."""

import hashlib
import re
from dataclasses import replace
from typing import TypeVar

from bot.jma import retitled, types
from bot.jma.commentary import read_counts, read_megaquake, read_nankai_twin
from bot.jma.document import Element, parse_xml
from bot.jma.early_warning import read_early_warning
from bot.jma.encoding import as_utf8
from bot.jma.errors import OtherSubject, Unreadable
from bot.jma.fields import attribute, each, find, free_text, integer, moment, text
from bot.jma.quake import read_quake
from bot.jma.shaking import read_shaking
from bot.jma.telegram import Comment, InfoType, Sequel, Status, Telegram
from bot.jma.tsunami import read_tsunami
from bot.jma.volcano import VolcanoReport, read_volcano_report

Word = TypeVar("Word")

STATUSES = {"通常": Status.NORMAL, "訓練": Status.DRILL, "試験": Status.TEST}
INFO_TYPES = {"発表": InfoType.ISSUE, "訂正": InfoType.CORRECTION, "取消": InfoType.CANCEL}

# Our own marks on the root of a telegram that we wrote. JMA's never have them.
RELAY_MARK, DAMAGED_MARK, SEQUEL_MARK = "relay", "damaged", "sequel"
STATUS_LOST = "status lost"  # a value of DAMAGED_MARK

_CANCEL_SPELLING = re.compile("取り?消し?")
_ROOT_TAG = re.compile(rb"<(?:\w{1,20}:)?Report")


def read_telegram(raw: bytes) -> Telegram:
    return _read(parse_xml(raw), raw)


def read_as_cancellation(raw: bytes) -> Telegram:
    """For one that `may_cancel`, to find the events that it is about."""
    root = parse_xml(raw)
    _part(_part(root, "Head"), "InfoType").text = "取消"
    return _read(root, raw)


def info_type_of(word: str) -> InfoType | None:
    return INFO_TYPES.get(word) or (InfoType.CANCEL if _CANCEL_SPELLING.fullmatch(word) else None)


def _read(root: Element, raw: bytes) -> Telegram:
    root_name = str(root.tag).rpartition("}")[2][:40]
    if root_name != "Report":
        raise Unreadable(f"not a JMA telegram: its root element is <{root_name}>, not <Report>")
    control, head, body = (_part(root, name) for name in ("Control", "Head", "Body"))
    _refuse_other_subject(text(control, "Title"), str(body.tag))
    telegram = _envelope(control, head, body, digest_of(raw))
    relay, damage = root.get(RELAY_MARK, ""), root.get(DAMAGED_MARK)
    if relay or damage:
        damaged = telegram.damaged or bool(damage)
        telegram = replace(telegram, relay=relay, damaged=damaged, status_lost=damage == STATUS_LOST)
    if sequel := root.get(SEQUEL_MARK):
        of, _, kind = sequel.partition(" ")
        telegram = replace(telegram, sequel=Sequel(of, kind))
    if telegram.type == types.UNKNOWN:
        return _retitled(telegram, root, head, body)
    return _with_parts(telegram, head, body)


def _retitled(telegram: Telegram, root: Element, head: Element, body: Element) -> Telegram:
    title = telegram.control_title
    code = retitled.likely_type(root, title, head, body)
    if code == "VYSE51" and text(body, "EarthquakeInfo/InfoSerial/Code") == "200":
        code = "VYSE52"
    try:
        return _with_parts(replace(telegram, type=code, retitled=True), head, body)
    except Unreadable:  # it only looked like that type
        code = retitled.new_type(title, head, body)
        return _with_parts(replace(telegram, type=code, retitled=True), head, body)


def digest_of(raw: bytes) -> str:
    """Blind to the encoding, XML declaration, line ends and indents, which relays and editors change."""
    content = as_utf8(raw)
    for space in (b" ", b"\t", b"\r", b"\n"):
        content = content.replace(space, b"")  # several times as fast as translate
    root = _ROOT_TAG.search(content)
    return hashlib.sha256(memoryview(content)[root.start() if root else 0 :]).hexdigest()[:32]


def _refuse_other_subject(title: str, body_tag: str) -> None:
    """Before the envelope is read: weather telegrams have words there that ours never do."""
    if not title or types.type_by_title(title) != types.UNKNOWN:
        return
    # A future type may come with a schema of its own.
    named_as_ours = "meteorology" not in body_tag and re.search("地震|震度|津波|火山|噴火|降灰", title)
    if not (named_as_ours or re.search("seismology|volcanology", body_tag)):
        raise OtherSubject(f"{title[:60]} is not about earthquakes, tsunamis or volcanoes")


def _part(parent: Element, path: str) -> Element:
    element = find(parent, path)
    if element is None:
        raise Unreadable(f"it has no {path} element")
    return element


def _one_of(words: dict[str, Word], parent: Element, path: str) -> Word:
    value = text(parent, path)
    if value not in words:
        raise Unreadable(f"its {path} is {value[:20]!r}, not one of {', '.join(words)}")
    return words[value]


def _envelope(control: Element, head: Element, body: Element, digest: str) -> Telegram:
    control_title, issued_at = text(control, "Title"), moment(control, "DateTime")
    if not control_title:
        raise Unreadable("it has no Control/Title")
    if issued_at is None:
        raise Unreadable(f"its Control/DateTime, {text(control, 'DateTime')[:40]!r}, is not a time")
    serial, keyword = integer(head, "Serial"), text(body, "EarthquakeInfo/InfoSerial/Code")
    texts = [free_text(body, path) for path in ("Tokai/Text", "VolcanoInfoContent/Text", "Text")]
    # Without more than a text, it may be a cancellation by a new name, and must not pass for news.
    has_details = any(not str(part.tag).endswith("}Text") for part in body)
    word = text(head, "InfoType")
    info_type = info_type_of(word)
    unknown_info_type = "" if info_type else word
    return Telegram(
        type=types.type_of(control_title, text(head, "InfoKindVersion"), issued_at, serial, keyword),
        digest=digest,
        control_title=control_title,
        title=text(head, "Title") or control_title,
        status=_one_of(STATUSES, control, "Status"),
        info_type=info_type or (InfoType.ISSUE if word else _one_of(INFO_TYPES, head, "InfoType")),
        office=text(control, "EditorialOffice"),
        event_ids=tuple(dict.fromkeys(text(head, "EventID").split())),
        serial=serial,
        issued_at=issued_at,
        reported_at=moment(head, "ReportDateTime") or issued_at,
        target_at=moment(head, "TargetDateTime"),
        valid_until=moment(head, "ValidDateTime"),
        headline=free_text(head, "Headline/Text"),
        text="\n".join(filter(None, texts)),
        comments=tuple(
            comment
            for name in ("WarningComment", "ForecastComment", "ObservationComment", "VarComment")
            for comment in _comments(find(body, f"Comments/{name}"))
        ),
        remark=free_text(body, "Comments/FreeFormComment"),
        next_advisory=free_text(body, "NextAdvisory") or free_text(body, "VolcanoInfoContent/NextAdvisory"),
        damaged=bool(unknown_info_type) and not has_details,
        unknown_info_type=unknown_info_type,
    )


def _comments(element: Element | None) -> list[Comment]:
    codes, whole = text(element, "Code").split(), text(element, "Text")
    for separator in (r"\n\s*\n|\s\u3000\s", r"\n", r"(?<=。)\s+"):
        pieces = re.split(separator, whole)
        if len(pieces) == len(codes):
            return [Comment(code, piece.strip()) for code, piece in zip(codes, pieces, strict=True)]
    return [Comment("", whole)] if whole else []


def _with_parts(telegram: Telegram, head: Element, body: Element) -> Telegram:
    """A part that the type must have is required: without it a warning would read as lifted."""
    code = telegram.type
    if telegram.fragment:
        legible = find(body, "Intensity/Observation")
        return telegram if legible is None else replace(telegram, shaking=read_shaking(legible))
    if code in types.CURRENT and code.startswith("VYSE"):
        return replace(telegram, megaquake=read_megaquake(code, telegram.title, telegram.headline, body))
    if code == "VXSE56":
        name = text(body, "Naming")
        naming = (name, attribute(body, "Naming", "english") or name) if name else None
        return replace(telegram, megaquake=read_nankai_twin(telegram.headline, telegram.text), naming=naming)
    if telegram.cancelled:
        return telegram

    telegram = replace(telegram, quakes=tuple(map(read_quake, each(body, "Earthquake"))))
    observation = find(body, "Intensity/Observation")
    if code in ("VXSE52", "VXSE53", "VXSE61"):
        _part(body, "Earthquake")
    if code in ("VXSE51", "VXSE62") or (code == "VXSE53" and observation is not None):
        _part(body, "Intensity/Observation/Pref/Area")
        return replace(telegram, shaking=read_shaking(_part(body, "Intensity/Observation")))
    if code == "VXSE47" and observation is not None:
        return replace(telegram, realtime=read_shaking(observation))
    if code in ("VXSE40", "VXSE41", "VXSE43", "VXSE44", "VXSE45"):
        warning = read_early_warning(head, body)
        if code == "VXSE43" and not warning.warned and not telegram.relay:
            raise Unreadable("it names no warned region")
        return replace(telegram, early_warning=warning)
    if code.startswith("VTSE"):
        _part(body, "Tsunami/Forecast/Item" if code == "VTSE41" else "Tsunami")
        return replace(telegram, tsunami=read_tsunami(_part(body, "Tsunami")))
    if code == "VXSE60":
        return replace(telegram, counts=read_counts(body))
    if code.startswith("VF") or find(body, "VolcanoInfoContent") is not None:
        report = read_volcano_report(body, code)
        _require_subjects(code, report)
        return replace(telegram, volcano=report)
    return replace(telegram, text=telegram.text or free_text(body, "EarthquakeInfo/Text"))


def _require_subjects(code: str, report: VolcanoReport) -> None:
    if code == "VFVO70":
        areas = (*report.cities, *report.prefectures)
        if not areas or not all(area.kind.name for area in areas):
            raise Unreadable("it does not say what is in force where")
    elif code in types.CURRENT and not report.volcanoes:
        raise Unreadable("it names no volcano")
    elif code in ("VFVO50", types.MARINE) and not all(v.kind.code or v.kind.name for v in report.volcanoes):
        raise Unreadable("it gives a volcano no level or keyword")
