"""How hard each place shook, from the flash, detailed and long-period reports together."""

from collections.abc import Iterable
from typing import NamedTuple

from bot.alerts.locating import our_city, our_regions
from bot.jma import Intensity, Telegram
from bot.jma.shaking import City, Region
from bot.places import Kind, Place, coverage


class Reading(NamedTuple):
    intensity: Intensity | None = None
    lgint: int | None = None
    unreported: bool = False  # somewhere here is thought to be 5- or more, and has not reported
    regional: bool = False  # a municipality's intensity that is only its region's

    @property
    def counts_as(self) -> Intensity | None:
        return (
            max(self.intensity or Intensity.ZERO, Intensity.FIVE_LOWER) if self.unreported else self.intensity
        )


def _worst(readings: Iterable[Reading | None]) -> Reading:
    intensity, lgint, unreported = None, None, False
    for reading in filter(None, readings):
        if reading.intensity and reading.intensity > (intensity or 0):
            intensity = reading.intensity
        if reading.lgint and reading.lgint > (lgint or 0):
            lgint = reading.lgint
        unreported = unreported or reading.unreported
    return Reading(intensity, lgint, unreported)


class Observed:
    def __init__(self, detail: Telegram | None, flash: Telegram | None, long_period: Telegram | None) -> None:
        self.detail = detail.shaking if detail else None
        self.long_period = long_period.shaking if long_period else None
        self._regions: dict[str, Reading] = {}
        self._prefectures: dict[str, Reading] = {}
        self._cities: dict[str, list[City]] = {}
        self._readings: dict[Place, Reading] = {}
        # Regions for which a coarser, later report says more than the municipalities do.
        self.ahead: dict[str, Region] = {}

        for region in self.detail.regions if self.detail else ():
            self._add(region, Reading(region.intensity, None, any(city.unreported for city in region.cities)))
            for city in region.cities:
                self._cities.setdefault(our_city(city.code, city.name, region.prefecture), []).append(city)
        for report in (flash, long_period):
            if not (report and report.shaking):
                continue
            superseded = detail is not None and report.issued_at <= detail.issued_at
            for region in report.shaking.regions:
                intensity = None if superseded else region.intensity
                for code in our_regions(region) or {region.code}:
                    if intensity and intensity > (self._regions.get(code, Reading()).intensity or 0):
                        self.ahead[code] = region
                self._add(region, Reading(intensity, region.lgint))

        best = detail or flash or long_period
        stated = Reading(best.shaking.max_intensity) if best and best.shaking else None
        self.national = _worst([*self._prefectures.values(), stated])

    def _add(self, region: Region, reading: Reading) -> None:
        for code in our_regions(region) or {region.code}:
            self._regions[code] = _worst([self._regions.get(code), reading])
        self._prefectures[region.prefecture] = _worst([self._prefectures.get(region.prefecture), reading])

    def at(self, place: Place) -> Reading:
        if place not in self._readings:
            self._readings[place] = self._read(place)
        return self._readings[place]

    def _read(self, place: Place) -> Reading:
        if place.kind is Kind.PREFECTURE:
            return self._prefectures.get(place.code, Reading())
        covered = coverage(place)
        around = _worst(self._regions.get(code) for code in covered.parent_regions)
        if place.kind is not Kind.CITY:
            return around
        cities = [city for code in covered.cities | {place.code} for city in self._cities.get(code, ())]
        own = _worst(Reading(city.intensity, None, city.unreported) for city in cities)
        ahead = _worst(
            Reading(self.ahead[code].intensity) for code in covered.parent_regions & self.ahead.keys()
        )
        if ahead.intensity and ahead.intensity > (own.intensity or 0):
            return Reading(ahead.intensity, around.lgint, own.unreported, regional=True)
        return own._replace(lgint=around.lgint)
