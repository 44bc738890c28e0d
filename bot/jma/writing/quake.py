"""The Earthquake element."""

from datetime import datetime

from bot.jma.document import Element
from bot.jma.quake import Quake
from bot.jma.writing.elements import BASIS, SEISMIC, full_width, optional

# What JMA writes for an assumed hypocentre, in place of the values that it does not have.
_DUMMY_DEPTH_KM, _DUMMY_MAGNITUDE = 10, 1.0


def quake_element(quake: Quake, issued_at: datetime) -> Element:
    """The schema demands a time of detection: with no origin time, the time of issue stands in."""
    return SEISMIC.Earthquake(
        optional("OriginTime", quake.origin_at),
        SEISMIC.ArrivalTime(quake.origin_at or issued_at),
        optional("Condition", "仮定震源要素" if quake.assumed else None),
        SEISMIC.Hypocenter(
            SEISMIC.Area(
                SEISMIC.Name(quake.name),
                SEISMIC.Code(quake.code, type="震央地名"),
                _coordinate(quake),
                optional("DetailedName", quake.detailed_name),
                optional("NameFromMark", quake.landmark),
            ),
            optional("Source", quake.source),
        ),
        _magnitude(quake),
    )


def _coordinate(quake: Quake) -> Element:
    element = BASIS.Coordinate()
    if quake.latitude is None or quake.longitude is None:
        element.set("description", "震源要素不明")
        return element
    depth_km = _DUMMY_DEPTH_KM if quake.assumed else quake.depth_km
    height = "" if depth_km is None else f"{-depth_km * 1000:+d}"
    element.text = f"{round(quake.latitude, 4):+}{round(quake.longitude, 4):+}{height}/"
    if quake.tokyo_datum:
        element.set("datum", "日本測地系")
    return element


def _magnitude(quake: Quake) -> Element:
    magnitude = _DUMMY_MAGNITUDE if quake.assumed else quake.magnitude
    if magnitude is None:
        description = "Ｍ８を超える巨大地震" if quake.over_m8 else "Ｍ不明"
        return BASIS.Magnitude("NaN", type="Mj", condition="不明", description=description)
    return BASIS.Magnitude(magnitude, type="Mj", description=full_width(f"Ｍ{magnitude:.1f}"))
