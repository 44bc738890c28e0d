"""Reads JMA's workbook of code tables (地震火山関連コード表), as it is published."""

import re
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass
from io import BytesIO
from pathlib import Path
from typing import NamedTuple

from python_calamine import CalamineError, CalamineWorkbook

SUFFIXES = (".xls", ".xlsx")


class WorkbookError(Exception):
    """The text names the cause in one line."""


class Entry(NamedTuple):
    code: str
    name: str
    kana: str


@dataclass(frozen=True)
class Workbook:
    prefectures: dict[str, Entry]
    regions: dict[str, Entry]
    towns: dict[str, Entry]  # as earthquake telegrams have them: a large city is its wards
    coasts: dict[str, Entry]
    volcanoes: dict[str, Entry]
    region_of_town: dict[str, str]
    town_of_station: dict[str, str]


def is_workbook(path: Path) -> bool:
    """Or an archive or a folder that should hold one."""
    return not path.is_dir() or any(file.suffix.lower() in SUFFIXES for file in path.iterdir())


def read_workbook(path: Path) -> Workbook:
    try:
        books = [CalamineWorkbook.from_filelike(BytesIO(raw)) for raw in _files(path)]
        book = next((b for b in books if "24" in map(str.strip, b.sheet_names)), None)
        if book is None:
            raise WorkbookError(f"{path} has no sheet 24, so is not JMA's 地震火山関連コード表")
        return _read(book)
    except OSError as error:
        raise WorkbookError(f"{path} cannot be read: {error.strerror}") from None
    except (CalamineError, zipfile.BadZipFile) as error:
        raise WorkbookError(f"{path} is not an Excel workbook: {error}") from None


def _files(path: Path) -> Iterator[bytes]:
    if path.is_dir():
        yield from (file.read_bytes() for file in sorted(path.iterdir()) if file.suffix.lower() in SUFFIXES)
    elif path.suffix.lower() == ".zip":
        with zipfile.ZipFile(path) as archive:
            yield from (archive.read(name) for name in archive.namelist() if name.lower().endswith(SUFFIXES))
    else:
        yield path.read_bytes()


def _read(book: CalamineWorkbook) -> Workbook:
    stations = _rows(book, "24", {0: 3, 3: 7, 6: 7}, 9)
    towns = {row[3]: Entry(*row[3:6]) for row in stations}
    town_of_station = {}
    for row in _rows(book, "26", {0: 3, 3: 7}, 6):  # long-period stations are named for their towns
        if town := next((town for town in towns.values() if row[4].startswith(town.name)), None):
            town_of_station[row[3]] = town.code
    coasts = (row for row in _rows(book, "31", {0: 3}, 4) if "構成する" not in row[3])  # or it is a grouping
    return Workbook(
        prefectures={row[0]: Entry(row[0], row[1], "") for row in _rows(book, "23", {0: 2}, 2)},
        regions={row[0]: Entry(*row[:3]) for row in stations},
        towns=towns,
        coasts={row[0]: Entry(*row[:3]) for row in coasts},
        volcanoes={row[0]: Entry(*row[:3]) for row in _rows(book, "82", {0: 3}, 3) if row[0] < "900"},
        region_of_town={row[3]: row[0] for row in stations},
        town_of_station=town_of_station | {row[6]: row[3] for row in stations},
    )


def _rows(book: CalamineWorkbook, sheet: str, digits: dict[int, int], width: int) -> list[list[str]]:
    """Those under the heading. `digits` gives the columns of codes, which Excel may hold as numbers."""
    name = next((name for name in book.sheet_names if name.strip() == sheet), None)
    if name is None:
        raise WorkbookError(f"the workbook has no sheet {sheet}")
    cells = book.get_sheet_by_name(name).to_python(skip_empty_area=False)
    rows = [[*map(_text, row), *[""] * width][:width] for row in cells]
    heading = next((n for n, row in enumerate(rows) if all(row[c] == "Code" for c in digits)), None)
    if heading is None:
        raise WorkbookError(f"sheet {sheet} has no heading with Code in its usual columns")
    found = []
    for number, row in enumerate(rows[heading + 1 :], heading + 2):
        if not any(row[1:]):  # an empty row, or a footnote
            continue
        for column, length in digits.items():
            if not (re.fullmatch(f"[0-9]{{1,{length}}}", row[column]) and row[column + 1]):
                raise WorkbookError(f"sheet {sheet}, row {number}: {row[column]!r} is not a code with a name")
            row[column] = row[column].zfill(length)
        found.append(row)
    return found


def _text(cell: object) -> str:
    """With nothing that would break a row or a list of our tables."""
    return re.sub(r"[\s|]", "", f"{cell:.0f}" if isinstance(cell, float) else str(cell))
