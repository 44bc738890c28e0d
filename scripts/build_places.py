"""Writes the tables in bot/places/data.

Usage: python scripts/build_places.py SOURCE [--out FOLDER]

From JMA's workbook of code tables it refreshes the present tables. From a folder of JMA's code tables, names
and outlines it builds them afresh.
"""

import argparse
import shutil
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
DATA = ROOT / "bot" / "places" / "data"
CREDIT = "# Source: Japan Meteorological Agency (processed). Built by scripts/build_places.py; see README.md."


def main() -> None:
    sys.path.insert(1, str(ROOT))  # this checkout's `bot`, whichever is installed
    from place_tables.draft import Draft
    from place_tables.refresh import refreshed, try_out
    from place_tables.workbook import WorkbookError, is_workbook, read_workbook

    parser = argparse.ArgumentParser(description="Refresh or build the tables of places.")
    parser.add_argument(
        "reference",
        nargs="?",
        type=Path,
        default=ROOT.parent / "shared" / "reference",
        help="JMA's workbook (.xls, .xlsx, or the .zip that holds it), or a reference folder",
    )
    parser.add_argument("--out", type=Path, default=DATA, help="where to write; by default, in place")
    arguments = parser.parse_args()
    source, out = arguments.reference, arguments.out
    draft = None
    try:
        if is_workbook(source):
            draft = Draft(DATA, read_workbook(source))
        tables = refreshed(draft) if draft else built(source)
        if draft:
            try_out(ROOT / "bot", tables)
    except WorkbookError as error:
        parser.exit(1, f"Nothing was changed: {error}\n")
    except FileNotFoundError as error:
        parser.exit(1, f"The reference folder lacks {error.filename}\n")
    out.mkdir(parents=True, exist_ok=True)
    for table in DATA.glob("*.tsv") if out.resolve() != DATA else ():
        shutil.copy(table, out)  # those that are not built here, such as groups.tsv
    for name, text in tables.items():
        (out / f"{name}.tsv").write_text(text, encoding="utf-8", newline="\n")
    if draft:
        print("\n".join(draft.notes) or "The tables already agree with the workbook.")


def built(folder: Path) -> dict[str, str]:
    from place_tables.reference import Reference
    from place_tables.rows import english_rows, municipality_rows, place_rows, station_rows

    reference = Reference(folder)
    tables = {
        "places": place_rows(reference),
        "municipalities": municipality_rows(reference),
        "stations": station_rows(reference),
        "english": english_rows(reference),
    }
    return {
        name: "\n".join([CREDIT, *("\t".join(row).rstrip("\t") for row in rows)]) + "\n"
        for name, rows in tables.items()
    }


if __name__ == "__main__":
    main()
