"""Builds the tables in bot/places/data from JMA's code tables, names and outlines.

Usage: python scripts/build_places.py [REFERENCE] [--out FOLDER]

The lists of exceptions below are model-labelled, from general knowledge of Japan.
"""

import argparse
import csv
import json
import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from shapely import MultiPoint, Point, get_parts, make_valid, prepare, union_all
from shapely.geometry import shape
from shapely.geometry.base import BaseGeometry
from shapely.ops import nearest_points

ROOT = Path(__file__).resolve().parents[1]
CREDIT = "# Source: Japan Meteorological Agency (processed). Built by scripts/build_places.py; see README.md."

# The outlines are coarse and a volcano's position is one summit, so a border needs this much room.
VOLCANO_BORDER_KM = 2.0
OFFSHORE_DEGREES = 0.05
SLIVER_SQUARE_DEGREES = 1e-6  # all that simplification left of Taiji
INLAND_DEGREES = 0.005  # stations are placed to 0.01°, so one on the shore may seem to be at sea

# Volcanoes far from any outline, by the municipality (or Tokyo's Hachijo branch) that they belong to.
REMOTE_VOLCANOES = {
    "1340000": ["323", "324", "325", "338"],
    "1342100": ["326", "327", "328", "330", "331", "339", "340", "341"],
    "4736100": ["601"],
    "4738100": ["602"],
}
HACHIJO_BRANCH, HACHIJO_TOWN = "1340000", "1340100"
# Most municipalities that are listed for storm surges alone are inland. These are on the sea, a lagoon
# or a tidal river mouth, or lie at sea level in a delta.
TIDAL = {"佐呂間町", "愛知津島市", "愛西市", "あま市", "蟹江町", "与謝野町", "大阪和泉市"}
TIDAL |= {"日吉津村", "安来市", "北島町", "藍住町", "大川市", "小城市"}
# Wards of the same sort, which that list leaves out because it goes by whole cities.
TIDAL_WARDS = {
    "380": ["浜松市浜名区"],
    "391": ["名古屋市熱田区", "名古屋市中川区", "名古屋市南区"],
    "510": ["大阪市福島区", "大阪市西区", "大阪市浪速区", "大阪市西成区", "大阪市淀川区"],
}
# Hamamatsu's wards until 2023, by the ward that took their stations.
FORMER_CODES = {
    "2213800": ["2213100", "2213200", "2213300", "2213400"],
    "2213900": ["2213500", "2213600"],
    "2214000": ["2213700"],
}
# Name, reading and English where JMA's would not tell a part from its city, or are missing.
RENAMED = {
    "4220201": ("佐世保市（宇久島を除く）", "させぼしうくじまをのぞく", "Sasebo City (except Ukujima)"),
    "4621501": (
        "薩摩川内市（甑島を除く）",
        "さつませんだいしこしきしまをのぞく",
        "Satsumasendai City (except Koshikishima)",
    ),
    "2213800": ("浜松市中央区", "はままつしちゅうおうく", "Chuo Ward, Hamamatsu"),
    "2213900": ("浜松市浜名区", "はままつしはまなく", "Hamana Ward, Hamamatsu"),
    "2214000": ("浜松市天竜区", "はままつしてんりゅうく", "Tenryu Ward, Hamamatsu"),
}
VOLCANO_NICKNAMES = {
    "112": ["昭和新山"],
    "212": ["ざおうざん"],
    "312": ["木曽御嶽山"],
    "315": ["大涌谷"],
    "317": ["三原山", "Miharayama"],
    "323": ["明神礁"],
    "325": ["鳥島", "Torishima"],
    "329": ["Iwo Jima"],
    "350": ["湯釜", "Yugama"],
    "502": ["久住山", "九重連山"],
    "504": ["普賢岳", "雲仙普賢岳", "Fugendake"],
    "552": ["えびの高原", "霧島硫黄山"],
}
SLIPS = {
    "\u200b": "",
    "Weatern": "Western",
    "Ooita": "Oita",
    "Koushin": "Koshin",
    "Amami- ": "Amami-",
    "Oki Syoto": "Oki Shoto",
    "Bungo Ohno": "Bungo-Ono",
    " · ": " and ",
    "Ward, Sakai City, Osaka": "Ward, Sakai",
    "Shiraishi Ward": "Shiroishi Ward",
    "Jyoto Ward": "Joto Ward",
    "Kokuramimami": "Kokuraminami",
    "Mikurashima": "Mikurajima",
    "Within Area of Tokyo Hachijo Branch Office": "Hachijo Subprefecture",
    "Mt. Kusatsu-Shirane(Mt. Shirane(Yugama Area))": "Kusatsu-Shiranesan (Shiranesan, Yugama Area)",
    "Mt. Kusatsu-Shirane(Mt. Motoshirane)": "Kusatsu-Shiranesan (Motoshiranesan)",
}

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
    for slip, meant in SLIPS.items():
        english = english.replace(slip, meant)
    return " ".join(english.split())


def degrees(point: Point | None) -> tuple[str, str]:
    return ("", "") if point is None else (f"{round(point.y, 3):g}", f"{round(point.x, 3):g}")


def listed(values: Iterable[str]) -> str:
    return "|".join(sorted(set(values)))


def mark(outline: BaseGeometry | None, stations: Sequence[Point]) -> Point:
    """A point on the main island. Outlines include lakes, so a station is preferred: it stands on land."""
    if outline is None or outline.area < SLIVER_SQUARE_DEGREES:
        return min(stations, key=MultiPoint(stations).centroid.distance)
    islands: list[BaseGeometry] = [part for part in get_parts(outline) if part.area]
    main = max(islands, key=lambda part: (sum(part.distance(s) < 0.02 for s in stations), part.area))
    inland = main.buffer(-INLAND_DEGREES)
    if candidates := [station for station in stations if inland.contains(station)]:
        return min(candidates, key=main.centroid.distance)
    return main.centroid if inland.contains(main.centroid) else main.representative_point()


class Reference:
    """The reference folder, and the rows that each of our tables takes from it."""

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

    def place_rows(self) -> Iterator[Row]:
        yield "kind", "code", "name", "kana", "english", "latitude", "longitude", "prefectures", "other_names"
        yield from self.prefecture_rows()
        yield from self.region_rows()
        for city in self.cities.values():
            if city.kana:  # the rest are islands that only volcano telegrams name
                position = degrees(mark(self.outlines.get(city.code), city.stations))
                names = city.name, city.kana, city.english
                yield "city", city.code, *names, *position, city.code[:2], listed(city.other_names)
        yield from self.coast_rows()
        yield from self.volcano_rows()

    def prefecture_rows(self) -> Iterator[Row]:
        english = self.english("pref.json")
        outlines = self.shapes("AreaInformationPrefectureEarthquake_GIS_20190125_01")
        for code, name in self.rows("codes/AreaInformationPrefectureEarthquake"):
            kana = next(r[16].removesuffix(r[3]) for r in self.city_rows if r[0][:2] == code and r[16])
            stations = [s for c in self.cities.values() if c.code[:2] == code for s in c.stations]
            position = degrees(mark(outlines[code], stations))
            yield "pref", code, name, kana, english[code].split()[0], *position, code, english[code]

    def region_rows(self) -> Iterator[Row]:
        english = self.english("AreaForecastLocalE")
        outlines = self.shapes("AreaForecastLocalE_GIS_20240520_01")
        for code, name, kana, prefecture in sorted({(*row[:3], row[3][:2]) for row in self.sheet}):
            stations = [s for city in self.cities.values() if city.region == code for s in city.stations]
            position = degrees(mark(outlines[code], stations))
            yield "region", code, name, kana, english[code], *position, prefecture, ""

    def coast_rows(self) -> Iterator[Row]:
        english = self.english("AreaTsunami")
        lines = self.shapes("AreaTsunami_GIS_20240520_01")
        shores = self.rows("derived/tsunami_area_prefectures")
        for code, name, kana, _ in self.rows("codes/AreaTsunami"):
            if prefectures := listed(row[2] for row in shores if row[0] == code):  # a grouping has none
                position = degrees(nearest_points(lines[code], lines[code].centroid)[0])
                yield "coast", code, name, kana, english[code], *position, prefectures, ""

    def volcano_rows(self) -> Iterator[Row]:
        english = self.english("PointVolcano")
        summits = {volcano["code"]: volcano.get("latlon") for volcano in self.json("names/volcano_list.json")}
        for code, name, kana, _ in self.rows("codes/PointVolcano"):
            if summit := summits[code]:  # 900 to 902 are not places
                position = degrees(Point(float(summit[1]), float(summit[0])))
                prefectures = listed(city[:2] for city, held in self.standing.items() if code in held)
                others = listed(VOLCANO_NICKNAMES.get(code, ()))
                yield "volcano", code, name, kana, english[code], *position, prefectures, others

    def municipality_rows(self) -> Iterator[Row]:
        yield "code", "whole", "region", "earthquake_codes", "coasts", "volcanoes", "marine_areas"
        coasts = defaultdict(list)
        for coast, _, code, name, _, _, _, basis in self.rows("derived/tsunami_area_cities")[1:]:
            if basis == "coast line" or name in TIDAL:
                coasts[code].append(coast)
        seas = {
            c: sea.buffer(OFFSHORE_DEGREES) for c, sea in self.shapes("AreaMarineAJ_GIS_20190125_01").items()
        }
        prepare(list(seas.values()))
        split = {city.whole for city in self.cities.values() if city.whole != city.code}
        for code, city in self.cities.items():
            if code in split:
                continue
            coasts[code] += [coast for coast, wards in TIDAL_WARDS.items() if city.name in wards]
            region = self.cities[HACHIJO_TOWN].region if code == HACHIJO_BRANCH else city.region
            quake_codes = [code, *FORMER_CODES.get(code, ())] if city.region else []
            land = union_all([self.outlines.get(code), *city.stations])
            marine = [sea for sea, water in seas.items() if coasts[code] and water.intersects(land)]
            links = quake_codes, coasts[code], self.standing.get(city.whole, ()), marine
            yield code, city.whole, region, *map(listed, links)

    def station_rows(self) -> Iterator[Row]:
        yield "code", "city", "latitude", "longitude"
        cities = {row[6]: row[3] for row in self.rows("codes/original-2024/sheet24")[1:] + self.sheet}
        for _, _, _, code, name, _ in self.rows("codes/AreaForecastLocalE_PointSeismicLgIntensity"):
            if code not in cities:
                cities[code] = next(row[3] for row in self.sheet if name.startswith(row[4]))
        for code, city in sorted(cities.items()):
            yield code, city, *degrees(self.positions.get(code))

    def english_rows(self) -> Iterator[Row]:
        """English for the codes that are not places of ours."""
        yield "table", "code", "english"
        coasts = {row[1] for row in self.coast_rows()}
        volcanoes = {row[1] for row in self.volcano_rows()}
        tables = {
            "city": {c: name for c, name in self.english("city.json").items() if c not in self.cities}
            | {code: city.english for code, city in self.cities.items() if not city.kana},
            "coast": {c: name for c, name in self.english("AreaTsunami").items() if c not in coasts},
            "volcano": {c: name for c, name in self.english("PointVolcano").items() if c not in volcanoes},
            "epicentre": self.english("epi.json"),
            "eew_area": self.english("AreaForecastLocalEEW"),
            "marine": self.english("AreaMarineJ"),
        }
        for table, names in tables.items():
            for code, name in sorted(names.items()):
                yield table, code, name


def main() -> None:
    parser = argparse.ArgumentParser(description="Build the tables of places.")
    parser.add_argument("reference", nargs="?", type=Path, default=ROOT.parent / "shared" / "reference")
    parser.add_argument("--out", type=Path, default=ROOT / "bot" / "places" / "data")
    arguments = parser.parse_args()
    try:
        reference = Reference(arguments.reference)
        tables = {
            "places": list(reference.place_rows()),
            "municipalities": list(reference.municipality_rows()),
            "stations": list(reference.station_rows()),
            "english": list(reference.english_rows()),
        }
    except FileNotFoundError as error:
        parser.exit(1, f"The reference folder lacks {error.filename}\n")
    arguments.out.mkdir(parents=True, exist_ok=True)
    for name, rows in tables.items():
        lines = [CREDIT, *("\t".join(row).rstrip("\t") for row in rows)]
        (arguments.out / f"{name}.tsv").write_text("\n".join(lines) + "\n", encoding="utf-8", newline="\n")


if __name__ == "__main__":
    main()
