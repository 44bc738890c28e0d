"""Which of a telegram's areas are a subscriber's.

JMA changes its tables several times a year, so a code that ours lack falls back on the telegram's own
names and nesting.
"""

from collections.abc import Sequence
from functools import lru_cache

from bot import places
from bot.jma.early_warning import RegionForecast
from bot.jma.shaking import Region
from bot.jma.tsunami import Coast
from bot.jma.volcano import Area
from bot.places import Kind, Place, coverage


def our_regions(region: Region) -> set[str]:
    if places.get(Kind.REGION, region.code):
        return {region.code}
    if named := places.region_named(region.name):
        return {named.code}
    by_city = {code for city in region.cities if (code := places.region_of_city(city.code))}
    return by_city or set(_regions_akin(region.name))


@lru_cache(maxsize=256)
def _regions_akin(name: str) -> frozenset[str]:
    """A region that was split or merged keeps the start of its name: 石川県加賀 and 石川県加賀北部."""
    regions = places.every(Kind.REGION) if name else ()
    return frozenset(r.code for r in regions if name.startswith(r.name) or r.name.startswith(name))


@lru_cache(maxsize=4096)
def our_city(code: str, name: str, prefecture_code: str) -> str:
    """The code in our table of the municipality that this is, or is a new ward of."""
    if places.region_of_city(code) or places.get(Kind.CITY, code):
        return code
    prefecture = places.get(Kind.PREFECTURE, prefecture_code)
    if prefecture is None:
        return code
    name = name.removeprefix(prefecture.name)
    local = [city for city in places.every(Kind.CITY) if city.code.startswith(prefecture_code)]
    for fits in (
        lambda city: city.name == name,
        lambda city: name.endswith(city.name),  # the earthquake tables say 東京府中市
        lambda city: name.endswith("区") and name.startswith(city.name.removesuffix("市")),
        lambda city: city.name[:-1] == name[:-1],  # a village that became a town or a city
    ):
        if found := next(filter(fits, local), None):
            return found.code
    return code


def has_coast(place: Place, coast: Coast) -> bool:
    own = coverage(place).coasts
    if coast.code in own:
        return True
    if not own or places.get(Kind.COAST, coast.code):
        return False
    if named := next((known for known in places.every(Kind.COAST) if known.name == coast.name), None):
        return named.code in own
    prefecture = places.prefecture_of(place)
    return prefecture is not None and coast.name.startswith(prefecture.name)


def has_forecast_region(place: Place, region: RegionForecast) -> bool:
    own = coverage(place).parent_regions
    if region.code in own:
        return True
    if places.get(Kind.REGION, region.code):
        return False
    if named := places.region_named(region.name):
        return named.code in own
    if akin := _regions_akin(region.name):
        return not akin.isdisjoint(own)
    # Somewhere in the prefecture: a warning is better told, under JMA's name for the region, than missed.
    prefecture = places.prefecture_of(place) if own else None
    return prefecture is not None and any(
        name.startswith(prefecture.name[:-1]) for name in (region.name, region.prefecture_name)
    )


class ForecastRegions:
    """Asked about once for each subscribed area, so most answers are a comparison of two sets."""

    def __init__(self, regions: Sequence[RegionForecast]) -> None:
        self._codes = {region.code for region in regions}
        self._unknown = [region for region in regions if not places.get(Kind.REGION, region.code)]

    def reach(self, place: Place) -> bool:
        return not self._codes.isdisjoint(coverage(place).parent_regions) or any(
            has_forecast_region(place, region) for region in self._unknown
        )


def has_volcano_area(place: Place, area: Area) -> bool:
    covered = coverage(place)
    prefecture = area.code[:2]
    return (
        prefecture in covered.prefectures
        or our_city(area.code, area.name, prefecture) in covered.volcano_cities
    )
