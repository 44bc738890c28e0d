"""An earthquake's time, place and size, as the earthquake, tsunami and early-warning telegrams give it."""

from dataclasses import dataclass
from datetime import datetime

from bot.jma.document import Element
from bot.jma.fields import attribute, each, find, moment, number, point, text

DEEPEST_KM = 700


@dataclass(frozen=True)
class Quake:
    name: str
    code: str
    origin_at: datetime | None
    latitude: float | None
    longitude: float | None
    depth_km: int | None  # 0 is "very shallow", and DEEPEST_KM is that or more
    magnitude: float | None
    over_m8: bool = False
    assumed: bool = False  # 仮定震源要素: the position is a station's, not the epicentre's
    detailed_name: str = ""  # abroad
    landmark: str = ""  # such as 潮岬の南東３０ｋｍ付近
    source: str = ""  # an agency abroad
    tokyo_datum: bool = False  # about 0.003° from the world datum: less than the telegram's own rounding
    unknown_magnitude: str = ""  # JMA's words, where they are new to us
    one_station: bool = False  # an early warning's estimate that rests on a single station

    def reaches(self, magnitude: float) -> bool:
        if self.magnitude is None:
            return self.over_m8 or bool(self.unknown_magnitude)
        return self.over_m8 or self.magnitude >= magnitude


def read_quake(element: Element) -> Quake:
    area = find(element, "Hypocenter/Area")
    # VXSE61 gives the position twice; the one in degrees and minutes is the finer.
    coordinates = sorted(each(area, "Coordinate"), key=lambda c: "度分" not in c.get("type", ""))
    coordinates = [c for c in coordinates if point(c.text or "")]
    position = point(coordinates[0].text or "") if coordinates else None
    latitude, longitude, height = position or (None, None, None)
    assumed = text(element, "Condition") == "仮定震源要素"
    magnitude = None if assumed else number(element, "Magnitude")
    # An early warning from one station's strong shaking has no origin time, and a dummy depth of 10 km.
    origin_at = moment(element, "OriginTime")
    return Quake(
        name=text(area, "Name"),
        code=text(area, "Code"),
        origin_at=origin_at or moment(element, "ArrivalTime"),
        latitude=latitude,
        longitude=longitude,
        depth_km=None if height is None or assumed or not origin_at else max(0, round(-height / 1000)),
        magnitude=magnitude,
        over_m8=magnitude is None and "超える" in attribute(element, "Magnitude", "description"),
        assumed=assumed,
        one_station=not assumed and attribute(element, "Hypocenter/Accuracy/Epicenter", "rank") == "1",
        detailed_name=text(area, "DetailedName"),
        landmark=text(area, "NameFromMark"),
        source=text(element, "Hypocenter/Source"),
        tokyo_datum=bool(coordinates) and coordinates[0].get("datum") == "日本測地系",
        unknown_magnitude="" if assumed or magnitude is not None else _unknown_magnitude(element),
    )


def _unknown_magnitude(element: Element) -> str:
    value, description = text(element, "Magnitude"), attribute(element, "Magnitude", "description")
    if "不明" in value + description or "超える" in description:
        return ""
    return description if value in ("NaN", "") else value
