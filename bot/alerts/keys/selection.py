"""The value of `areas` or `volcanoes`: what was named, what was left out, and the places that remain."""

import re
from collections.abc import Iterable, Sequence
from copy import copy
from functools import lru_cache

from bot.alerts.keys.errors import SubscriptionError
from bot.alerts.keys.exclusions import settle
from bot.alerts.keys.place_faults import offers
from bot.alerts.keys.place_item import Item
from bot.alerts.keys.place_list import read_items
from bot.alerts.keys.tokens import scan
from bot.places import Kind, Place, coverage, every
from bot.places.groups import Area, members
from bot.places.names import KEY, meaning_of
from bot.places.subtraction import lies_in, overlaps, subtract

_KEY = re.compile(rf"(-?)({KEY})")


class Selection(tuple[Place, ...]):
    """JMA's own places, which is all that decisions and messages see. It remembers how they were chosen."""

    named: tuple[Area, ...] = ()  # empty: all of them
    excluded: tuple[Area, ...] = ()
    of_areas = False  # the volcanoes of the subscription's areas, less `excluded`

    @classmethod
    def of(cls, places: Iterable[Place]) -> "Selection":
        if isinstance(places, Selection):
            return places
        selection = cls(places)
        selection.named = tuple(selection)
        return selection

    def keys(self) -> list[str]:
        """As it is stored."""
        named = [area.key for area in self.named] or ([] if self.of_areas else ["all"])
        return named + [f"-{area.key}" for area in self.excluded]


def read_selection(key: str, texts: Sequence[str]) -> Selection:
    """Empty, if it is all of them. Raises SubscriptionError."""
    found = _attempt(key, tuple(texts))
    if isinstance(found, SubscriptionError):
        raise SubscriptionError(found.key, found.value, found.problem, found.suggestions)
    return found


def edited(key: str, old: Sequence[str], new: Sequence[str]) -> Sequence[str]:
    """New places replace the old, but exclusions alone are taken out of them. Raises SubscriptionError."""
    items = [copy(item) for text in new for item in _read(key, text)]
    if not items or not all(item.excluded and item.choices for item in items):
        return new
    before = [copy(item) for text in old for item in _read(key, text)]
    settle([*before, *items])
    out = [item.choices[0] for item in items]
    named = [item.choices[0] for item in before if item.choices and not item.excluded]
    out += [item.choices[0] for item in before if item.excluded]
    gone = [area for area in named if lies_in(area, out)]
    kept = [area for area in named if area not in gone]
    if gone and not kept:
        raise SubscriptionError(key, _shown(items[-1]), "nothing_left")
    out = [area for area in out if overlaps(area, kept) or not overlaps(area, gone)]
    whole = ["all"] if "all" in old else []
    return [*whole, *(area.key for area in kept), *sorted({f"-{area.key}" for area in out})]


def volcanoes_of(areas: Sequence[Place], less: Selection) -> Selection:
    """For `volcanoes` that are only exclusions, and so were read as taken out of all."""
    if not (areas and less.of_areas):
        return less
    codes = {code for area in areas for code in coverage(area).volcanoes}
    own = [volcano for volcano in every(Kind.VOLCANO) if volcano.code in codes]
    for volcano in less.excluded:
        if not overlaps(volcano, own):
            raise SubscriptionError("volcanoes", members(volcano)[0].name, "outside")
    if not (selection := Selection(volcano for volcano in less if volcano in own)):
        raise SubscriptionError("volcanoes", members(less.excluded[0])[0].name, "nothing_left")
    selection.excluded, selection.of_areas = less.excluded, True
    return selection


@lru_cache(maxsize=16384)
def _attempt(key: str, texts: tuple[str, ...]) -> Selection | SubscriptionError:
    """Refusals are remembered too: a config file can have one slip in each of thousands of channels."""
    try:
        return _select(key, [copy(item) for text in texts for item in _read(key, text)])
    except SubscriptionError as error:
        return error.with_traceback(None)


@lru_cache(maxsize=16384)
def _read(key: str, text: str) -> list[Item]:
    """What is stored is keys, which are read without building the index of names."""
    if text == "all":
        return [Item(key, text)]
    if stored := _KEY.fullmatch(text):
        meaning = meaning_of(stored[2])
        if choices := meaning.areas if key == "areas" else meaning.volcanoes:
            return [Item(key, stored[2], meaning, choices, excluded=bool(stored[1]))]
    return read_items(scan(text), key)


def _select(key: str, items: Sequence[Item]) -> Selection:
    if not items:  # it could mean everywhere or nowhere, so it has to be said
        raise SubscriptionError(key, "", "empty", ["all"])
    settle(items)
    wanted, unwanted = ([item for item in items if item.excluded is out] for out in (False, True))
    whole = not wanted or not all(item.choices for item in wanted)
    named = () if whole else tuple(dict.fromkeys(item.choices[0] for item in wanted))
    excluded = tuple(dict.fromkeys(area for item in unwanted for area in item.choices))
    places = [place for area in named for place in members(area)]
    if unwanted:
        places = places or list(every(Kind.PREFECTURE if key == "areas" else Kind.VOLCANO))
        _check(wanted, unwanted, places, excluded)
        places = subtract(places, excluded) if key == "areas" else _other_volcanoes(places, excluded)
        if not places:
            raise SubscriptionError(key, _shown(unwanted[-1]), "nothing_left")
    selection = Selection(dict.fromkeys(places))
    selection.named, selection.excluded = named, excluded
    selection.of_areas = key == "volcanoes" and not wanted
    return selection


def _other_volcanoes(volcanoes: Sequence[Place], excluded: Sequence[Area]) -> list[Place]:
    return [volcano for volcano in volcanoes if not overlaps(volcano, excluded)]


def _check(
    wanted: Sequence[Item], unwanted: Sequence[Item], places: Sequence[Place], excluded: Sequence[Area]
) -> None:
    """A name that would change nothing was meant some other way."""
    for item in unwanted:
        if not item.choices:
            raise SubscriptionError(item.key, item.text, "nothing_left")
        place = members(item.choices[0])[0]
        if place.kind is Kind.COAST or (place.kind is Kind.VOLCANO and "（" in place.name):
            raise SubscriptionError(item.key, _shown(item), "inseparable")
        if not overlaps(item.choices[0], places):
            raise SubscriptionError(item.key, _shown(item), "outside")
    for item in wanted:
        if item.choices and lies_in(item.choices[0], excluded):
            raise SubscriptionError(item.key, _shown(item), "named_and_excluded")


def _shown(item: Item) -> str:
    return offers("あ", item.choices)[0] if _KEY.fullmatch(item.text) else item.text
