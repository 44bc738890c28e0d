"""Regions and island groups that people name, each a list of JMA's own places."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cache
from typing import Literal

from bot.places.labels import label
from bot.places.place import Kind, Place
from bot.places.spelling import fold
from bot.places.table import get, items, read

_SUFFIX = re.compile(r"地方$| (?:region|area|Subprefecture)$")


@dataclass(frozen=True, slots=True)
class Group:
    code: str
    name: str = field(compare=False)
    kana: str = field(compare=False, repr=False)
    english: str = field(compare=False, repr=False)
    members: tuple[Place, ...] = field(compare=False, repr=False)
    other_names: tuple[str, ...] = field(compare=False, repr=False)
    outranks: bool = field(compare=False, repr=False)  # 東海 is this, and not the places of that name

    @property
    def key(self) -> str:
        return f"group:{self.code}"


Area = Place | Group


def members(area: Area) -> tuple[Place, ...]:
    return area.members if isinstance(area, Group) else (area,)


def area_label(area: Area, language: Literal["ja", "en"]) -> str:
    """A name that reads back as this area."""
    if isinstance(area, Place):
        return label(area, language)
    return area.name if language == "ja" else area.english


@cache
def _groups() -> dict[str, Group]:
    groups: dict[str, Group] = {}
    for row in read("groups"):
        places: list[Place] = []
        for table, _, code in (key.partition(":") for key in items(row["members"])):
            places += groups[code].members if table == "group" else filter(None, [get(Kind(table), code)])
        names = row["name"], row["kana"], row["english"]
        others = tuple(items(row["other_names"]))
        groups[row["code"]] = Group(row["code"], *names, tuple(places), others, bool(row["outranks"]))
    return groups


@cache
def _by_spelling() -> dict[str, list[Group]]:
    """A stem, such as 奄美 of 奄美地方, counts only where it is no other group's name."""
    full, stems = defaultdict(list), defaultdict(list)
    for group in every_group():
        for name in {fold(name) for name in (group.name, group.kana, group.english, *group.other_names)}:
            full[name].append(group)
        for stem in {fold(_SUFFIX.sub("", name)) for name in (group.name, group.english)}:
            stems[stem].append(group)
    return {**stems, **full}


def every_group() -> Sequence[Group]:
    return tuple(_groups().values())


def get_group(code: str) -> Group | None:
    return _groups().get(code)


def groups_named(spelling: str) -> list[Group]:
    return _by_spelling().get(spelling, [])


def groups_starting(spelling: str) -> list[Group]:
    found = (groups for name, groups in _by_spelling().items() if name.startswith(spelling))
    return list(dict.fromkeys(group for groups in found for group in groups))
