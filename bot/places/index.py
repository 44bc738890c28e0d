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


def containing(text: str) -> list[Place]:
    """Places with the text in a name: at the start before elsewhere, then the wider kind, then by code."""
    order = {kind: rank for rank, kind in enumerate(Kind)}
    ranks = {
        (not spelling.startswith(text), entry.place)
        for spelling, entries in _index().items()
        if text in spelling
        for entry in entries
    }
    return [place for _, place in sorted(ranks, key=lambda r: (r[0], order[r[1].kind], r[1].code))]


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
