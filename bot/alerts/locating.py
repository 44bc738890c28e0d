"""Which of a telegram's areas are a subscriber's. For a new code or name, see `new_places`."""

from collections.abc import Sequence
from functools import cache, lru_cache

from bot import places
from bot.alerts import new_places
from bot.jma.early_warning import RegionForecast
from bot.jma.shaking import City, Region
from bot.jma.tsunami import Coast
from bot.jma.volcano import Area, Volcano
from bot.places import Kind, Place, coverage

NATIONWIDE_VOLCANO_CODES = frozenset({"900", "901", "902"})
_HACHIJO_SUBPREFECTURE = "1340000"


def our_regions(region: Region) -> set[str]:
    if known := places.get(Kind.REGION, region.code):
        if known.name == region.name:
            return {region.code}
        return {region.code, *new_places.taken_in(known, region.name, region.listed)}
    if named := places.region_named(region.name):
        return {named.code}
    by_city = {code for city in region.cities if (code := places.region_of_city(city.code))}
    prefecture = places.get(Kind.PREFECTURE, region.prefecture)
    prefecture_name = prefecture.name if prefecture else region.prefecture_name
    return by_city or set(new_places.could_be(Kind.REGION, region.name, prefecture_name, region.listed))


def our_prefectures(region: Region) -> set[str]:
    if places.get(Kind.PREFECTURE, region.prefecture):
        return {region.prefecture}
    regions = filter(None, (places.get(Kind.REGION, code) for code in our_regions(region)))
    return {prefecture.code for prefecture in map(places.prefecture_of, regions) if prefecture}


@lru_cache(maxsize=4096)
def our_city(code: str, name: str, prefecture_code: str) -> str:
    """The code in our table of the municipality that this is, or that its name suggests."""
    if same := same_city(code, name, prefecture_code):
        return same
    prefecture, name = _parted(name, prefecture_code)
    for fits in (
        lambda city: name.endswith("区") and name.startswith(city.name.removesuffix("市")),  # a new ward
        lambda city: city.name[:-1] == name[:-1],  # a village that became a town or a city
    ):
        if found := next(filter(fits, _cities_of(prefecture)), None):
            return found.code
    return code


def city_in(city: City, region: Region) -> str:
    """As `our_city`, but never a municipality that the report also lists under its own code."""
    code = our_city(city.code, city.name, region.prefecture)
    return city.code if code != city.code and any(other.code == code for other in region.cities) else code


def strange_cities(region: Region) -> list[City]:
    """Those whose code is not in our table. There are seldom any, and the rest need no further look."""
    known = city_codes()
    return [city for city in region.cities if city.code not in known]


def cities_in(region: Region) -> list[str]:
    """`city_in` of each of its cities."""
    known = city_codes()
    return [city.code if city.code in known else city_in(city, region) for city in region.cities]


@lru_cache(maxsize=4096)
def same_city(code: str, name: str, prefecture_code: str) -> str | None:
    """None for a municipality that we know neither by its code nor by its name."""
    if is_known_city(code):
        return code
    prefecture, name = _parted(name, prefecture_code)
    names = (name, name.removeprefix(prefecture.name[:-1])) if prefecture else ()  # JMA says 東京府中市
    return next((city.code for each in names for city in _cities_of(prefecture) if city.name == each), None)


def _parted(name: str, prefecture_code: str) -> tuple[Place | None, str]:
    """A municipality's prefecture, and its name without that."""
    stated = (p for p in places.every(Kind.PREFECTURE) if name.startswith(p.name))
    prefecture = next(stated, None) or places.get(Kind.PREFECTURE, prefecture_code)
    return prefecture, name.removeprefix(prefecture.name) if prefecture else name


def _cities_of(prefecture: Place | None) -> list[Place]:
    return [city for city in places.every(Kind.CITY) if prefecture and city.code.startswith(prefecture.code)]


def is_known_city(code: str) -> bool:
    """Also true of a retired ward, and of what JMA lists as a municipality but is none, such as 国後島."""
    return code in city_codes() or bool(places.region_of_city(code) or places.english("city", code))


@cache
def city_codes() -> frozenset[str]:
    return frozenset(city.code for city in places.every(Kind.CITY))


def is_new_city(city: City, region: Region) -> bool:
    """Not so a town that has become a city, or the other way round. A new ward could be any ward."""
    if city.code in city_codes() or same_city(city.code, city.name, region.prefecture):
        return False
    return city.name.endswith("区") or city_in(city, region) == city.code


def has_coast(place: Place, coast: Coast) -> bool:
    own = coverage(place).coasts
    if coast.code in own:
        return True
    if not own:
        return False
    if known := places.get(Kind.COAST, coast.code):
        return known.name != coast.name and _takes_in(known, coast, own)
    return not own.isdisjoint(new_places.could_be(Kind.COAST, coast.name, "", coast.listed))


def has_forecast_region(place: Place, region: RegionForecast) -> bool:
    own = coverage(place).parent_regions
    if region.code in own:
        return True
    if known := places.get(Kind.REGION, region.code):
        return known.name != region.name and _takes_in(known, region, own)
    could_be = new_places.could_be(Kind.REGION, region.name, region.prefecture_name, region.listed)
    return not own.isdisjoint(could_be)


def _takes_in(known: Place, area: Coast | RegionForecast, own: frozenset[str]) -> bool:
    return not own.isdisjoint(new_places.taken_in(known, area.name, area.listed))


class ForecastRegions:
    """Asked about once for each subscribed area, so most answers are a comparison of two sets."""

    def __init__(self, regions: Sequence[RegionForecast]) -> None:
        self._codes = {region.code for region in regions}
        self._unknown = [
            region
            for region in regions
            if not (known := places.get(Kind.REGION, region.code)) or known.name != region.name
        ]

    def reach(self, place: Place) -> bool:
        return not self._codes.isdisjoint(coverage(place).parent_regions) or any(
            has_forecast_region(place, region) for region in self._unknown
        )


def has_volcano(place: Place, volcano: Volcano) -> bool:
    """Whether the place is this volcano or one of its craters, or has it on its land."""
    own = coverage(place).volcanoes
    if places.get(Kind.VOLCANO, volcano.code) or volcano.code in NATIONWIDE_VOLCANO_CODES:
        return volcano.code in own
    return not own.isdisjoint(new_places.volcanoes(volcano))


def has_volcano_area(place: Place, area: Area) -> bool:
    covered = coverage(place)
    if area.is_prefecture:
        known = places.get(Kind.PREFECTURE, area.code)
        codes = {area.code} if known else new_places.prefectures(area.name, area.listed)
        return not covered.prefectures.isdisjoint(codes)
    towns = towns_of(area.code, area.name) or new_places.volcano_towns(area)
    return area.code[:2] in covered.prefectures or not covered.volcano_cities.isdisjoint(towns)


@lru_cache(maxsize=4096)
def towns_of(code: str, name: str) -> frozenset[str]:
    """The municipalities of an area in a volcano's telegram. Empty if the area is new to us."""
    if name.endswith("支庁") or code == _HACHIJO_SUBPREFECTURE:
        # JMA names a subprefecture for islets that are in no municipality. Its towns' codes begin as its own.
        members = [city for city in places.every(Kind.CITY) if city.code[:4] == code[:4]]
        if members and not places.get(Kind.CITY, code):
            return frozenset({code, *(city.code for city in members)})
    same = same_city(code, name, code[:2])
    return frozenset({same} if same else ())
