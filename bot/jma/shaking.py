"""Observed intensity and long-period class: VXSE51, 53 and 62, and the real-time values of VXSE47."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from bot.jma.document import Element
from bot.jma.fields import each, integer, number, text, to_number
from bot.jma.scales import INTENSITY_BY_CODE, Intensity

_UNREPORTED = "未入電"


class Station(NamedTuple):
    code: str
    name: str
    intensity: Intensity | None
    unreported: bool  # thought to be 5- or more, but its value has not come in


class City(NamedTuple):
    code: str
    name: str
    intensity: Intensity | None
    unreported: bool
    stations: tuple[Station, ...]


class Band(NamedTuple):
    seconds: int  # 1 is the periods from 1 s to under 2 s
    lgint: int | None
    sva: float | None


@dataclass(frozen=True)
class LongPeriodStation:
    code: str
    name: str
    intensity: Intensity | None
    lgint: int | None
    sva: float | None  # peak absolute velocity response, cm/s
    bands: tuple[Band, ...]


@dataclass(frozen=True)
class Region:
    code: str
    name: str
    prefecture: str  # its code, from the telegram's own nesting
    intensity: Intensity | None
    lgint: int | None
    cities: tuple[City, ...]
    stations: tuple[LongPeriodStation, ...]


@dataclass(frozen=True)
class Shaking:
    max_intensity: Intensity | None
    max_lgint: int | None
    regions: tuple[Region, ...]

    @property
    def cities(self) -> Iterator[City]:
        return (city for region in self.regions for city in region.cities)


def read_shaking(observation: Element) -> Shaking:
    namespace = str(observation.tag).removesuffix("Observation")
    regions = []
    for prefecture in each(observation, "Pref"):
        code = text(prefecture, "Code")
        regions += [_region(area, code, namespace) for area in prefecture.iterchildren(namespace + "Area")]
    return Shaking(_intensity(observation, "MaxInt"), _lgint(observation, "MaxLgInt"), tuple(regions))


def _intensity(parent: Element, path: str) -> Intensity | None:
    return INTENSITY_BY_CODE.get(text(parent, path))


def _lgint(parent: Element, path: str) -> int | None:
    value = integer(parent, path)
    return value if value in range(5) else None


def _region(area: Element, prefecture: str, namespace: str) -> Region:
    city_tag, station_tag = namespace + "City", namespace + "IntensityStation"
    values: dict[object, str] = {}
    cities, stations = [], []
    for child in area:
        tag = child.tag
        if tag == city_tag:
            cities.append(_city(child, station_tag))
        elif tag == station_tag:
            stations.append(_long_period_station(child))
        else:
            values[tag] = (child.text or "").strip()
    strongest = INTENSITY_BY_CODE.get(values.get(namespace + "MaxInt", ""))
    return Region(
        code=values.get(namespace + "Code", ""),
        name=values.get(namespace + "Name", ""),
        prefecture=prefecture,
        intensity=strongest or max((city.intensity for city in cities if city.intensity), default=None),
        lgint=_lgint(area, "MaxLgInt") if namespace + "MaxLgInt" in values else None,
        cities=tuple(cities),
        stations=tuple(stations),
    )


def _city(city: Element, station_tag: str) -> City:
    # The hot loop: a large telegram has 1,200 of these and 2,800 stations. Asking lxml for a tag costs
    # more than all the rest, so this leans on the schema's order: name, code, then the values.
    stations = []
    words = []
    for child in city:
        if len(child) < 3:
            words.append(child.text or "")
            continue
        value = child[2].text or ""
        intensity = INTENSITY_BY_CODE.get(value)
        if intensity is None and child.tag != station_tag:
            continue
        unreported = intensity is None and _UNREPORTED in value
        stations.append(Station(child[1].text or "", child[0].text or "", intensity, unreported))
    name, code, *values = words if len(words) > 1 else ("", "")
    strongest, unreported = None, False
    for value in values:
        strongest = INTENSITY_BY_CODE.get(value.strip(), strongest)
        unreported = unreported or _UNREPORTED in value
    if strongest is None:  # VXSE47 gives no maxima
        strongest = max((station.intensity for station in stations if station.intensity), default=None)
    return City(code.strip(), name.strip(), strongest, unreported, tuple(stations))


def _long_period_station(station: Element) -> LongPeriodStation:
    classes, velocities = _by_band(station, "LgIntPerPeriod"), _by_band(station, "SvaPerPeriod")
    return LongPeriodStation(
        code=text(station, "Code"),
        name=text(station, "Name"),
        intensity=_intensity(station, "Int"),
        lgint=_lgint(station, "LgInt"),
        sva=number(station, "Sva"),
        bands=tuple(
            Band(band, int(classes[band]) if band in classes else None, velocities.get(band))
            for band in sorted(classes | velocities)
        ),
    )


def _by_band(station: Element, path: str) -> dict[int, float]:
    pairs = ((to_number(e.get("PeriodicBand")), to_number(e.text)) for e in each(station, path))
    return {int(band): value for band, value in pairs if band is not None and value is not None}
