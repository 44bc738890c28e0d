"""The rows of each of our tables, the header first."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from shapely import MultiPoint, Point, get_parts, prepare, union_all
from shapely.geometry.base import BaseGeometry
from shapely.ops import nearest_points

from place_tables.corrections import (
    FORMER_CODES,
    HACHIJO_BRANCH,
    HACHIJO_TOWN,
    TIDAL,
    TIDAL_WARDS,
    VOLCANO_NICKNAMES,
)
from place_tables.reference import Reference, Row

OFFSHORE_DEGREES = 0.05
SLIVER_SQUARE_DEGREES = 1e-6  # all that simplification left of Taiji
INLAND_DEGREES = 0.005  # stations are placed to 0.01°, so one on the shore may seem to be at sea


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


def place_rows(reference: Reference) -> Iterator[Row]:
    yield "kind", "code", "name", "kana", "english", "latitude", "longitude", "prefectures", "other_names"
    yield from prefecture_rows(reference)
    yield from region_rows(reference)
    for city in reference.cities.values():
        if city.kana:  # the rest are islands that only volcano telegrams name
            position = degrees(mark(reference.outlines.get(city.code), city.stations))
            names = city.name, city.kana, city.english
            yield "city", city.code, *names, *position, city.code[:2], listed(city.other_names)
    yield from coast_rows(reference)
    yield from volcano_rows(reference)


def prefecture_rows(reference: Reference) -> Iterator[Row]:
    english = reference.english("pref.json")
    outlines = reference.shapes("AreaInformationPrefectureEarthquake_GIS_20190125_01")
    for code, name in reference.rows("codes/AreaInformationPrefectureEarthquake"):
        kana = next(r[16].removesuffix(r[3]) for r in reference.city_rows if r[0][:2] == code and r[16])
        stations = [s for c in reference.cities.values() if c.code[:2] == code for s in c.stations]
        position = degrees(mark(outlines[code], stations))
        yield "pref", code, name, kana, english[code].split()[0], *position, code, english[code]


def region_rows(reference: Reference) -> Iterator[Row]:
    english = reference.english("AreaForecastLocalE")
    outlines = reference.shapes("AreaForecastLocalE_GIS_20240520_01")
    for code, name, kana, prefecture in sorted({(*row[:3], row[3][:2]) for row in reference.sheet}):
        stations = [s for city in reference.cities.values() if city.region == code for s in city.stations]
        position = degrees(mark(outlines[code], stations))
        yield "region", code, name, kana, english[code], *position, prefecture, ""


def coast_rows(reference: Reference) -> Iterator[Row]:
    english = reference.english("AreaTsunami")
    lines = reference.shapes("AreaTsunami_GIS_20240520_01")
    shores = reference.rows("derived/tsunami_area_prefectures")
    for code, name, kana, _ in reference.rows("codes/AreaTsunami"):
        if prefectures := listed(row[2] for row in shores if row[0] == code):  # a grouping has none
            position = degrees(nearest_points(lines[code], lines[code].centroid)[0])
            yield "coast", code, name, kana, english[code], *position, prefectures, ""


def volcano_rows(reference: Reference) -> Iterator[Row]:
    english = reference.english("PointVolcano")
    summits = {
        volcano["code"]: volcano.get("latlon") for volcano in reference.json("names/volcano_list.json")
    }
    for code, name, kana, _ in reference.rows("codes/PointVolcano"):
        if summit := summits[code]:  # 900 to 902 are not places
            position = degrees(Point(float(summit[1]), float(summit[0])))
            prefectures = listed(city[:2] for city, held in reference.standing.items() if code in held)
            others = listed(VOLCANO_NICKNAMES.get(code, ()))
            yield "volcano", code, name, kana, english[code], *position, prefectures, others


def municipality_rows(reference: Reference) -> Iterator[Row]:
    yield "code", "whole", "region", "earthquake_codes", "coasts", "volcanoes", "marine_areas"
    coasts = defaultdict(list)
    for coast, _, code, name, _, _, _, basis in reference.rows("derived/tsunami_area_cities")[1:]:
        if basis == "coast line" or name in TIDAL:
            coasts[code].append(coast)
    seas = {
        c: sea.buffer(OFFSHORE_DEGREES) for c, sea in reference.shapes("AreaMarineAJ_GIS_20190125_01").items()
    }
    prepare(list(seas.values()))
    split = {city.whole for city in reference.cities.values() if city.whole != city.code}
    for code, city in reference.cities.items():
        if code in split:
            continue
        coasts[code] += [coast for coast, wards in TIDAL_WARDS.items() if city.name in wards]
        region = reference.cities[HACHIJO_TOWN].region if code == HACHIJO_BRANCH else city.region
        quake_codes = [code, *FORMER_CODES.get(code, ())] if city.region else []
        land = union_all([reference.outlines.get(code), *city.stations])
        marine = [sea for sea, water in seas.items() if coasts[code] and water.intersects(land)]
        links = quake_codes, coasts[code], reference.standing.get(city.whole, ()), marine
        yield code, city.whole, region, *map(listed, links)


def station_rows(reference: Reference) -> Iterator[Row]:
    yield "code", "city", "latitude", "longitude"
    cities = {row[6]: row[3] for row in reference.rows("codes/original-2024/sheet24")[1:] + reference.sheet}
    for _, _, _, code, name, _ in reference.rows("codes/AreaForecastLocalE_PointSeismicLgIntensity"):
        if code not in cities:
            cities[code] = next(row[3] for row in reference.sheet if name.startswith(row[4]))
    for code, city in sorted(cities.items()):
        yield code, city, *degrees(reference.positions.get(code))


def english_rows(reference: Reference) -> Iterator[Row]:
    """English for the codes that are not places of ours."""
    yield "table", "code", "english"
    coasts = {row[1] for row in coast_rows(reference)}
    volcanoes = {row[1] for row in volcano_rows(reference)}
    tables = {
        "city": {c: name for c, name in reference.english("city.json").items() if c not in reference.cities}
        | {code: city.english for code, city in reference.cities.items() if not city.kana},
        "coast": {c: name for c, name in reference.english("AreaTsunami").items() if c not in coasts},
        "volcano": {c: name for c, name in reference.english("PointVolcano").items() if c not in volcanoes},
        "epicentre": reference.english("epi.json"),
        "eew_area": reference.english("AreaForecastLocalEEW"),
        "marine": reference.english("AreaMarineJ"),
    }
    for table, names in tables.items():
        for code, name in sorted(names.items()):
            yield table, code, name
