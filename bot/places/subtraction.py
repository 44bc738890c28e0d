"""What lies inside what, and what is left of a place when others are taken out of it."""

from collections.abc import Collection, Iterable, Iterator
from functools import cache

from bot.places.covering import coverage
from bot.places.groups import Area, members
from bot.places.place import Kind, Place
from bot.places.table import every, get, prefecture_of


@cache
def _pieces(area: Area) -> frozenset[str]:
    """Its smallest parts: today's municipalities and wards, or a volcano and its craters."""
    pieces: set[str] = set()
    for place in members(area):
        if place.kind is Kind.COAST:
            pieces.add(place.key)
        elif place.kind is Kind.VOLCANO:
            pieces.update(v.key for v in every(Kind.VOLCANO) if f"{v.name}（".startswith(f"{place.name}（"))
        else:  # two of today's wards can share a retired one
            pieces.update(code for code in coverage(place).cities if get(Kind.CITY, code))
    return frozenset(pieces or {area.key})


def _together(areas: Iterable[Area]) -> frozenset[str]:
    return frozenset().union(*map(_pieces, areas))


def lies_in(area: Area, others: Iterable[Area]) -> bool:
    return _pieces(area) <= _together(others)


def overlaps(area: Area, others: Iterable[Area]) -> bool:
    return not all(_pieces(area).isdisjoint(_pieces(other)) for other in others)


def subtract(places: Iterable[Place], excluded: Collection[Area]) -> list[Place]:
    """The rest, as the fewest of JMA's own places, so that nothing else need know of exclusions."""
    gone = _together(excluded)
    return list(dict.fromkeys(part for place in places for part in _rest(place, gone)))


def _rest(place: Place, gone: frozenset[str]) -> Iterator[Place]:
    if _pieces(place).isdisjoint(gone):
        yield place
        return
    left = _pieces(place) - gone
    for part in _parts(prefecture_of(place)) if left else ():
        if _pieces(part) <= left:
            left -= _pieces(part)
            yield part


@cache
def _parts(prefecture: Place | None) -> list[Place]:
    """Its regions, then its municipalities, each city before its wards."""
    regions, cities = (
        [place for place in every(kind) if prefecture_of(place) == prefecture]
        for kind in (Kind.REGION, Kind.CITY)
    )
    return regions + sorted(cities, key=lambda city: -len(_pieces(city)))
