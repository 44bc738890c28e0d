"""What both drills are made of: places from our table, with intensities given to them."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace
from datetime import datetime
from functools import cache

from bot.jma import Intensity, Status
from bot.jma.shaking import City, Region, Shaking
from bot.jma.writing import Envelope
from bot.places import Kind, Place, coverage, every, get, prefecture_of, region_of_city


def known(kind: Kind, code: str) -> Place:
    place = get(kind, code)
    if place is None:
        raise LookupError(f"the table of places has no {kind}:{code}")
    return place


def prefecture_names() -> dict[str, str]:
    return {prefecture.code: prefecture.name for prefecture in every(Kind.PREFECTURE)}


def drill_envelope(event_id: str, issued_at: datetime, headline: str, serial: int | None = None) -> Envelope:
    return Envelope(event_id, issued_at, Status.DRILL, serial=serial, headline=f"これは訓練です。{headline}")


def shaking_in(intensities: Mapping[Place, Intensity]) -> Shaking:
    """Municipalities gathered into their regions, strongest first, as JMA lists them."""
    cities = defaultdict(list)
    for place in sorted(intensities, key=lambda place: (-intensities[place], place.code)):
        if code := region_of_city(place.code):
            cities[code].append(City(place.code, place.name, intensities[place], False, ()))
    regions = []
    for code, members in cities.items():
        region = known(Kind.REGION, code)
        prefecture = prefecture_of(region)
        prefecture_code = prefecture.code if prefecture else ""
        regions.append(
            Region(code, region.name, prefecture_code, members[0].intensity, None, (*members,), ())
        )
    order = [region.prefecture for region in regions]
    regions.sort(key=lambda region: order.index(region.prefecture))
    return Shaking(regions[0].intensity if regions else None, None, tuple(regions))


def as_flashed(shaking: Shaking) -> Shaking:
    """A flash report starts at intensity 3."""
    felt = (region for region in shaking.regions if (region.intensity or 0) >= Intensity.THREE)
    return replace(shaking, regions=tuple(felt))


@cache
def reporting_cities() -> tuple[Place, ...]:
    """The municipalities that an earthquake telegram can name: wards, not the cities that they make up."""
    return tuple(c for c in every(Kind.CITY) if c.code in coverage(c).cities and region_of_city(c.code))
