"""Builds bot/places/data/names, a table of place names for each language. Run build_places.py first.

Usage: python scripts/build_names.py [REFERENCE] [--out FOLDER]
"""

import argparse
import csv
import json
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from place_names.composing import Composer, glossary
from place_names.english import plainer
from place_names.gauges import gauge_name, plain

from bot import places
from bot.languages import TABLE
from bot.places import Kind, Place
from bot.places.table import read

ROOT = Path(__file__).resolve().parents[1]
CREDIT = (
    "# Source: Japan Meteorological Agency (processed). Built by scripts/build_names.py; see ../README.md."
)
_NARROW_DIGITS = str.maketrans("０１２３４５６７８９", "0123456789")
_ENGLISH_WORDS = re.compile(r" (?:City|Town|Village|Ward|Subprefecture)\b")

Entry = tuple[str, str, str | None]  # the table, the code or Japanese name, and the name


class Sources:
    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self.jma = {table: self._json(f"names/{table}.json") for table in ("pref", "city", "epi")}
        self.abroad = [row[1] for row in self.rows("AreaEpicenterDetail")]
        self.seas = [row for row in self.rows("AreaMarineJ") if places.english("marine", row[0])]
        gauges = [(g["name"], g["kana"]) for g in self._json("points/PointTsunami.json")["items"].values()]
        gauges += [(row[1], row[2]) for row in self.rows("PointTsunami")]
        self.gauges = {plain(name): plain(kana) for name, kana in gauges if kana}
        areas = (feature["properties"] for feature in self._json("geo/AreaEpicenter.geojson")["features"])
        self.epicentre_kana = {plain(area["name"]): area["name_kana"] for area in areas}

    def rows(self, name: str) -> list[list[str]]:
        with (self._folder / "codes" / f"{name}.csv").open(encoding="utf-8", newline="") as file:
            return list(csv.reader(file))

    def _json(self, name: str) -> Any:
        return json.loads((self._folder / name).read_text(encoding="utf-8"))


def with_readings(sources: Sources) -> Iterator[Entry]:
    def read_as(name: str, kana: str | None) -> str | None:
        if not kana or not re.search("[一-鿿]", name):
            return None
        return f"{name}（{re.sub('[（）]+', ' ', kana).strip()}）"

    for kind in Kind:
        yield from ((kind.value, place.code, read_as(place.name, place.kana)) for place in places.every(kind))
    for code, entry in sources.jma["epi"].items():
        name = plain(entry["japanese"])
        yield "epicentre", code, read_as(name, sources.epicentre_kana.get(name))
    yield from (("marine", code, read_as(name, kana)) for code, name, kana, *_ in sources.seas)
    for name, kana in sources.gauges.items():
        yield "gauge", name, read_as(name, re.sub(r"\d+km.?", "", kana))


def in_english(sources: Sources) -> Iterator[Entry]:
    """What the other tables lack, or say stiffly."""
    for row in read("english"):
        if row["table"] == "epicentre" and plainer(row["english"]) != row["english"]:
            yield "epicentre", row["code"], plainer(row["english"])
    yield from _uncoded(sources, Composer("en", {"北海道": "Hokkaido"}))


def in_another(sources: Sources, language: str) -> Iterator[Entry]:
    def of_jma(table: str) -> dict[str, str]:
        return {code: _mend(entry[TABLE[language].names]) for code, entry in sources.jma[table].items()}

    by_name = {
        _mend(sources.jma[table][code]["japanese"]): name
        for table in ("epi", "pref")
        for code, name in of_jma(table).items()
    }
    # JMA's epicentres are its regions, and some of its coasts, with 地方 added.
    regions = {name.removesuffix("地方"): own for name, own in by_name.items() if "県" in name}
    composer = Composer(language, regions | by_name)
    cities = of_jma("city")
    for city in places.every(Kind.CITY):
        cities.setdefault(city.code, _city(city.name, city.english, composer))
    for code, _, *columns in sources.rows("AreaInformationCity"):
        if code not in cities and (english := places.english("city", code)):
            cities[code] = _city(columns[13] or columns[11], english, composer)

    yield from (("pref", code, name) for code, name in of_jma("pref").items())
    yield from (("city", code, name) for code, name in cities.items())
    yield from (("epicentre", code, name) for code, name in of_jma("epi").items())
    for place in (*places.every(Kind.REGION), *places.every(Kind.COAST)):
        yield place.kind.value, place.code, _required(composer, place.name)
    yield from (("volcano", place.code, _volcano(place, composer)) for place in places.every(Kind.VOLCANO))
    yield from (
        ("volcano", code, composer.name(name)) for code, name, *_ in sources.rows("PointVolcano")[-3:]
    )
    yield from (("marine", code, _required(composer, name)) for code, name, *_ in sources.seas)
    yield from _uncoded(sources, composer)


def _uncoded(sources: Sources, composer: Composer) -> Iterator[Entry]:
    yield from (("abroad", plain(name), _required(composer, name)) for name in sources.abroad)
    yield from (("gauge", name, gauge_name(name, kana, composer)) for name, kana in sources.gauges.items())


def _city(japanese: str, english: str, composer: Composer) -> str:
    ending = None if "," in english else re.search("(?:[市区町村]|支庁)$", japanese)
    latin = _ENGLISH_WORDS.sub("", english)
    return composer.reading(japanese, composer.form("{}" + ending[0], latin) if ending else latin)


def _volcano(volcano: Place, composer: Composer) -> str:
    """JMA's English is the Latin reading, but for a few with a word such as Seamount."""
    if re.search(r"Volcano|Seamount|Rocks|Area|Highland| and ", volcano.english):
        return _required(composer, volcano.name)
    return composer.reading(volcano.name, volcano.english)


def _required(composer: Composer, japanese: str) -> str:
    if not (name := composer.name(japanese)):
        raise LookupError(f"scripts/place_names/words.tsv lacks a part of {japanese}")
    return name[0].upper() + name[1:]


def _mend(name: str) -> str:
    return " ".join(name.replace("\u200b", "").split())


def tables(sources: Sources) -> Iterator[tuple[str, Iterator[Entry]]]:
    yield "ja-easy", with_readings(sources)
    volcanoes = (("volcano_abroad", row["ja"], row["en"]) for row in glossary("volcanoes_abroad"))
    yield "en", iter([*in_english(sources), *volcanoes])
    yield from ((language, in_another(sources, language)) for language, row in TABLE.items() if row.names)


def main() -> None:
    parser = argparse.ArgumentParser(description="Build the tables of names.")
    parser.add_argument("reference", nargs="?", type=Path, default=ROOT.parent / "shared" / "reference")
    parser.add_argument("--out", type=Path, default=ROOT / "bot" / "places" / "data" / "names")
    arguments = parser.parse_args()
    try:
        sources = Sources(arguments.reference)
    except FileNotFoundError as error:
        parser.exit(1, f"The reference folder lacks {error.filename}\n")
    arguments.out.mkdir(parents=True, exist_ok=True)
    for language, entries in tables(sources):
        rows = sorted(
            {
                f"{table}\t{key}\t{name}"
                for table, key, name in entries
                if name and (name != key or table != "gauge")
            }
        )
        text = "\n".join([CREDIT, "table\tkey\tname", *rows]).translate(_NARROW_DIGITS) + "\n"
        (arguments.out / f"{language}.tsv").write_text(text, encoding="utf-8", newline="\n")


if __name__ == "__main__":
    main()
