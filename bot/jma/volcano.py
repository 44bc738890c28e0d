"""Volcano warnings, eruptions and ashfall: VFVO50 to 56, 60 and 70, and the marine VFSV50 to 61."""

import re
from dataclasses import dataclass
from datetime import datetime

from bot.jma.document import Element
from bot.jma.fields import attribute, each, find, free_text, integer, moment, number, point, text

# Alert levels, and the keywords of volcanoes that have none. Submarine volcanoes have just 35 and 36.
_LEVELS = {f"{table}{level}": level for table in "12" for level in range(1, 6)} | {"35": 1, "36": 3}
# For a code that is newer than our table.
_LEVEL_BY_KEYWORD = {
    "火口周辺危険": 2,
    "入山危険": 3,
    "周辺海域警戒": 3,
    "山麓厳重警戒": 4,
    "居住地域厳重警戒": 5,
}
_EVACUATION = ("41", "46", "47")


@dataclass(frozen=True)
class Kind:
    """The name decides what is shown: VFVO70 uses the codes of VFVO50 for other things."""

    code: str
    name: str

    @property
    def level(self) -> int | None:
        """For a volcano's own kind: its alert level, or the level that its keyword stands for."""
        named = re.search("レベル([1-5１-５])", self.name)
        return _LEVELS.get(self.code) or (int(named[1]) if named else _LEVEL_BY_KEYWORD.get(self.name))

    @property
    def evacuation(self) -> bool:
        return self.code in _EVACUATION


@dataclass(frozen=True)
class Volcano:
    code: str
    name: str
    kind: Kind
    last_kind: Kind | None
    latitude: float | None
    longitude: float | None
    crater: str = ""


@dataclass(frozen=True)
class Area:
    """A municipality, a prefecture or a sea area, and what applies to it."""

    code: str
    name: str
    kind: Kind
    last_kind: Kind | None = None
    note: str = ""  # VFVO70: the depth of ash


@dataclass(frozen=True)
class Plume:
    white: bool
    metres: int | None  # above the crater
    or_more: bool
    feet: int | None  # above sea level
    direction: str


@dataclass(frozen=True)
class Wind:
    feet: int | None
    degrees: int | None
    knots: int | None


@dataclass(frozen=True)
class AshZone:
    start: datetime | None
    end: datetime | None
    kind: Kind
    direction: str
    toward: str  # the direction with a place name: 東（鹿屋市輝北方向）
    distance_km: float | None
    cities: tuple[Area, ...]
    polygons: tuple[tuple[tuple[float, float], ...], ...]  # latitude first


@dataclass(frozen=True)
class VolcanoReport:
    volcanoes: tuple[Volcano, ...]
    cities: tuple[Area, ...]
    prefectures: tuple[Area, ...]
    seas: tuple[Area, ...]
    event_at: datetime | None
    plumes: tuple[Plume, ...]
    winds: tuple[Wind, ...]
    ash: tuple[AshZone, ...]
    notice: str
    activity: str
    prevention: str
    observation: str
    other: str


def read_volcano_report(body: Element) -> VolcanoReport:
    volcanoes: list[Volcano] = []
    areas: dict[str, list[Area]] = {"市町村": [], "防災対応": [], "都道府県": [], "海上予報区": []}
    event_at = moment(body, "VolcanoObservation/EventTime/EventDateTime")
    for info in each(body, "VolcanoInfo"):
        subject = next((word for word in reversed(areas) if word in info.get("type", "")), None)
        for item in each(info, "Item"):
            event_at = event_at or moment(item, "EventTime/EventDateTime")
            if subject:
                areas[subject] += _areas(item)
            else:
                volcanoes += [_volcano(area, item) for area in each(item, "Areas/Area")]
    volcanoes += [_volcano(area, None) for area in each(body, "AshSources/AshSource/Area")]
    # What a municipality should do says more than the kind of warning that it is under.
    advised = {area.code for area in areas["防災対応"]}
    content, observation = find(body, "VolcanoInfoContent"), find(body, "VolcanoObservation")
    return VolcanoReport(
        volcanoes=tuple(volcanoes),
        cities=(*areas["防災対応"], *(area for area in areas["市町村"] if area.code not in advised)),
        prefectures=tuple(areas["都道府県"]),
        seas=tuple(areas["海上予報区"]),
        event_at=event_at,
        plumes=tuple(
            _plume(plume, white=name == "WhitePlume")
            for name in ("ColorPlume", "WhitePlume")
            for plume in each(observation, name)
        ),
        winds=tuple(
            Wind(
                integer(wind, "WindHeightAboveSeaLevel"),
                integer(wind, "WindDegree"),
                integer(wind, "WindSpeed"),
            )
            for wind in each(observation, "WindAboveCrater/WindAboveCraterElements")
        ),
        ash=tuple(_ash(info, item) for info in each(body, "AshInfos/AshInfo") for item in each(info, "Item")),
        notice=free_text(body, "Notice"),
        activity=free_text(content, "VolcanoActivity"),
        prevention=free_text(content, "VolcanoPrevention"),
        observation=free_text(observation, "OtherObservation"),
        other=free_text(content, "OtherInfo"),
    )


def _kind(item: Element | None, path: str = "Kind") -> Kind:
    return Kind(text(item, f"{path}/Code"), text(item, f"{path}/Name"))


def _last_kind(item: Element | None) -> Kind | None:
    return None if find(item, "LastKind") is None else _kind(item, "LastKind")


def _areas(item: Element) -> list[Area]:
    kind, last_kind, note = _kind(item), _last_kind(item), text(item, "AshDepthCategory")
    elements = each(item, "Areas/Area") + each(item, "Area")
    return [Area(text(area, "Code"), text(area, "Name"), kind, last_kind, note) for area in elements]


def _volcano(area: Element, item: Element | None) -> Volcano:
    latitude, longitude, _ = point(text(area, "Coordinate")) or (None, None, None)
    code, name, crater = text(area, "Code"), text(area, "Name"), text(area, "CraterName")
    return Volcano(code, name, _kind(item), _last_kind(item), latitude, longitude, crater)


def _plume(plume: Element, *, white: bool) -> Plume:
    qualifiers = "".join(attribute(plume, "PlumeHeightAboveCrater", a) for a in ("condition", "description"))
    return Plume(
        white=white,
        metres=integer(plume, "PlumeHeightAboveCrater"),
        or_more="以上" in qualifiers or "雲" in qualifiers,  # a plume that enters cloud is at least that high
        feet=integer(plume, "PlumeHeightAboveSeaLevel"),
        direction=text(plume, "PlumeDirection"),
    )


def _ash(info: Element, item: Element) -> AshZone:
    details = find(item, "Kind/Property")
    rings = ([point(pair) for pair in (ring.text or "").split("/")] for ring in each(details, "Polygon"))
    direction = text(details, "PlumeDirection")
    return AshZone(
        start=moment(info, "StartTime"),
        end=moment(info, "EndTime"),
        kind=_kind(item),
        direction=direction,
        toward=attribute(details, "PlumeDirection", "description") or direction,
        distance_km=number(details, "Distance"),
        cities=tuple(_areas(item)),
        polygons=tuple(tuple(corner[:2] for corner in ring if corner) for ring in rings),
    )
