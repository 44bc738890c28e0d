"""The tables in data/, each read when it is first needed."""

import csv
from collections.abc import Iterator, Sequence
from functools import cache
from importlib.resources import files
from typing import Literal, NamedTuple

from bot.places.place import Kind, Place

Table = Literal["pref", "region", "city", "coast", "volcano", "epicentre", "eew_area", "marine"]
Position = tuple[float, float]


class _Entry(NamedTuple):
    place: Place
    prefectures: list[str]
    other_names: list[str]


def read(name: str) -> Iterator[dict[str, str]]:
    _credit, *lines = (files(__package__) / "data" / f"{name}.tsv").read_text(encoding="utf-8").splitlines()
    return csv.DictReader(lines, delimiter="\t", quoting=csv.QUOTE_NONE, restval="")


def items(cell: str) -> list[str]:
    return cell.split("|") if cell else []


def _position(row: dict[str, str]) -> Position | None:
    return (float(row["latitude"]), float(row["longitude"])) if row["latitude"] else None


@cache
def _entries() -> dict[tuple[str, str], _Entry]:
    entries = {}
    for row in read("places"):
        position = _position(row) or (None, None)
        place = Place(Kind(row["kind"]), row["code"], row["name"], row["kana"], row["english"], *position)
        entries[row["kind"], place.code] = _Entry(place, items(row["prefectures"]), items(row["other_names"]))
    return entries


@cache
def _stations() -> dict[str, tuple[str, Position | None]]:
    return {row["code"]: (row["city"], _position(row)) for row in read("stations")}


@cache
def _english() -> dict[tuple[str, str], str]:
    names = {key: entry.place.english for key, entry in _entries().items()}
    return names | {(row["table"], row["code"]): row["english"] for row in read("english")}


@cache
def _regions_by_name() -> dict[str, Place]:
    return {region.name: region for region in every(Kind.REGION)}


def get(kind: Kind, code: str) -> Place | None:
    entry = _entries().get((kind, code))
    return entry.place if entry else None


@cache
def every(kind: Kind) -> Sequence[Place]:
    """In order of code, which runs from north to south."""
    return tuple(entry.place for entry in _entries().values() if entry.place.kind == kind)


def prefectures_of(place: Place) -> list[Place]:
    entries = _entries()
    return [entries[Kind.PREFECTURE, code].place for code in entries[place.kind, place.code].prefectures]


def prefecture_of(place: Place) -> Place | None:
    """None for a coast or a volcano that several prefectures share."""
    prefectures = prefectures_of(place)
    return prefectures[0] if len(prefectures) == 1 else None


def other_names(place: Place) -> Sequence[str]:
    return _entries()[place.kind, place.code].other_names


def english(table: Table, code: str) -> str | None:
    return _english().get((table, code))


def region_named(name: str) -> Place | None:
    """The earthquake region with exactly this name, as JMA writes it."""
    return _regions_by_name().get(name)


def station_city(code: str) -> str | None:
    return _stations().get(code, (None, None))[0]


def station_position(code: str) -> Position | None:
    """Latitude and longitude, to about 0.01°."""
    return _stations().get(code, (None, None))[1]
