"""Every folded spelling, and the places that it names, begins or resembles."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from difflib import SequenceMatcher
from functools import cache
from itertools import pairwise
from typing import NamedTuple

from bot.places.place import Kind, Place
from bot.places.spelling import fold, spellings
from bot.places.table import every

_LEAST_LIKENESS = 0.6
_SHORTLIST = 80  # spellings that are compared letter by letter


class Named(NamedTuple):
    place: Place
    in_full: bool


@cache
def _index() -> dict[str, list[Named]]:
    index = defaultdict(list)
    for kind in Kind:
        for place in every(kind):
            full, short = spellings(place)
            found = {fold(name): False for name in short} | {fold(name): True for name in set(full)}
            for spelling in sorted(found):
                index[spelling].append(Named(place, found[spelling]))
    return dict(index)


def _pairs(spelling: str) -> list[str]:
    return sorted({first + second for first, second in pairwise(f" {spelling} ")})


@cache
def _spellings_by_pair(volcanoes: bool) -> dict[str, list[str]]:
    found = defaultdict(list)
    for spelling in sorted(_index(), key=len):  # of those that share as many pairs, the shortest is nearest
        if any((entry.place.kind is Kind.VOLCANO) == volcanoes for entry in named(spelling)):
            for pair in _pairs(spelling):
                found[pair].append(spelling)
    return dict(found)


def named(spelling: str) -> list[Named]:
    return _index().get(spelling, [])


@cache
def _spellings_by_place() -> list[tuple[Place, str]]:
    """Each place with its spellings, a space before each: the wider kind first, then the shorter name."""
    joined: dict[Place, str] = defaultdict(str)
    for spelling, entries in _index().items():
        for entry in entries:
            joined[entry.place] += f" {spelling}"
    return [(p, joined[p]) for kind in Kind for p in sorted(every(kind), key=lambda place: len(place.name))]


def containing(text: str) -> list[Place]:
    """Places with a name that starts with the text, then those that have it elsewhere."""
    found = [(place, names) for place, names in _spellings_by_place() if text in names]
    return [place for place, _ in sorted(found, key=lambda match: f" {text}" not in match[1])]


def resembling(text: str, kinds: frozenset[Kind]) -> Iterator[Place]:
    """Places with a name like the text, the most alike first."""
    shared: Counter[str] = Counter()
    for volcanoes in sorted({kind is Kind.VOLCANO for kind in kinds}):
        for pair in _pairs(text):
            shared.update(_spellings_by_pair(volcanoes).get(pair, ()))
    likeness = {s: SequenceMatcher(None, s, text).ratio() for s, _ in shared.most_common(_SHORTLIST)}
    for spelling in sorted(likeness, key=lambda s: -likeness[s]):
        if likeness[spelling] >= _LEAST_LIKENESS:
            yield from (entry.place for entry in named(spelling))
