"""Refreshes the municipalities: those that are new, renamed, moved to another region, or gone."""

import math
import re

from place_tables.draft import Draft
from place_tables.present import Row, add, items
from place_tables.workbook import Entry, WorkbookError

_LINKS = ("coasts", "volcanoes", "marine_areas")


def refresh_towns(draft: Draft) -> None:
    book = draft.book
    ours = {code for code, town in draft.towns.items() if town["earthquake_codes"]}
    gone = {code: draft.towns[code] for code in draft.gone("city", ours, book.towns)}
    for entry in book.towns.values():
        region = book.region_of_town[entry.code]
        if entry.code not in ours:
            _add_town(draft, entry, gone)
            continue
        town = draft.towns[entry.code]
        if entry.name != draft.before.get(("city", town["whole"]), {}).get("name"):
            draft.rename("city", entry)
        if town["region"] != region:
            draft.notes.append(f"moved: {draft.label('city', entry.code)} to region {region}")
            draft.heirs.setdefault(("region", town["region"]), []).append(region)
            town["region"] = region
    for code, town in gone.items():
        if ("city", code) not in draft.heirs:  # it has joined a neighbour, but which is not said
            near = [c for c in book.towns if c[:2] == code[:2]]
            heir = min(near, key=lambda c: _apart(draft.places["city", c], draft.places["city", code]))
            _inherit(draft, draft.towns[heir], town)
        del draft.towns[code]
    wholes = {town["whole"] for town in draft.towns.values()}
    # A city that has been divided into wards is still a city.
    for code in sorted({*gone, *(town["whole"] for town in gone.values())} - wholes):
        draft.remove("city", code)


def _add_town(draft: Draft, entry: Entry, gone: dict[str, Row]) -> None:
    region, whole = draft.book.region_of_town[entry.code], _city_of_ward(draft, entry)
    local = [town for town in draft.towns.values() if town["code"][:2] == entry.code[:2]]
    new = (other for other in draft.book.towns.values() if ("city", other.code) not in draft.before)
    claimed = [town for other in new for town in _namesakes(draft, other, gone)]
    left = [town for town in local if town["code"] in gone and town not in claimed]
    sources = (
        _namesakes(draft, entry, gone)
        or [town for town in local if town["whole"] == whole]
        or [town for town in left if town["region"] == region]
        or left
        or [town for town in local if town["region"] == region and town["earthquake_codes"]]
    )
    if not sources:
        raise WorkbookError(f"nothing says where {entry.code} {entry.name} is: its region is new too")
    town = draft.tables["municipalities"].blank()
    town |= {
        "code": entry.code,
        "whole": whole or entry.code,
        "region": region,
        "earthquake_codes": entry.code,
    }
    for source in sources:
        _inherit(draft, town, source)
    draft.towns[entry.code] = town
    place = draft.add("city", entry, [source["code"] for source in sources])
    if whole:  # the workbook says 浜松中央区
        city, reading = (draft.before["city", whole][column] for column in ("name", "kana"))
        add(place, "other_names", entry.name, entry.kana)
        place["kana"] = reading + entry.kana.removeprefix(reading if city in entry.name else reading[:-1])
        place["name"] = place["english"] = re.sub(f"^{city}?", city, entry.name)


def _namesakes(draft: Draft, entry: Entry, gone: dict[str, Row]) -> list[Row]:
    """Of the towns that have gone, those that its name shows it to come of."""
    local = [town for town in gone.values() if town["code"][:2] == entry.code[:2]]
    whole = _city_of_ward(draft, entry)
    same = [town for town in local if entry.name[:-1] in _stems(draft.before["city", town["code"]])]
    return same or [town for town in local if town["whole"] == whole]


def _city_of_ward(draft: Draft, entry: Entry) -> str:
    stems = {
        code: place["name"].removesuffix("市")
        for (kind, code), place in draft.before.items()
        if kind == "city" and code[:2] == entry.code[:2] and place["name"].endswith("市")
    }
    cities = (
        code for code, stem in stems.items() if entry.name.startswith(stem) and entry.name.endswith("区")
    )
    return max(cities, key=lambda code: len(stems[code]), default="")


def _inherit(draft: Draft, town: Row, source: Row) -> None:
    for column in _LINKS:
        add(town, column, *items(source[column]))
    if source["code"] not in draft.book.towns:
        # An older telegram still finds it by the old code.
        add(town, "earthquake_codes", *items(source["earthquake_codes"]))
        draft.heirs.setdefault(("city", source["code"]), []).append(town["code"])
        draft.heirs.setdefault(("region", source["region"]), []).append(town["region"])


def _stems(place: Row) -> set[str]:
    """Its names without 村, 町 or 市, which change as it grows."""
    return {name[:-1] for name in (place["name"], *items(place["other_names"]))}


def _apart(one: Row, other: Row) -> float:
    return math.hypot(*(float(one[axis]) - float(other[axis]) for axis in ("latitude", "longitude")))
