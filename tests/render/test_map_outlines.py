"""Our coasts, regions and borders, against JMA's own lines."""

import json
import subprocess
import sys

from shapely import LineString, Point, Polygon, STRtree, get_coordinates, get_parts, make_valid, union_all
from shapely.geometry import shape

from bot import places
from bot.places import Kind
from bot.render.maps import outlines
from tests.process import ROOT
from tests.shared import shared


def official(name):
    features = json.loads(shared(f"reference/geo/{name}.geojson").read_bytes())["features"]
    return {f["properties"]["code"]: make_valid(shape(f["geometry"])) for f in features if f["geometry"]}


def flipped(line):
    return [(longitude, latitude) for latitude, longitude in line]


def share_near(corners, geometries, degrees):
    points = [Point(corner) for corner in corners]
    return len(set(STRtree(geometries).query(points, "dwithin", degrees)[0])) / len(points)


def test_every_coast_and_region_can_be_drawn():
    assert [c.code for c in places.every(Kind.COAST) if not outlines.coast_lines(c.code)] == []
    assert [r.code for r in places.every(Kind.REGION) if not outlines.region_rings(r.code)] == []


def test_each_coast_follows_jmas_line_and_no_other():
    theirs = official("AreaTsunami_GIS_20240520_01")
    for coast in places.every(Kind.COAST):
        lines = [flipped(line) for line in outlines.coast_lines(coast.code)]
        ours = [LineString([*line, line[-1]]) for line in lines]
        reach = 0.09 if coast.name == "大阪府" else 0.06  # GSHHG lacks the island of Kansai Airport
        assert share_near(get_coordinates(theirs[coast.code]), ours, reach) == 1, coast.name
        # Less is asked this way round, as JMA's simplified file lacks small islands.
        corners = [corner for line in lines for corner in line]
        assert share_near(corners, get_parts(theirs[coast.code]), 0.15) > 0.7, coast.name


def test_each_region_covers_most_of_jmas():
    theirs = official("AreaForecastLocalE_GIS_20240520_01")
    for region in places.every(Kind.REGION):
        ours = union_all([make_valid(Polygon(flipped(ring))) for ring in outlines.region_rings(region.code)])
        assert ours.intersection(theirs[region.code]).area > 0.5 * theirs[region.code].area, region.name


def test_borders_run_near_the_real_ones():
    prefectures = official("AreaInformationPrefectureEarthquake_GIS_20190125_01").values()
    edges = [part.boundary for prefecture in prefectures for part in get_parts(prefecture)]
    corners = [corner for line in outlines.borders() for corner in flipped(line)]
    assert share_near(corners, edges, 0.05) > 0.9


def test_the_coasts_are_what_the_script_builds_from_the_installed_shores(tmp_path):
    command = [sys.executable, "-m", "scripts.build_maps", shared("reference"), "--out", tmp_path]
    subprocess.run(command, cwd=ROOT, check=True)
    assert (tmp_path / "coasts.tsv").read_bytes() == (ROOT / "bot/render/maps/data/coasts.tsv").read_bytes()
