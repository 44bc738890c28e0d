"""How hard each place shook, from the flash, detailed and long-period reports together."""

from collections import defaultdict
from collections.abc import Iterable
from operator import attrgetter
from typing import NamedTuple

from bot import places
from bot.alerts.locating import cities_in, is_new_city, our_prefectures, our_regions, strange_cities
from bot.jma import Intensity, Telegram, unknown
from bot.jma.shaking import City, Region
from bot.places import Kind, Place, coverage


class Reading(NamedTuple):
    intensity: Intensity | None = None
    lgint: int | None = None
    unreported: bool = False  # somewhere here is thought to be 5- or more, and has not reported
    regional: bool = False  # a municipality's intensity that is only its region's
    # JMA's words for a value that is new to us.
    unknown_intensity: str = ""
    unknown_lgint: str = ""
    new_place: str = ""  # JMA's name for the place that the intensity is of, which may or may not be this one

    @property
    def lgint_counts_as(self) -> int:
        return unknown.LGINT if self.unknown_lgint else self.lgint or 0

    @property
    def counts_as(self) -> Intensity | None:
        if self.unknown_intensity:
            return unknown.INTENSITY
        return (
            max(self.intensity or Intensity.ZERO, Intensity.FIVE_LOWER) if self.unreported else self.intensity
        )


_CALM = Reading()
_UNREPORTED = attrgetter("unreported")


def _worst(readings: Iterable[Reading | None]) -> Reading:
    known = [reading for reading in readings if reading]
    if len(known) == 1 and known[0].intensity and known[0].lgint != 0:  # as for most places
        return known[0]
    intensity, lgint, unreported = None, None, False
    unknown_intensity = unknown_lgint = new_place = ""
    for reading in known:
        if reading.intensity and reading.intensity > (intensity or 0):
            intensity, new_place = reading.intensity, reading.new_place
        if reading.lgint and reading.lgint > (lgint or 0):
            lgint = reading.lgint
        unreported = unreported or reading.unreported
        unknown_intensity = unknown_intensity or reading.unknown_intensity
        unknown_lgint = unknown_lgint or reading.unknown_lgint
    return Reading(intensity, lgint, unreported, False, unknown_intensity, unknown_lgint, new_place)


def _of_city(city: City, new_place: str = "") -> Reading:
    return Reading(city.intensity, None, city.unreported, False, city.unknown_intensity, "", new_place)


def _of_region(region: Region, *, unreported: bool = False) -> Reading:
    """Its intensity alone."""
    known = places.region_named(region.name) or (
        places.get(Kind.REGION, region.code) and len(our_regions(region)) == 1
    )
    new_place = "" if known else region.name
    return Reading(region.intensity, None, unreported, False, region.unknown_intensity, "", new_place)


class Observed:
    def __init__(self, detail: Telegram | None, flash: Telegram | None, long_period: Telegram | None) -> None:
        self.detail = detail.shaking if detail else None
        self.long_period = long_period.shaking if long_period else None
        self._regions: dict[str, Reading] = {}
        self._prefectures: dict[str, Reading] = {}
        self._cities: defaultdict[str, list[City]] = defaultdict(list)
        self._new_cities: dict[str, list[City]] = {}  # by region
        self._readings: dict[str, Reading] = {}  # by the key of the place
        # Regions whose own value says more than the municipalities do, as in a coarser, later report.
        self.ahead: dict[str, Region] = {}

        for region in self.detail.regions if self.detail else ():
            self._add(region, _of_region(region, unreported=any(map(_UNREPORTED, region.cities))))
            if region.lacks_towns:
                self.ahead.update(dict.fromkeys(our_regions(region), region))
            for code, city in zip(cities_in(region), region.cities, strict=True):
                self._cities[code].append(city)
            for city in strange_cities(region):
                if is_new_city(city, region):
                    for code in our_regions(region):
                        self._new_cities.setdefault(code, []).append(city)
        for report in (flash, long_period):
            if not (report and report.shaking):
                continue
            superseded = detail is not None and report.issued_at <= detail.issued_at
            for region in report.shaking.regions:
                reading = _CALM if superseded else _of_region(region)
                for code in our_regions(region) or {region.code}:
                    if _strength(reading) > _strength(self._regions.get(code, _CALM)):
                        self.ahead[code] = region
                self._add(region, reading._replace(lgint=region.lgint, unknown_lgint=region.unknown_lgint))

        self._has_classes = any(r.lgint or r.unknown_lgint for r in self._regions.values())
        best = detail or flash or long_period
        stated = Reading(best.shaking.max_intensity) if best and best.shaking else None
        self.national = _worst([*self._prefectures.values(), stated])

    def _add(self, region: Region, reading: Reading) -> None:
        for code in our_regions(region) or {region.code}:
            self._regions[code] = _worst([self._regions.get(code), reading])
        if reading.new_place:
            reading = reading._replace(new_place="")
        for code in our_prefectures(region) or {region.prefecture}:
            self._prefectures[code] = _worst([self._prefectures.get(code), reading])

    def at(self, place: Place) -> Reading:
        if (reading := self._readings.get(place.key)) is None:
            reading = self._readings[place.key] = self._read(place)
        return reading

    def around(self, place: Place) -> Reading:
        """In the regions that it lies in."""
        return _worst(map(self._regions.get, coverage(place).parent_regions))

    def _read(self, place: Place) -> Reading:
        if place.kind is Kind.PREFECTURE:
            return self._prefectures.get(place.code, _CALM)
        if place.kind is not Kind.CITY:
            return self.around(place)
        covered = coverage(place)
        regions = covered.parent_regions
        cities = [city for code in covered.cities | {place.code} for city in self._cities.get(code, ())]
        own = _worst(map(_of_city, cities))
        # A municipality that is new to us may be any in its region that the report lacks, or any such ward.
        if self._new_cities and (not cities or len(cities) < len(covered.cities)):
            new = [city for code in regions for city in self._new_cities.get(code, ())]
            own = _worst([own, *(_of_city(city, city.name) for city in new)])
        if self.ahead:
            ahead = _worst(_of_region(self.ahead[code]) for code in regions & self.ahead.keys())
            if _strength(ahead) > _strength(own):
                own = ahead._replace(unreported=own.unreported, regional=True)
        if self._has_classes:
            around = self.around(place)
            own = own._replace(lgint=around.lgint, unknown_lgint=around.unknown_lgint)
        return own


def _strength(reading: Reading) -> int:
    return unknown.INTENSITY if reading.unknown_intensity else reading.intensity or 0
