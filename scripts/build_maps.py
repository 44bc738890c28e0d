"""Builds the tables in bot/render/maps/data.

Usage: python -m scripts.build_maps [REFERENCE] [--out FOLDER]

No outline of JMA's is stored. A tsunami coast is the numbers of the corners where it begins and ends on
GSHHG's shores. A region is the land that is nearer to its stations than to any other region's, and the
prefecture borders follow from the regions.
"""

import argparse
import json
from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import combinations, groupby
from pathlib import Path
from random import Random

from shapely import (
    LineString,
    MultiPoint,
    Point,
    Polygon,
    STRtree,
    get_coordinates,
    get_parts,
    line_merge,
    make_valid,
    union_all,
    voronoi_polygons,
)
from shapely.geometry import shape
from shapely.geometry.base import BaseGeometry

from bot import places
from bot.places import Kind
from bot.places.table import read
from bot.render.maps import shores

ROOT = Path(__file__).resolve().parents[1]
CREDIT = (
    "# Source: Japan Meteorological Agency (processed). Built by scripts/build_maps.py; see docs/maps.md."
)

# Distances are in degrees.
SAME_SHORE = 0.06  # between GSHHG's shore and JMA's line
SAME_ISLET = 0.15  # GSHHG misplaces some remote islands by several km
OFFSHORE = 0.03  # how far a region reaches out to sea
TOLERANCE = 0.004
SETTLED = 1.2  # a coast is framed on its parts this near to a station
ISLET_CORNERS = 30
STEPS = 10  # from one corner to the next

Row = tuple[str, ...]


def islands() -> dict[str, list[tuple[float, float]]]:
    """Longitude first. The continent is left out."""
    rings = {name: ring for name, ring in shores.near_japan().items() if not ring.lake and ring.box[0] > 122}
    return {name: list(zip(r.longitudes, r.latitudes, strict=True)) for name, r in rings.items()}


def stations() -> dict[Point, str]:
    """The region of each."""
    found, nudge = {}, Random(0)  # stations lie on a grid of 0.01°, whose ties break the Voronoi diagram
    for row in read("stations"):
        if row["latitude"] and (region := places.region_of_city(row["city"])):
            x, y = (float(row[axis]) + nudge.uniform(-0.001, 0.001) for axis in ("longitude", "latitude"))
            found[Point(x, y)] = region
    return found


def cell(geometry: BaseGeometry) -> str:
    return " ".join(f"{y:.3f} {x:.3f}" for x, y in get_coordinates(geometry))


def coast_rows(reference: Path) -> Iterator[Row]:
    features = json.loads((reference / "geo/AreaTsunami_GIS_20240520_1.geojson").read_bytes())["features"]
    codes, pieces = [], []
    for feature in features:
        if feature["geometry"] and places.get(Kind.COAST, feature["properties"]["code"]):
            for part in get_parts(shape(feature["geometry"])):
                corners = get_coordinates(part)
                for start in range(0, len(corners) - 1, 8):
                    codes.append(feature["properties"]["code"])
                    pieces.append(LineString(corners[start : start + 9]))
    tree, settled = STRtree(pieces), STRtree(list(stations()))

    stretches = defaultdict(list)
    framed: dict[str, list[Point]] = defaultdict(list)
    for name, ring in islands().items():
        reach = SAME_ISLET if len(ring) < ISLET_CORNERS else SAME_SHORE
        # A straight shore has few corners, so a coast may end between two of them.
        steps = range((len(ring) - 1) * STEPS + 1)
        points = [Point(shores.near_japan()[name].position(step / STEPS)[::-1]) for step in steps]
        owners = [""] * len(points)
        for step, piece in tree.query_nearest(points, max_distance=reach, all_matches=False).T:
            owners[step] = codes[piece]
        first = 0
        for code, run in groupby(owners):
            end = first + len(list(run))
            if code:
                # One step more joins it to the next coast.
                last = end if end < len(points) and owners[end] else end - 1
                stretches[code].append(f"{name}:{first / STEPS:g}:{last / STEPS:g}")
                framed[code] += [p for p in points[first:end] if len(settled.query(p, "dwithin", SETTLED))]
            first = end
    for code in sorted(stretches):
        west, south, east, north = MultiPoint(framed[code]).bounds
        yield code, f"{south:.2f} {west:.2f} {north:.2f} {east:.2f}", " ".join(stretches[code])


def territories() -> dict[str, list[BaseGeometry]]:
    """Each island is shared out among its own stations, so that no region reaches across a strait."""
    lands = [make_valid(Polygon(ring)) for ring in islands().values() if len(ring) > 3]
    tree, regions = STRtree(lands), stations()
    residents = defaultdict(list)
    found: dict[str, list[BaseGeometry]] = defaultdict(list)
    for station, region in regions.items():
        nearest = tree.query_nearest(station, max_distance=SAME_SHORE)
        if len(nearest):
            residents[int(nearest[0])].append(station)
        else:
            found[region].append(station.buffer(OFFSHORE, 2))
    for index, points in residents.items():
        outline = lands[index].buffer(OFFSHORE).simplify(OFFSHORE * 0.7)
        if len({regions[point] for point in points}) == 1:
            found[regions[points[0]]].append(lands[index].buffer(OFFSHORE / 3).simplify(OFFSHORE / 4))
            continue
        cells = voronoi_polygons(MultiPoint(points), extend_to=outline, ordered=True)
        owned = defaultdict(list)
        for point, part in zip(points, get_parts(cells), strict=True):
            owned[regions[point]].append(part)
        for region, parts in owned.items():
            found[region].append(union_all(parts, grid_size=1e-6).intersection(outline, grid_size=1e-6))
    return found


def region_rows(regions: dict[str, list[BaseGeometry]]) -> Iterator[Row]:
    for code in sorted(regions):
        for part in get_parts(union_all(regions[code])):
            if isinstance(part, Polygon):
                yield code, cell(part.exterior.simplify(TOLERANCE))


def border_rows(regions: dict[str, list[BaseGeometry]]) -> Iterator[Row]:
    members: dict[str, list[BaseGeometry]] = defaultdict(list)
    for code, parts in regions.items():
        region = places.get(Kind.REGION, code)
        if prefecture := region and places.prefecture_of(region):
            members[prefecture.code] += parts
    edges = {code: union_all(parts, grid_size=1e-6).boundary for code, parts in members.items()}
    for one, other in combinations(sorted(edges), 2):
        shared = get_parts(edges[one].intersection(edges[other], grid_size=1e-6))
        if lines := [part for part in shared if isinstance(part, LineString) and part.length]:
            for line in get_parts(line_merge(union_all(lines))):
                yield f"{one}-{other}", cell(line.simplify(TOLERANCE))


def write(path: Path, header: Row, rows: Iterable[Row]) -> None:
    path.write_text("\n".join([CREDIT, *map("\t".join, [header, *rows]), ""]), encoding="utf-8")


def main() -> None:
    parser = argparse.ArgumentParser(description="Build the tables of coasts, regions and borders.")
    parser.add_argument("reference", nargs="?", type=Path, default=ROOT.parent / "shared/reference")
    parser.add_argument("--out", type=Path, default=ROOT / "bot/render/maps/data")
    arguments = parser.parse_args()
    if not (arguments.reference / "geo").is_dir():
        parser.error(f"{arguments.reference} has no folder geo")
    arguments.out.mkdir(parents=True, exist_ok=True)
    regions = territories()
    write(arguments.out / "coasts.tsv", ("code", "bounds", "stretches"), coast_rows(arguments.reference))
    write(arguments.out / "regions.tsv", ("code", "ring"), region_rows(regions))
    write(arguments.out / "borders.tsv", ("prefectures", "line"), border_rows(regions))


if __name__ == "__main__":
    main()
