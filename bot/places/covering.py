"""Which of the codes in telegrams concern a place."""

from collections import defaultdict
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

from bot.places.place import Kind, Place
from bot.places.table import every, items, read


@dataclass(frozen=True, slots=True)
class Coverage:
    prefectures: frozenset[str] = frozenset()  # covered whole
    parent_regions: frozenset[str] = frozenset()  # covered whole or in part
    cities: frozenset[str] = frozenset()  # as earthquake telegrams have them, retired codes too
    volcano_cities: frozenset[str] = frozenset()  # as volcano telegrams have them: no wards
    coasts: frozenset[str] = frozenset()
    volcanoes: frozenset[str] = frozenset()
    marine_areas: frozenset[str] = frozenset()


class _Municipality(NamedTuple):
    """The smallest piece of land in JMA's tables. Every area but a coast is a set of these."""

    whole: str
    region: str
    earthquake_codes: list[str]
    coasts: list[str]
    volcanoes: list[str]
    marine_areas: list[str]


@cache
def _members() -> dict[tuple[Kind, str], list[_Municipality]]:
    members = defaultdict(list)
    for row in read("municipalities"):
        links = (items(row[column]) for column in ("earthquake_codes", "coasts", "volcanoes", "marine_areas"))
        member = _Municipality(row["whole"], row["region"], *links)
        members[Kind.PREFECTURE, row["code"][:2]].append(member)
        members[Kind.REGION, member.region].append(member)
        for code in {member.whole, *member.earthquake_codes}:
            members[Kind.CITY, code].append(member)
    return dict(members)


@cache
def _families() -> dict[str, frozenset[str]]:
    """Each volcano with its craters, and each crater, named as 霧島山（新燃岳） is, with its volcano."""
    codes = {volcano.name: volcano.code for volcano in every(Kind.VOLCANO)}
    families = defaultdict(set)
    for name, code in codes.items():
        parent = codes.get(name.partition("（")[0], code)
        families[code].add(parent)
        families[parent].add(code)
    return {code: frozenset({code, *relatives}) for code, relatives in families.items()}


@cache
def coverage(place: Place) -> Coverage:
    if place.kind is Kind.COAST:
        return Coverage(coasts=frozenset({place.code}))
    if place.kind is Kind.VOLCANO:
        return Coverage(volcanoes=_families()[place.code])
    members = _members()[place.kind, place.code]
    cities = frozenset(code for member in members for code in member.earthquake_codes)
    parent_regions = frozenset(member.region for member in members if member.region)
    return Coverage(
        prefectures=frozenset({place.code} if place.kind is Kind.PREFECTURE else ()),
        parent_regions=parent_regions,
        cities=cities,
        volcano_cities=frozenset(member.whole for member in members),
        coasts=frozenset(code for member in members for code in member.coasts),
        volcanoes=frozenset(c for member in members for code in member.volcanoes for c in _families()[code]),
        marine_areas=frozenset(code for member in members for code in member.marine_areas),
    )


def region_of_city(code: str) -> str | None:
    """None for an unknown code, and for a split city that lies in two regions."""
    regions = {member.region for member in _members().get((Kind.CITY, code), ()) if member.region}
    return regions.pop() if len(regions) == 1 else None
