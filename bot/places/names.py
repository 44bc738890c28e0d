"""All that one name can mean: places, groups of them and volcanoes."""

import re
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import NamedTuple

from bot.places.groups import Area, Group, get_group, groups_named, groups_starting
from bot.places.index import named
from bot.places.lookup import AREAS, VOLCANOES, holds, likeliest, meanings, search
from bot.places.place import Kind, Place
from bot.places.spelling import fold
from bot.places.subtraction import lies_in

KEY = rf"(?:{'|'.join(Kind)})\s*:\s*[0-9]+|group:[a-z_]+"

_DISTRICT = re.compile(r"(.+?)\s*(?:地方|ちほう|地域|地区|エリア|圏|[ -](?:region|area|chihou?))")
_OFFICE = re.compile(r"(.+?)\s*(?:(?:総合)?振興局(?:管内)?|支庁|管内| subprefecture)")
_WHOLE = re.compile(r"(.+?)(?:の?(?:全域|全体|全土)|一円|(?<=[都道府県市区町村])内|(?<=[府県])下)")
_IN_PREFECTURE = {"都内": "東京都", "道内": "北海道"}
_MOUNT = re.compile(r"(?:mount|mt)\b.*")
_VOLCANO = re.compile(r"(.+?)(?:\s*\((?:火山|volcano)\)| volcano|火山)")


class Meaning(NamedTuple):
    """More than one of `areas`, or of `volcanoes`, is an ambiguity."""

    areas: tuple[Area, ...] = ()
    volcanoes: tuple[Place, ...] = ()
    namesakes: tuple[Area, ...] = ()  # every area of the name, for the words around it to choose from

    def __bool__(self) -> bool:
        return bool(self.areas or self.volcanoes)

    def within(self, outers: Iterable[Area]) -> tuple[Area, ...]:
        """The areas of this name in those prefectures or cities. A city's own ward comes first."""
        places = [outer for outer in outers if isinstance(outer, Place)]
        for around in ([outer for outer in places if outer.kind is Kind.CITY], places):
            for areas in (self.areas, self.namesakes):
                if found := [area for area in areas if any(_holds(outer, area) for outer in around)]:
                    return likeliest_areas(found)
        return ()


def _holds(outer: Place, inner: Area) -> bool:
    if isinstance(inner, Group):
        return outer.kind is Kind.PREFECTURE and lies_in(inner, [outer])
    return holds(outer, inner)


def likeliest_areas(areas: Sequence[Area]) -> tuple[Area, ...]:
    """A group takes a name from one of JMA's places only where its table says so."""
    groups = [area for area in areas if isinstance(area, Group)]
    if foremost := [group for group in groups if group.outranks]:
        return tuple(foremost)
    places = likeliest([area for area in areas if isinstance(area, Place)])
    return tuple(places) if len(places) == 1 else (*places, *groups)


@lru_cache(maxsize=8192)
def meaning_of(text: str, joined: bool = True) -> Meaning:
    """For text in ordinary width. If `joined`, it may be two names run together, as in 広島県府中市."""
    text = _IN_PREFECTURE.get(text, text.casefold())
    if text.startswith("group:"):
        group = get_group(text.removeprefix("group:"))
        return Meaning((group,), (), (group,)) if group else Meaning()
    volcanoes = tuple(likeliest(meanings(text, VOLCANOES, joined)))
    if text.isdecimal() or _MOUNT.fullmatch(text):
        return Meaning(volcanoes=volcanoes)
    places = meanings(text, AREAS, joined)
    if re.fullmatch(KEY, text):
        return Meaning(tuple(places), volcanoes, tuple(places))
    spelling = fold(text)
    groups = groups_named(spelling) or (_groups_in_prefecture(spelling) if joined and not places else [])
    if not (places or groups or volcanoes):
        return _with_suffix(text, joined)
    others = [entry.place for entry in named(spelling) if entry.place.kind in AREAS]
    namesakes: list[Area] = [*places, *others, *groups]
    return Meaning(likeliest_areas([*places, *groups]), volcanoes, tuple(dict.fromkeys(namesakes)))


def _groups_in_prefecture(spelling: str) -> list[Group]:
    return [
        group
        for cut in range(2, len(spelling))
        for group in groups_named(spelling[cut:])
        if any(_holds(outer, group) for outer, _ in named(spelling[:cut]))
    ]


def _with_suffix(text: str, joined: bool) -> Meaning:
    if found := _VOLCANO.fullmatch(text):
        return Meaning(volcanoes=meaning_of(found[1], joined).volcanoes)
    if found := _WHOLE.fullmatch(text):
        return meaning_of(found[1], joined)._replace(volcanoes=())
    if not (found := _OFFICE.fullmatch(text) or _DISTRICT.fullmatch(text)):
        return Meaning()
    # 釧路地方 and 阿蘇地方 are wider than the cities that the bare names mean.
    stem = meaning_of(found[1], joined)
    areas: Sequence[Area] = [area for area in stem.namesakes if isinstance(area, Group)]
    if not areas and found.re is _DISTRICT:
        wide = (Kind.PREFECTURE, Kind.REGION)
        areas = [a for a in stem.namesakes if isinstance(a, Place) and a.kind in wide] or stem.areas
    return Meaning(tuple(areas), (), tuple(areas))


def areas_like(text: str, kinds: frozenset[Kind] = AREAS, limit: int = 25) -> list[Area]:
    """As `search`, with the groups, and with what the text means first."""
    places = search(text, kinds, limit)
    if Kind.REGION not in kinds or not (spelling := fold(text)):
        return [*places]
    meant = [a for a in meaning_of(text.strip()).areas if isinstance(a, Group) or a.kind in kinds]
    prefectures = [place for place in places[:3] if place.kind is Kind.PREFECTURE]
    return list(dict.fromkeys([*meant, *prefectures, *groups_starting(spelling)[:5], *places]))[:limit]
