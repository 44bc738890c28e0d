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
from bot.jma.read import info_type_of
from bot.jma.scales import INTENSITY_BY_CODE, Intensity
from bot.jma.telegram import InfoType, Status
from bot.jma.writing import Envelope, write_telegram
from bot.jma.writing.elements import SEISMIC

WARNINGS = ("VTSE41", "VXSE43", "VXSE51", "VFVO50", "VFVO56", "VFVO70", "VYSE50", "VYSE60", "VXSE53")
# For when Control/Title is lost: words of the Head's title or InfoKind.
_BY_HEAD_WORD = {types.title_of(code): code for code in WARNINGS} | {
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
_NOT_REAL = {Status.DRILL: "訓練|演習|drill|exercise|training", Status.TEST: "試験|テスト|test"}
_DENIAL = re.compile("(?:訓練|演習|試験|テスト)では(?:ありません|な[いく])")


def salvage(
    raw: bytes,
    *,
    title: str = "",
    summary: str = "",
    updated: datetime | None = None,
    identity: str = "",
    now: datetime,
) -> bytes | None:
    """None unless the remains, or the feed entry given in the keywords, show a warning or a cancellation."""
    remains = _decoded(raw[:_SEARCHED_BYTES])
    control, head = _halves(remains)
    file_name = _FILE_NAME.search(identity[-200:])
    entry_title, entry_headline = _split(summary[:_LONGEST_HEADLINE])
    head_title = _value(head, "Title") or entry_title
    named = [types.type_by_title(_value(control, "Title")), types.type_by_title(title[:_LONGEST_TITLE])]
    headline = _value(head.partition("Body")[0], "Text") or entry_headline
    stated, issued_at = _stated_status(remains), to_moment(_value(control, "DateTime"))
    status = stated or _hinted_status(remains, " ".join([title, summary, head_title, headline]))
    word = _value(head, "InfoType")[:_LONGEST_TITLE]
    info_type, says_cancel = info_type_of(word), "取り消します" in headline
    unknown_info_type = ""
    event_id = " ".join(re.findall(r"[0-9A-Za-z_]+", _value(head, "EventID")[:_LONGEST_TITLE]))

    strongest = None
    whole = named[0] in types.CURRENT and stated and issued_at and event_id
    if whole and info_type is InfoType.CANCEL:
        code = named[0]
    elif whole and word and not info_type and says_cancel:
        code, unknown_info_type = named[0], word
    else:
        head_words = head_title + _value(head, "InfoKind")
        code = _warning_type([*named, file_name[3] if file_name else ""], head_words)
        strongest = _strongest(remains + entry_headline) if code in ("VXSE51", "VXSE53") else None
        if not code or (code == "VXSE53" and (strongest or 0) < Intensity.FIVE_LOWER):
            return None
        info_type = info_type or (InfoType.CANCEL if says_cancel else InfoType.ISSUE)
        if info_type is InfoType.CANCEL:
            event_id = ""  # a guess must not withdraw a warning

    serial = _value(head, "Serial")
    envelope = Envelope(
        event_id=event_id,
        issued_at=issued_at
        or to_moment(_value(head, "ReportDateTime"))
        or (updated and to_moment(updated.isoformat()))
        or (file_name and to_moment(f"{file_name[1]}T{file_name[2]}Z"))
        or now,
        status=status or Status.NORMAL,
        info_type=info_type or InfoType.ISSUE,
        serial=int(serial) if re.fullmatch("[0-9]{1,6}", serial) else None,
        title=head_title[:_LONGEST_TITLE],
        headline=headline,
        office=_value(control, "EditorialOffice")[:_LONGEST_TITLE],
        damaged=True,
        status_lost=status is None,
        unknown_info_type=unknown_info_type,
    )
    legible = SEISMIC.Intensity(SEISMIC.Observation(SEISMIC.MaxInt(str(strongest)))) if strongest else None
    return write_telegram(code, envelope, legible)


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


def _warning_type(named: list[str], head_words: str) -> str:
    if known := [code for code in named if code not in ("", types.UNKNOWN)]:
        return next((code for code in known if code in WARNINGS), "")
    return next((code for word, code in _BY_HEAD_WORD.items() if word in head_words), "")


def _strongest(remains: str) -> Intensity | None:
    codes = re.findall(r"Int>\s{0,20}([1-47]|[56][-+])", remains)
    # In the Head, as the name of a list of places. 震度３以上 in a headline is a threshold, not a value.
    for words in re.findall(r"震度([1-47１-４７]|[56５６][弱強])(?!以上)", remains):
        codes.append(unicodedata.normalize("NFKC", words).replace("弱", "-").replace("強", "+"))
    if "５弱以上未入電" in remains:
        codes.append("5-")
    return max((INTENSITY_BY_CODE[code] for code in codes), default=None)


def _stated_status(remains: str) -> Status | None:
    """Half of the word is enough."""
    for status, word in ((Status.DRILL, "訓練"), (Status.TEST, "試験"), (Status.NORMAL, "通常")):
        half = rf"Status>[^<]{{0,20}}[{word}]|[{word}][^<>]{{0,20}}</(?:\w{{1,20}}:)?Status"
        if re.search(rf"{half}|>{word}<", remains):
            return status
    return None


def _hinted_status(remains: str, headings: str) -> Status | None:
    """Any mention counts in the Control, a title or a headline. A real report's body may name a 試験場."""
    headings = _DENIAL.sub("", headings + _halves(remains)[0][:_LONGEST_HEADLINE])
    prose = _DENIAL.sub("", remains)
    for status, words in _NOT_REAL.items():
        mention = rf"(?<![a-z])(?:{words})(?![a-z場])"
        declared = rf"(?:これは|[＊*【（［「]){mention}|{mention}(?:です|報|電文|配信|用|のため|[＊*】）］])"
        if re.search(mention, headings, re.IGNORECASE) or re.search(declared, prose):
            return status
    return None
