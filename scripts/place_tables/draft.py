"""The tables while they are being refreshed, with a note of each change."""

from pathlib import Path
from statistics import fmean

from place_tables.present import Row, Table, add, items
from place_tables.workbook import Entry, Workbook, WorkbookError

_MOST_GONE = 0.1  # of a kind; a year takes a handful at most


class Draft:
    def __init__(self, folder: Path, book: Workbook) -> None:
        self.notes: list[str] = []
        self.book = book
        paths = (folder / f"{name}.tsv" for name in ("places", "municipalities", "stations", "groups"))
        self.tables = {path.stem: Table(path) for path in paths}
        self.places = {(row["kind"], row["code"]): row for row in self.tables["places"].rows}
        self.before = {key: dict(row) for key, row in self.places.items()}
        self.towns = {row["code"]: row for row in self.tables["municipalities"].rows}
        self.heirs: dict[tuple[str, str], list[str]] = {}  # of each place that has gone

    def codes(self, kind: str) -> set[str]:
        return {code for of_kind, code in self.places if of_kind == kind}

    def gone(self, kind: str, ours: set[str], theirs: dict[str, Entry]) -> list[str]:
        gone = sorted(ours - theirs.keys())
        if len(gone) > _MOST_GONE * len(ours):
            raise WorkbookError(
                f"the workbook lacks {len(gone)} of our {len(ours)} {kind} codes; is it whole?"
            )
        return gone

    def add(self, kind: str, entry: Entry, sources: list[str]) -> Row:
        rows = [self.before.get((kind, code)) or self.places[kind, code] for code in sources]
        place = self.tables["places"].blank() | {"kind": kind, **entry._asdict(), "english": entry.name}
        place |= middle(rows)
        add(place, "prefectures", *(code for row in rows for code in items(row["prefectures"])))
        if same := next((row for row in rows if row["name"] == entry.name), None):
            place |= {"english": same["english"], "other_names": same["other_names"]}
        self.places[kind, entry.code] = place
        names = "、".join(row["name"] for row in rows)
        self.notes.append(f"new: {kind} {entry.code} {entry.name}, taken to lie where these do: {names}")
        return place

    def rename(self, kind: str, entry: Entry) -> None:
        """The old name stays as another, so a config that uses it still holds."""
        place = self.places[kind, entry.code]
        if entry.name not in (place["name"], *items(place["other_names"])):
            self.notes.append(f"renamed: {self.label(kind, entry.code)} is now {entry.name}")
            add(place, "other_names", place["name"])
            place |= {"name": entry.name, "kana": entry.kana}

    def remove(self, kind: str, code: str) -> None:
        heirs = "、".join(self.places[kind, heir]["name"] for heir in self.heirs.get((kind, code), ()))
        self.notes.append(f"gone: {self.label(kind, code)}" + f", taken to be part of {heirs}" * bool(heirs))
        del self.places[kind, code]

    def label(self, kind: str, code: str) -> str:
        return f"{kind} {code} {self.before[kind, code]['name']}"


def middle(places: list[Row]) -> Row:
    axes = ("latitude", "longitude") if places else ()
    return {axis: f"{round(fmean(float(place[axis]) for place in places), 3):g}" for axis in axes}
