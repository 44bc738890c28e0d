"""Which of our places one that is new to us could be. See `jma.unknown` for the rule.

A new code replaces an old one, so the candidates are those that the same telegram does not list. Its name
and its position narrow them. With no clue at all, it could be any of them.
"""

import math
import re
from collections.abc import Iterable, Iterator
from functools import cache, lru_cache

from bot import places
from bot.jma.volcano import Area, Volcano
from bot.places import Kind, Place, coverage
from bot.places.table import prefectures_of

Codes = frozenset[str]

_CRATER_KM = 10  # the craters of Kirishima lie within 7 km
# From the nearest municipality that the telegram lists and we know.
_WARNED_KM, _ASH_KM = 60, 150
_NO_CLUE = re.compile("太平洋|日本海|瀬戸内海|沿岸|地方|[東西南北中]+部|西方|外海|内湾|上中下越")
_WATER = "湾|灘|海峡|水道|沖|海(?!岸)"
_ACROSS_KM = 50  # between towns on the shores of one bay or strait
_AND = re.compile("・|、|及び|および")
_NONE: Codes = frozenset()


@lru_cache(maxsize=256)
def could_be(kind: Kind, name: str, prefecture_name: str, listed: Codes) -> Codes:
    """For a coast or an earthquake region."""
    every = places.every(kind)
    if same := _codes(place for place in every if place.name == name):
        return same
    named = _named(kind, name)
    if kind is Kind.REGION and named - listed and "・" not in name:
        return named
    prefectures = _prefectures_in(prefecture_name) or _prefectures_in(name)
    near = _within(kind, prefectures) if prefectures else _codes(every)
    return named | (near - listed) or near


def is_renamed(known: Place, name: str) -> bool:
    """Not so under the names that it had until 2010, which JMA's samples still use."""
    return name != known.name and name.replace("支庁", "地方").replace("奄美諸島", "奄美群島") != known.name


@lru_cache(maxsize=256)
def taken_in(known: Place, name: str, listed: Codes) -> Codes:
    """The other coasts or regions that a known code may now stand for, going by the name that it carries."""
    kind = known.kind
    if not is_renamed(known, name):
        return _NONE
    if same := _codes(place for place in places.every(kind) if place.name == name):
        return same
    found: set[str] = set()
    for index, part in enumerate(_AND.split(name)):
        named = _named(kind, part)
        if stated := {p for p in places.every(Kind.PREFECTURE) if p.name in part}:
            named &= _within(kind, stated)  # several prefectures have an 内陸
        # A later part may leave its prefecture unsaid: 兵庫県北部・瀬戸内海沿岸.
        unsaid = set(prefectures_of(known) if index else ())
        found |= named or _within(kind, stated or _prefectures_in(part) or unsaid)
    return frozenset(found - listed - {known.code})


def _named(kind: Kind, name: str) -> Codes:
    """What is split or merged keeps its old name in the new: 石川県加賀北部, 能登半島沿岸."""
    return _codes(
        place
        for place in places.every(kind)
        if (len(name) > 1 and place.name.startswith(name)) or any(stem in name for stem in _stems(place))
    )


def _within(kind: Kind, prefectures: set[Place]) -> Codes:
    return _codes(p for p in places.every(kind) if not prefectures.isdisjoint(prefectures_of(p)))


def _prefectures_in(name: str) -> set[Place]:
    """Those that the name speaks of. None unless every part of it does, as 能登・若狭 does not."""
    if exact := {p for p in places.every(Kind.PREFECTURE) if p.name == name}:
        return exact
    parts = [set(_hinted_by(part)) for part in name.replace("東京都", "東京").split("・")]
    return set().union(*parts) if all(parts) else set()


def _hinted_by(part: str) -> Iterator[Place]:
    for kind in Kind.PREFECTURE, Kind.COAST, Kind.REGION:
        for place in places.every(kind):
            for stem in (stem for stem in _stems(place) if stem in part):
                # Water is named after one of its shores: 大阪湾 is also Kobe's.
                of_water = re.search(f"{re.escape(stem)}(?:{_WATER})", part)
                for prefecture in prefectures_of(place):
                    yield from _sharing_water(prefecture) if of_water else (prefecture,)


@cache
def _sharing_water(prefecture: Place) -> frozenset[Place]:
    """Itself, and those whose shore is near its own."""
    shore = [town for town in places.every(Kind.CITY) if coverage(town).coasts]
    own = [
        (t.latitude, t.longitude)
        for t in shore
        if t.code[:2] == prefecture.code and t.latitude and t.longitude
    ]
    near = {town.code[:2] for town in shore if any(_km(town, *centre) <= _ACROSS_KM for centre in own)}
    return frozenset({prefecture, *(p for p in places.every(Kind.PREFECTURE) if p.code in near)})


@cache
def _stems(place: Place) -> tuple[str, ...]:
    """The words that only this place and its neighbours are called by."""
    if place.kind is Kind.PREFECTURE:
        return (re.sub("[都府県]$", "", place.name),)
    local = _NO_CLUE.sub("・", place.name.removeprefix(prefectures_of(place)[0].name))
    return (place.name, *(stem for stem in local.split("・") if len(stem) > 1))


@lru_cache(maxsize=256)
def volcanoes(volcano: Volcano) -> Codes:
    every = places.every(Kind.VOLCANO)
    if same := _codes(place for place in every if place.name == volcano.name):
        return same
    named = _codes(place for place in every if place.name in volcano.name)
    if volcano.latitude is None or volcano.longitude is None:
        return named or _codes(every)
    # Far from all of ours, it is a new volcano. It concerns the municipalities that its telegram names.
    return named | _codes(p for p in every if _km(p, volcano.latitude, volcano.longitude) <= _CRATER_KM)


@lru_cache(maxsize=256)
def prefectures(name: str, listed: Codes) -> Codes:
    return _codes(_prefectures_in(name)) or _codes(places.every(Kind.PREFECTURE)) - listed


def volcano_towns(area: Area) -> Codes:
    return _volcano_towns(area.code, area.name, area.listed, _ASH_KM if area.kind.of_ash else _WARNED_KM)


@lru_cache(maxsize=256)
def _volcano_towns(code: str, name: str, listed: Codes, reach_km: int) -> Codes:
    known = [town for listed_code in listed if (town := places.get(Kind.CITY, listed_code))]
    around = {p.code for p in places.every(Kind.PREFECTURE) if name.startswith(p.name)}
    around = around or {p.code for p in places.every(Kind.PREFECTURE) if code.startswith(p.code)}
    around = around or {town.code[:2] for town in known}
    centres = [
        (t.latitude, t.longitude) for t in known if t.code[:2] in around and t.latitude and t.longitude
    ]
    return frozenset(
        whole
        for town in places.every(Kind.CITY)
        if not around or town.code[:2] in around
        if not centres or any(_km(town, *centre) <= reach_km for centre in centres)
        for whole in coverage(town).volcano_cities - listed
    )


def _codes(found: Iterable[Place]) -> Codes:
    return frozenset(place.code for place in found)


def _km(place: Place, latitude: float, longitude: float) -> float:
    if place.latitude is None or place.longitude is None:
        return math.inf
    east = (place.longitude - longitude) * math.cos(math.radians(latitude))
    return 111.2 * math.hypot(place.latitude - latitude, east)
