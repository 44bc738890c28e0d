"""Volcano warnings, eruptions and ashfall: VFVO50 to 56, 60 and 70, and the marine VFSV50 to 61."""

from dataclasses import dataclass, field
from datetime import datetime

from bot.jma import types
from bot.jma.document import Element
from bot.jma.fields import attribute, each, find, free_text, integer, moment, number, point, text
from bot.jma.volcano_kinds import Kind as Kind
from bot.jma.volcano_kinds import Scale

# By type: what the kind of a volcano is, and that of an area.
_SCALES: dict[str, tuple[Scale, Scale]] = {
    "VFVO50": ("level", "measure"),
    types.MARINE: ("level", ""),
    "VFVO70": ("", "ash"),
    "VFVO53": ("", "ashfall"),
    "VFVO54": ("", "ashfall"),
    "VFVO55": ("", "ashfall"),
}
_SUBJECT_BY_CODE_LENGTH = {2: "都道府県", 4: "海上予報区", 7: "市町村"}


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
    listed: frozenset[str] = field(default=frozenset(), compare=False, repr=False)  # the telegram's areas

    @property
    def is_prefecture(self) -> bool:
        return len(self.code) == 2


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


def read_volcano_report(body: Element, type_code: str = "") -> VolcanoReport:
    of_volcano, of_area = _SCALES.get(type_code, ("", ""))
    paths = ("VolcanoInfo/Item/Areas/Area/Code", "VolcanoInfo/Item/Area/Code")
    listed = frozenset((code.text or "").strip() for path in paths for code in each(body, path))
    volcanoes: list[Volcano] = []
    areas: dict[str, list[Area]] = {"市町村": [], "防災対応": [], "都道府県": [], "海上予報区": []}
    event_at = moment(body, "VolcanoObservation/EventTime/EventDateTime")
    for info in each(body, "VolcanoInfo"):
        subject = next((word for word in reversed(areas) if word in info.get("type", "")), None)
        subject = subject or _subject_by_codes(info)
        for item in each(info, "Item"):
            event_at = event_at or moment(item, "EventTime/EventDateTime")
            if subject:
                areas[subject] += _areas(item, of_area, listed)
            else:
                volcanoes += [_volcano(area, item, of_volcano) for area in each(item, "Areas/Area")]
    volcanoes += [_volcano(area, None, "") for area in each(body, "AshSources/AshSource/Area")]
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
        ash=tuple(
            _ash(info, item, listed) for info in each(body, "AshInfos/AshInfo") for item in each(info, "Item")
        ),
        notice=free_text(body, "Notice"),
        activity=free_text(content, "VolcanoActivity"),
        prevention=free_text(content, "VolcanoPrevention"),
        observation=free_text(observation, "OtherObservation"),
        other=free_text(content, "OtherInfo"),
    )


def _subject_by_codes(info: Element) -> str | None:
    """For a list under a heading that is new to us. None for a list of volcanoes."""
    if "火山）" in info.get("type", "") or find(info, "Item/Areas/Area/Coordinate") is not None:
        return None
    subject = _SUBJECT_BY_CODE_LENGTH.get(
        len(text(info, "Item/Areas/Area/Code") or text(info, "Item/Area/Code"))
    )
    return "防災対応" if subject == "市町村" and text(info, "Item/Kind/Code").startswith("4") else subject


def _kind(item: Element | None, scale: Scale, path: str = "Kind") -> Kind:
    return Kind(text(item, f"{path}/Code"), text(item, f"{path}/Name"), scale)


def _last_kind(item: Element | None, scale: Scale) -> Kind | None:
    return None if find(item, "LastKind") is None else _kind(item, scale, "LastKind")


def _areas(item: Element, scale: Scale, listed: frozenset[str]) -> list[Area]:
    kind, last_kind, note = _kind(item, scale), _last_kind(item, scale), text(item, "AshDepthCategory")
    elements = each(item, "Areas/Area") + each(item, "Area")
    return [Area(text(area, "Code"), text(area, "Name"), kind, last_kind, note, listed) for area in elements]


def _volcano(area: Element, item: Element | None, scale: Scale) -> Volcano:
    latitude, longitude, _ = point(text(area, "Coordinate")) or (None, None, None)
    code, name, crater = text(area, "Code"), text(area, "Name"), text(area, "CraterName")
    return Volcano(code, name, _kind(item, scale), _last_kind(item, scale), latitude, longitude, crater)


def _plume(plume: Element, *, white: bool) -> Plume:
    qualifiers = "".join(attribute(plume, "PlumeHeightAboveCrater", a) for a in ("condition", "description"))
    return Plume(
        white=white,
        metres=integer(plume, "PlumeHeightAboveCrater"),
        or_more="以上" in qualifiers or "雲" in qualifiers,  # a plume that enters cloud is at least that high
        feet=integer(plume, "PlumeHeightAboveSeaLevel"),
        direction=text(plume, "PlumeDirection"),
    )


def _ash(info: Element, item: Element, listed: frozenset[str]) -> AshZone:
    details = find(item, "Kind/Property")
    rings = ([point(pair) for pair in (ring.text or "").split("/")] for ring in each(details, "Polygon"))
    direction = text(details, "PlumeDirection")
    return AshZone(
        start=moment(info, "StartTime"),
        end=moment(info, "EndTime"),
        kind=_kind(item, "ashfall"),
        direction=direction,
        toward=attribute(details, "PlumeDirection", "description") or direction,
        distance_km=number(details, "Distance"),
        cities=tuple(_areas(item, "ashfall", listed)),
        polygons=tuple(tuple(corner[:2] for corner in ring if corner) for ring in rings),
    )
