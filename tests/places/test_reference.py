"""Our tables against JMA's own."""

import csv
import json
import subprocess
import sys

import pytest
from shapely import Point, make_valid
from shapely.geometry import shape

from bot.places import Kind, coverage, english, every, find_area, get, region_of_city, station_city
from tests.process import ROOT
from tests.shared import shared


def rows(name):
    return list(csv.reader(shared(f"reference/{name}.csv").read_text(encoding="utf-8").splitlines()))


def build(reference, out):
    command = [sys.executable, ROOT / "scripts/build_places.py", reference, "--out", out]
    return subprocess.run(command, capture_output=True, text=True)


def test_the_committed_tables_are_what_the_script_builds(tmp_path):
    assert build(shared("reference"), tmp_path).returncode == 0
    built = {path.name: path.read_bytes() for path in tmp_path.iterdir()}
    assert built == {path.name: path.read_bytes() for path in (ROOT / "bot/places/data").glob("*.tsv")}


def test_the_script_names_what_it_lacks(tmp_path):
    result = build(tmp_path, tmp_path / "out")
    assert result.returncode == 1
    assert result.stderr.startswith(f"The reference folder lacks {tmp_path}")


def test_every_station_and_municipality_is_where_sheet_24_has_it():
    current = rows("codes/AreaForecastLocalE_AreaInformationCity_PointSeismicIntensity")
    for region, _, _, city, _, _, station, _, _ in current:
        assert (region_of_city(city), station_city(station)) == (region, city)
    for row in rows("codes/original-2024/sheet24")[1:]:
        assert station_city(row[6])
    for region, _, _, station, _, _ in rows("codes/AreaForecastLocalE_PointSeismicLgIntensity"):
        assert region_of_city(station_city(station)) == region


def test_every_name_in_the_earthquake_table_finds_a_place_that_covers_it():
    for row in rows("codes/AreaInformationCity"):
        if row[13]:
            assert row[0] in coverage(find_area(row[13])).cities


def test_every_volcano_municipality_is_in_its_prefecture():
    for row in rows("codes/AreaInformationCity"):
        if row[15]:
            assert row[0] in coverage(get(Kind.PREFECTURE, row[0][:2])).volcano_cities


def test_prefectures_have_the_coasts_of_the_tsunami_table():
    ours = {(coast, p.code) for p in every(Kind.PREFECTURE) for coast in coverage(p).coasts}
    assert ours == {(row[0], row[2]) for row in rows("derived/tsunami_area_prefectures")[1:]}


@pytest.mark.parametrize(
    ("table", "source"),
    [
        ("epicentre", "AreaEpicenter"),
        ("coast", "AreaTsunami"),
        ("volcano", "PointVolcano"),
        ("eew_area", "AreaForecastLocalEEW"),
    ],
)
def test_every_code_has_clean_english(table, source):
    for code, *_ in rows(f"codes/{source}"):
        name = english(table, code)
        assert name.isascii()
        assert name == " ".join(name.split())


@pytest.mark.parametrize(
    ("kind", "source", "field"),
    [
        (Kind.REGION, "AreaForecastLocalE_GIS_20240520_01", "code"),
        (Kind.CITY, "AreaInformationCity_quake_GIS_20240229_01", "regioncode"),
    ],
)
def test_positions_lie_inside_the_outlines(kind, source, field):
    features = json.loads(shared(f"reference/geo/{source}.geojson").read_bytes())["features"]
    outlined, inside = set(), set()
    for feature in features:
        if feature["geometry"] and (place := get(kind, feature["properties"][field])):
            outline = make_valid(shape(feature["geometry"]))
            if outline.area < 1e-6:  # simplified away
                continue
            outlined.add(place)
            if outline.contains(Point(place.longitude, place.latitude)):
                inside.add(place)
    assert inside == outlined
    assert len(outlined) >= len(every(kind)) - 31  # whole cities, and small islands
    assert all(place.latitude and place.longitude for place in every(kind))
