"""The tsunami warning, advisory and forecast: VTSE41."""

from collections.abc import Sequence

from bot.jma.document import Element
from bot.jma.quake import Quake
from bot.jma.scales import Grade
from bot.jma.telegram import Comment
from bot.jma.tsunami import Coast, Height, Wave
from bot.jma.writing.elements import BASIS, SEISMIC, full_width, optional
from bot.jma.writing.envelope import Envelope, comments_element, write_telegram
from bot.jma.writing.quake import quake_element

_KIND_NAMES = {
    "00": "津波なし",
    "50": "警報解除",
    "51": "津波警報",
    "52": "大津波警報",
    "53": "大津波警報：発表",
    "60": "津波注意報解除",
    "62": "津波注意報",
    **dict.fromkeys(["71", "72", "73"], "津波予報（若干の海面変動）"),
}
USUAL_KIND = dict(zip(Grade, ["00", "71", "62", "51", "52"], strict=True))
_TITLES = {Grade.MAJOR: "大津波警報", Grade.WARNING: "津波警報", Grade.ADVISORY: "津波注意報"}
_SUFFIXES = {"exact": "", "over": "超", "under": "未満", "at_least": "以上"}


def write_tsunami(
    envelope: Envelope, coasts: Sequence[Coast], quakes: Sequence[Quake], comments: Sequence[Comment] = ()
) -> bytes:
    """Each coast's `kind` is written, not its `grade`: USUAL_KIND gives the one for the other."""
    grades = sorted({coast.grade for coast in coasts}, reverse=True)
    return write_telegram(
        "VTSE41",
        envelope,
        SEISMIC.Tsunami(SEISMIC.Forecast(*map(_coast, coasts))),
        *(quake_element(quake, envelope.issued_at) for quake in quakes),
        comments_element("WarningComment", comments),
        title="・".join(dict.fromkeys(_TITLES.get(grade, "津波予報") for grade in grades)),
    )


def _coast(coast: Coast) -> Element:
    first, highest = coast.first, coast.highest
    return SEISMIC.Item(
        SEISMIC.Area(SEISMIC.Name(coast.name), SEISMIC.Code(coast.code)),
        SEISMIC.Category(_kind("Kind", coast.kind), _kind("LastKind", USUAL_KIND[coast.last_grade])),
        _wave("FirstHeight", "ArrivalTime", first),
        _wave("MaxHeight", "DateTime", highest),
    )


def _kind(tag: str, code: str) -> Element:
    return SEISMIC(tag, SEISMIC.Name(_KIND_NAMES[code]), SEISMIC.Code(code))


def _wave(tag: str, time_tag: str, wave: Wave) -> Element | None:
    if wave == Wave():
        return None
    return SEISMIC(
        tag,
        optional(time_tag, wave.at),
        optional("Condition", " ".join(wave.notes)),
        _height(wave.height) if wave.height else None,
        optional("Revise", "更新" if wave.revised else None),
    )


def _height(height: Height) -> Element:
    element = BASIS.TsunamiHeight(type="津波の高さ", unit="m")
    if height.metres is None:
        element.text = "NaN"
        element.set("condition", "不明")
        element.set("description", "巨大" if height.bound == "huge" else "高い")
    else:
        element.text = f"{height.metres:g}"
        element.set("description", f"{full_width(element.text)}ｍ{_SUFFIXES[height.bound]}")
    return element
