"""From what someone typed to the place that they meant."""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import islice

from bot.places.covering import coverage
from bot.places.errors import PlaceError
from bot.places.index import Named, containing, named, resembling
from bot.places.place import Kind, Place
from bot.places.spelling import fold
from bot.places.table import every, get, prefectures_of

AREAS = frozenset(Kind) - {Kind.VOLCANO}
VOLCANOES = frozenset({Kind.VOLCANO})
_LONGEST_TEXT = 120  # well over any name
_SUGGESTIONS = 5
_CODE = re.compile(rf"(?:({'|'.join(Kind)})\s*:\s*)?([0-9]+)")
_CODE_WIDTHS = {Kind.PREFECTURE: 2, Kind.CITY: 7}
# Words that JMA's names do without: the district in an address, and "Mount".
_NEEDLESS = re.compile(r"[^都道府県]+郡(?=.+[町村]$)|^(?:mt|mont)")
# Cities that anybody would mean by the bare name, though a town or village shares it (model-labelled).
_WELL_KNOWN = {"釧路市", "高山市", "甲府市", "大津市"}


def find_area(text: str) -> Place:
    """The prefecture, region, municipality or coast with this name or key. Raises PlaceError."""
    if (code := _code(text)) and not code[1]:
        raise PlaceError(text, "bare_number", meanings(text, AREAS))
    return _find(text, AREAS)


def find_volcano(text: str) -> Place:
    """The volcano or crater with this name, key or code. Raises PlaceError."""
    return _find(text, VOLCANOES)


def search(text: str, kinds: Iterable[Kind] | None = None, limit: int = 25) -> list[Place]:
    """The best matches first. With no text, the places in order, prefectures first."""
    wanted = frozenset(Kind if kinds is None else kinds)
    if not text.strip():
        return list(islice((place for kind in Kind if kind in wanted for place in every(kind)), limit))
    meant = meanings(text, wanted)
    if len(text) > _LONGEST_TEXT or _code(text) or not (spelling := fold(text)):
        return meant[:limit]
    found = likeliest(meant) + meant + [place for place in containing(spelling) if place.kind in wanted]
    found = found or [place for place in resembling(spelling, wanted) if place.kind in wanted]
    return list(dict.fromkeys(found))[:limit]


def _find(text: str, kinds: frozenset[Kind]) -> Place:
    places = likeliest(meanings(text, kinds))
    if len(places) > 1:
        raise PlaceError(text, "ambiguous", places)
    if not places:
        raise PlaceError(text, "unknown", _nearest(text[: _LONGEST_TEXT + 1], kinds))
    return places[0]


@lru_cache(maxsize=1024)
def _nearest(text: str, kinds: frozenset[Kind]) -> list[Place]:
    return search(text, kinds, _SUGGESTIONS) if text.strip() else []


def _code(text: str) -> re.Match[str] | None:
    return _CODE.fullmatch(unicodedata.normalize("NFKC", text).strip().lower())


def meanings(text: str, kinds: frozenset[Kind], joined: bool = True) -> list[Place]:
    """The places that have the text as their code or full name, or else as a short name."""
    if len(text) > _LONGEST_TEXT:
        return []
    if code := _code(text):
        tables = [kind for kind in Kind if kind in kinds and code[1] in (None, kind)]
        coded = (get(kind, code[2].zfill(_CODE_WIDTHS.get(kind, 0))) for kind in tables)
        return [place for place in coded if place]
    spelling = fold(text)
    for attempt in dict.fromkeys((spelling, _NEEDLESS.sub("", spelling))):
        for entries in (named(attempt), _qualified(attempt) if joined else ()):
            if found := [entry for entry in entries if entry.place.kind in kinds]:
                best = [entry for entry in found if entry.in_full] or found
                return list(dict.fromkeys(entry.place for entry in best))
    return []


def _qualified(spelling: str) -> Iterator[Named]:
    """Reads the text as a name with its prefecture or city before or after it."""
    for cut in range(1, len(spelling)):
        if not ((head := named(spelling[:cut])) and (tail := named(spelling[cut:]))):
            continue
        for outers, inners in ((head, tail), (tail, head)):
            for outer, _ in outers:
                yield from (inner for inner in inners if holds(outer, inner.place))


def holds(outer: Place, inner: Place) -> bool:
    if outer.kind is Kind.PREFECTURE:
        return inner != outer and outer in prefectures_of(inner)
    return outer.kind is inner.kind is Kind.CITY and coverage(inner).cities < coverage(outer).cities


def likeliest(places: list[Place]) -> list[Place]:
    """One of the places with the same name if there is no real doubt, else all the rivals."""
    if prefectures := [place for place in places if place.kind is Kind.PREFECTURE]:
        return prefectures
    places = [place for place in places if place.kind is not Kind.COAST] or places
    cities = [place for place in places if place.kind is Kind.CITY and place.name.endswith("市")]
    if len(cities) == 1:
        [city] = cities
        has_wards = len(coverage(city).cities) > 1
        if has_wards or city.name in _WELL_KNOWN or all(_is_ward(p) for p in places if p != city):
            return cities
    for region in places:
        if region.kind is Kind.REGION and all(coverage(p).parent_regions == {region.code} for p in places):
            return [region]
    return places


def _is_ward(place: Place) -> bool:
    """True of a designated city's wards, and not of Tokyo's, which are municipalities in their own right."""
    return place.kind is Kind.CITY and place.code not in coverage(place).volcano_cities
