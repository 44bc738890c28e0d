"""Builds the tables in bot/places/data from JMA's code tables, names and outlines.

Usage: python scripts/build_places.py [REFERENCE] [--out FOLDER]
"""

import argparse
from pathlib import Path

from place_tables.reference import Reference
from place_tables.rows import english_rows, municipality_rows, place_rows, station_rows

ROOT = Path(__file__).resolve().parents[1]
CREDIT = "# Source: Japan Meteorological Agency (processed). Built by scripts/build_places.py; see README.md."


def main() -> None:
    parser = argparse.ArgumentParser(description="Build the tables of places.")
    parser.add_argument("reference", nargs="?", type=Path, default=ROOT.parent / "shared" / "reference")
    parser.add_argument("--out", type=Path, default=ROOT / "bot" / "places" / "data")
    arguments = parser.parse_args()
    try:
        reference = Reference(arguments.reference)
        tables = {
            "places": list(place_rows(reference)),
            "municipalities": list(municipality_rows(reference)),
            "stations": list(station_rows(reference)),
            "english": list(english_rows(reference)),
        }
    except FileNotFoundError as error:
        parser.exit(1, f"The reference folder lacks {error.filename}\n")
    arguments.out.mkdir(parents=True, exist_ok=True)
    for name, rows in tables.items():
        lines = [CREDIT, *("\t".join(row).rstrip("\t") for row in rows)]
        (arguments.out / f"{name}.tsv").write_text("\n".join(lines) + "\n", encoding="utf-8", newline="\n")


if __name__ == "__main__":
    main()
