"""Observed intensity and long-period class: VXSE51, 53 and 62, and the real-time values of VXSE47."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import accumulate, pairwise
from typing import Any, NamedTuple

from lxml import etree

from bot.jma import unknown
from bot.jma.document import Element
from bot.jma.fields import each, number, text, to_number
from bot.jma.scales import INTENSITY_BY_CODE, Intensity, read_intensity, read_lgint
from bot.jma.stations import SEPARATOR, PackedStations
from bot.jma.stations import Station as Station

_UNREPORTED = "未入電"
_ALL_TEXTS = etree.XPath("descendant::text()", smart_strings=False)
_REGION_CODES = etree.XPath(
    "*[local-name()='Pref']/*[local-name()='Area']/*[local-name()='Code'][1]/text()", smart_strings=False
)
_new_tuple: Any = tuple.__new__  # twice as fast as calling a NamedTuple


class City(NamedTuple):
    code: str
    name: str
    intensity: Intensity | None
    unreported: bool
    stations: Sequence[Station]
    unknown_intensity: str = ""  # JMA's words, where they are new to us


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
    # JMA's words, where they are new to us.
    unknown_intensity: str = ""
    unknown_lgint: str = ""
    prefecture_name: str = field(default="", compare=False)
    listed: frozenset[str] = field(default=frozenset(), compare=False, repr=False)  # the telegram's regions

    @property
    def lacks_towns(self) -> bool:
        """It has an intensity, but none of its municipalities has one that could be read."""
        for city in self.cities:
            if city.intensity or city.unknown_intensity:
                return False
        return bool(self.intensity or self.unknown_intensity)


class _Setting(NamedTuple):
    """What a region takes from the elements around it."""

    prefecture: str
    prefecture_name: str
    listed: frozenset[str]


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
    listed = frozenset(map(str.strip, _REGION_CODES(observation)))
    for prefecture in each(observation, "Pref"):
        setting = _Setting(text(prefecture, "Code"), text(prefecture, "Name"), listed)
        for area in prefecture.iterchildren(namespace + "Area"):
            etree.strip_elements(area, namespace + "Revise")  # never read, and it spoils the usual shape
            regions.append(_plain_region(area, setting, namespace) or _region(area, setting, namespace))
    strongest = _intensity(observation, "MaxInt") or _strongest(regions)
    return Shaking(strongest, _lgint(observation, "MaxLgInt"), tuple(regions))


def _intensity(parent: Element, path: str) -> Intensity | None:
    return read_intensity(text(parent, path))


def _lgint(parent: Element, path: str) -> int | None:
    return read_lgint(text(parent, path))


def _plain_region(area: Element, setting: _Setting, namespace: str) -> Region | None:
    """The usual shape, read in bulk: element by element, a great earthquake takes three times as long.

    Its texts come in threes (name, code, intensity): the region's, then each city's and its stations'.
    """
    sizes = [3 * len(city) - 6 for city in area.iterchildren(namespace + "City")]  # in texts
    texts, known = _ALL_TEXTS(area), INTENSITY_BY_CODE
    if len(area) != 3 + len(sizes) or len(texts) != 3 + sum(sizes):
        return None
    if min(sizes, default=0) < 3 or not known.keys() >= set(texts[2::3]):
        return None
    cities = []
    for at, end in pairwise(accumulate(sizes, initial=3)):
        stations = PackedStations(SEPARATOR.join(texts[at + 3 : end]))
        cities.append(_new_tuple(City, (texts[at + 1], texts[at], known[texts[at + 2]], False, stations, "")))
    return Region(
        texts[1], texts[0], setting[0], known[texts[2]], None, tuple(cities), (), "", "", *setting[1:]
    )


def _region(area: Element, setting: _Setting, namespace: str) -> Region:
    values = _values(area, namespace)
    cities = tuple(_city(city, namespace) for city in area.iterchildren(namespace + "City"))
    stations = tuple(map(_long_period_station, area.iterchildren(namespace + "IntensityStation")))
    # A region is listed for its shaking. With nothing inside it to say how much, even a lost value counts.
    stated = values.get("MaxInt", None if cities or stations or "MaxLgInt" in values else "")
    intensity, unknown_intensity = _maximum(stated, [(c.intensity, c.unknown_intensity) for c in cities])
    lgint = read_lgint(values["MaxLgInt"]) if "MaxLgInt" in values else None
    return Region(
        code=values.get("Code", ""),
        name=values.get("Name", ""),
        prefecture=setting.prefecture,
        intensity=intensity,
        lgint=lgint,
        cities=cities,
        stations=stations,
        unknown_intensity=unknown_intensity,
        unknown_lgint=(values["MaxLgInt"] or unknown.BLANK) if "MaxLgInt" in values and lgint is None else "",
        prefecture_name=setting.prefecture_name,
        listed=setting.listed,
    )


def _city(city: Element, namespace: str) -> City:
    stations, readings = [], []
    for element in city.iterchildren(namespace + "IntensityStation"):
        values = _values(element, namespace)
        value = values.get("Int", "")
        intensity, unreported = read_intensity(value), _UNREPORTED in value
        readings.append((intensity, "" if intensity or unreported else value))
        stations.append(Station(values.get("Code", ""), values.get("Name", ""), intensity, unreported))
    values = _values(city, namespace)
    strongest, words = _maximum(values.get("MaxInt"), readings)
    condition = values.get("Condition", "")
    # The Condition sums up the stations, so under new words it is told from them.
    unreported = _UNREPORTED in condition or (bool(condition) and any(s.unreported for s in stations))
    if condition and not unreported:
        words = words or condition
    return City(values.get("Code", ""), values.get("Name", ""), strongest, unreported, tuple(stations), words)


def _maximum(
    stated: str | None, parts: Sequence[tuple[Intensity | None, str]]
) -> tuple[Intensity | None, str]:
    """The stated maximum, or else that of the parts; with JMA's words if something stronger may be unread."""
    if stated and (intensity := read_intensity(stated)):
        return intensity, ""
    strongest = max((intensity for intensity, _ in parts if intensity), default=None)
    unread = next((words for _, words in parts if words), "")
    if stated is None or (strongest and not unread):
        return strongest, unread
    return strongest, stated or unknown.BLANK


def _values(parent: Element, namespace: str) -> dict[str, str]:
    return {str(child.tag).removeprefix(namespace): (child.text or "").strip() for child in parent}


def _strongest(places: Iterable[Region]) -> Intensity | None:
    """For where the telegram gives no maximum, as VXSE47 never does."""
    return max((place.intensity for place in places if place.intensity), default=None)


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
