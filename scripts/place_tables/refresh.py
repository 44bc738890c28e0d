"""Brings the present tables up to date with JMA's workbook.

The workbook has codes, names, readings and which town lies in which region. All else is kept. A new place
takes it from the places that it replaces, which are found as the bot finds them in a telegram.
"""

import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from bot.alerts.new_places import could_be
from bot.places import Kind
from place_tables.draft import Draft, middle
from place_tables.present import add, items
from place_tables.refresh_towns import refresh_towns
from place_tables.workbook import Entry, WorkbookError

_MOST_PREFECTURES = 4  # that any coast has today
_LOAD = "from bot.places import *; search('a'); [coverage(p) for kind in Kind for p in every(kind)]"


def refreshed(draft: Draft) -> dict[str, str]:
    """The new text of each table that the workbook bears on."""
    book = draft.book
    for entry in book.prefectures.values():
        if ("pref", entry.code) not in draft.places:
            raise WorkbookError(f"a new prefecture, {entry.name}, is more than a refresh can add")
    refresh_towns(draft)
    _refresh_regions(draft)
    _refresh_linked(draft, "coast", "coasts", book.coasts)
    _refresh_linked(draft, "volcano", "volcanoes", book.volcanoes)
    _refresh_stations(draft)
    for group in draft.tables["groups"].rows:
        members = (member.partition(":")[::2] for member in items(group["members"]))
        heirs = (f"{kind}:{heir}" for kind, code in members for heir in draft.heirs.get((kind, code), [code]))
        group["members"] = "|".join(dict.fromkeys(heirs))
    kinds = [kind.value for kind in Kind]
    draft.tables["places"].rows = sorted(
        draft.places.values(), key=lambda row: (kinds.index(row["kind"]), row["code"])
    )
    draft.tables["municipalities"].rows = [draft.towns[code] for code in sorted(draft.towns)]
    return {name: table.text() for name, table in draft.tables.items()}


def try_out(package: Path, tables: dict[str, str]) -> None:
    """On a copy of the bot: tables that it cannot load would stop every alert."""
    with tempfile.TemporaryDirectory() as folder:
        data = shutil.copytree(package, Path(folder, "bot")) / "places" / "data"
        for name, text in tables.items():
            (data / f"{name}.tsv").write_text(text, encoding="utf-8")
        trial = subprocess.run([sys.executable, "-c", _LOAD], cwd=folder, capture_output=True, text=True)
    if trial.returncode:
        raise WorkbookError(f"the bot could not load the new tables ({trial.stderr.splitlines()[-1]})")


def _refresh_regions(draft: Draft) -> None:
    book = draft.book
    gone = draft.gone("region", draft.codes("region"), book.regions)
    moves = {key[1]: draft.heirs.pop(key) for key in list(draft.heirs) if key[0] == "region"}
    for entry in book.regions.values():
        if ("region", entry.code) in draft.places:
            draft.rename("region", entry)
            continue
        sources = [old for old, new in moves.items() if entry.code in new and ("region", old) in draft.before]
        place = draft.add("region", entry, sources)
        towns = [draft.places["city", code] for code, at in book.region_of_town.items() if at == entry.code]
        place |= {"prefectures": towns[0]["prefectures"], **middle(towns)}
    for old, new in moves.items():
        fresh = [code for code in new if old in gone or ("region", code) not in draft.before]
        draft.heirs["region", old] = sorted({*fresh, *({old} - set(gone))})
    for code in gone:
        draft.remove("region", code)
    for town in draft.towns.values():  # a subprefecture is in no sheet
        if town["region"] in gone:
            town["region"] = draft.heirs["region", town["region"]][0]


def _refresh_linked(draft: Draft, kind: str, column: str, entries: dict[str, Entry]) -> None:
    """Coasts or volcanoes. The workbook does not say which towns have them."""
    gone = draft.gone(kind, draft.codes(kind), entries)
    for entry in entries.values():
        if (kind, entry.code) in draft.places:
            draft.rename(kind, entry)
        elif sources := _forerunners(draft, kind, entry, entries):
            draft.add(kind, entry, sources)
            for town in draft.towns.values():
                if not set(sources).isdisjoint(items(town[column])):
                    add(town, column, entry.code)
            for code in sources:
                draft.heirs.setdefault((kind, code), [code] * (code not in gone)).append(entry.code)
        else:
            draft.notes.append(f"left out: {kind} {entry.code} {entry.name}; nothing says where it is")
    for code in gone:
        if (kind, code) in draft.heirs:
            draft.remove(kind, code)
            for town in draft.towns.values():
                town[column] = "|".join(c for c in items(town[column]) if c != code)
        else:  # without it, its towns would have no coast or volcano for a new one to be taken for
            draft.notes.append(
                f"kept: {draft.label(kind, code)}; JMA has dropped it, with no clear successor"
            )


def _forerunners(draft: Draft, kind: str, entry: Entry, entries: dict[str, Entry]) -> list[str]:
    if kind == "volcano":  # a crater is named for its volcano
        names = {row["name"]: code for (k, code), row in draft.before.items() if k == kind}
        code = names.get(entry.name) or names.get(entry.name.partition("（")[0])
        return [code] if code else []
    codes = sorted(could_be(Kind.COAST, entry.name, "", frozenset(entries)))
    prefectures = {p for code in codes for p in items(draft.before[kind, code]["prefectures"])}
    return codes if len(prefectures) <= _MOST_PREFECTURES else []


def _refresh_stations(draft: Draft) -> None:
    """Retired stations stay, for older telegrams."""
    table = draft.tables["stations"]
    stations = {row["code"]: row for row in table.rows}
    for row in table.rows:
        if ("city", row["city"]) not in draft.places and ("city", row["city"]) in draft.heirs:
            row["city"] = draft.heirs["city", row["city"]][0]
    if new := draft.book.town_of_station.keys() - stations.keys():
        draft.notes.append(f"new: {len(new)} stations, with no position")
    for code, town in draft.book.town_of_station.items():
        stations.setdefault(code, table.blank() | {"code": code})["city"] = town
    table.rows = [stations[code] for code in sorted(stations)]
