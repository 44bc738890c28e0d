"""Reads the reference folder, and joins its tables of municipalities."""

import csv
import json
import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from shapely import Point, make_valid, union_all
from shapely.geometry import shape
from shapely.geometry.base import BaseGeometry

from place_tables.corrections import ENGLISH_SLIPS, REMOTE_VOLCANOES, RENAMED

# The outlines are coarse and a volcano's position is one summit, so a border needs this much room.
VOLCANO_BORDER_KM = 2.0

Row = Sequence[str]


@dataclass
class City:
    """A municipality of the earthquake tables, of the volcano tables, or of both."""

    code: str
    name: str
    kana: str
    english: str
    whole: str  # its code in volcano telegrams
    region: str  # empty for a city that the earthquake tables split, or do not have
    other_names: list[str]
    stations: list[Point] = field(default_factory=list)


def mend(english: str) -> str:
    for slip, meant in ENGLISH_SLIPS.items():
        english = english.replace(slip, meant)
    return " ".join(english.split())


class Reference:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.sheet = self.rows("codes/AreaForecastLocalE_AreaInformationCity_PointSeismicIntensity")
        self.city_rows = [row for row in self.rows("codes/AreaInformationCity") if row[13] or row[15]]
        self.positions = {
            station["code"]: Point(float(station["lon"]), float(station["lat"]))
            for station in self.json("points/intensity_stations.json")
        }
        self.outlines = self.shapes("AreaInformationCity_volcano_GIS_20240229_01")
        self.outlines |= self.shapes("AreaInformationCity_quake_GIS_20240229_01")
        self.cities = {city.code: city for city in self.read_cities()}
        for row in self.sheet:
            if row[6] in self.positions:
                for code in {row[3], self.cities[row[3]].whole}:
                    self.cities[code].stations.append(self.positions[row[6]])
        # The volcanoes that stand in each municipality.
        self.standing = {code: list(volcanoes) for code, volcanoes in REMOTE_VOLCANOES.items()}
        for volcano, _, code, _, _, km in self.rows("derived/volcano_nearby_cities")[1:]:
            if float(km) <= VOLCANO_BORDER_KM:
                self.standing.setdefault(code, []).append(volcano)

    def rows(self, name: str) -> list[list[str]]:
        with (self.folder / f"{name}.csv").open(encoding="utf-8", newline="") as file:
            return list(csv.reader(file))

    def json(self, name: str) -> Any:
        return json.loads((self.folder / name).read_text(encoding="utf-8"))

    def english(self, name: str) -> dict[str, str]:
        if name.endswith(".json"):
            return {code: mend(entry["english"]) for code, entry in self.json(f"names/{name}").items()}
        return {row[0]: mend(row[2]) for row in self.rows(f"names/en/{name}")[1:]}

    def shapes(self, name: str) -> dict[str, BaseGeometry]:
        pieces = defaultdict(list)
        for feature in self.json(f"geo/{name}.geojson")["features"]:
            if feature["geometry"]:
                code = feature["properties"].get("regioncode") or feature["properties"].get("code")
                pieces[code].append(make_valid(shape(feature["geometry"])))
        return {code: union_all(parts) for code, parts in pieces.items()}

    def read_cities(self) -> Iterator[City]:
        regions = {row[3]: row[0] for row in self.sheet}
        quake_english = self.english("city.json")
        plain = {c: name.split(",")[0] for c, name in self.english("AreaInformationCity_volcano").items()}
        namesakes = Counter((code[:2], name) for code, name in plain.items())
        whole: Row = ()
        for row in sorted(self.city_rows):
            code, quake_name, quake_kana = row[0], row[13], row[14]
            if row[15]:  # a whole municipality; its wards and parts have the codes that follow
                whole, name, kana = row, row[2] or row[15], row[3]
                english = quake_english[code] if namesakes[code[:2], plain[code]] > 1 else plain[code]
            elif code in RENAMED:
                name, kana, english = RENAMED[code]
            else:
                name = whole[2] + re.sub(f"^.*?{whole[2][:-1]}市?", "", quake_name)
                reading = whole[3] if whole[2] in quake_name else whole[3][:-1]
                kana = whole[3] + quake_kana.split(reading, 1)[1]
                english = quake_english[code]
            others = {quake_name, quake_kana} - {"", name, kana, whole[2], whole[3]}
            yield City(code, name, kana, english, whole[0], regions.get(code, ""), sorted(others))
