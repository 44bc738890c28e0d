"""The flat layers of a map: sea, land, borders, and whatever colours an area or a coast."""

from collections.abc import Iterable, Iterator
from itertools import groupby, pairwise
from typing import NamedTuple

from PIL import Image, ImageChops, ImageDraw

from bot.render.maps import colours, outlines, shores
from bot.render.maps.frame import HEIGHT, WIDTH, Frame, Point
from bot.render.maps.scene import Area, Position, Scene, Symbol, Zone
from bot.render.maps.sprites import line_width

_ZOOM = 2  # Pillow does not smooth shapes, so they are drawn large and reduced
_ROUNDED_UNDER_KM = 450
_BORDERS_KM = (160, 2600)  # nearer than this they are too rough, and farther they are clutter
_ISLET_PIXELS = 9
_ZONE_OPACITY = 150


class Ground(NamedTuple):
    """A map's background image, with its masks."""

    image: Image.Image
    land: Image.Image  # a mask
    taken: Image.Image  # a mask of what nothing may cover


class _Stencil:
    def __init__(self) -> None:
        self._image = Image.new("L", (WIDTH * _ZOOM, HEIGHT * _ZOOM))
        self._pen = ImageDraw.Draw(self._image)

    def fill(self, points: list[Point], value: int = 255) -> None:
        if len(points) > 2:
            self._pen.polygon(_zoomed(points), value)

    def trace(self, points: list[Point], width: float) -> None:
        zoomed, pixels = _zoomed(points), round(width * _ZOOM)
        self._pen.line(zoomed, 255, pixels)
        if width > 2:  # round joints and ends
            for point in zoomed:
                self._pen.circle(point, (pixels - 1) / 2, 255)

    def mask(self) -> Image.Image:
        return self._image.reduce(_ZOOM)


def _zoomed(points: list[Point]) -> list[Point]:
    return [(x * _ZOOM, y * _ZOOM) for x, y in points]


def shows_borders(frame: Frame) -> bool:
    return _BORDERS_KM[0] <= frame.km <= _BORDERS_KM[1]


def draw_ground(scene: Scene, frame: Frame) -> Ground:
    image, taken = Image.new("RGB", (WIDTH, HEIGHT), colours.SEA), Image.new("L", (WIDTH, HEIGHT))
    land, shore = _land(frame)
    image.paste(colours.LAND, mask=land)
    for symbol, areas in _by_symbol(scene.regions):
        image.paste(symbol.colour, mask=_regions(areas, frame, land))
    if shows_borders(frame):
        stencil = _Stencil()
        for line in outlines.borders():
            if any(map(frame.shows, line[::4])):
                stencil.trace([frame.point(at) for at in line], 1.5 if frame.km < 1200 else 1)
        image.paste(colours.BORDER, mask=ImageChops.multiply(stencil.mask(), land))
    image.paste(colours.SHORE, mask=shore)
    _draw_zones(image, scene.zones, frame)
    for symbol, areas in _by_symbol(scene.coasts):
        lines = [_path(line, frame) for area in areas for line in outlines.coast_lines(area.code)]
        width = line_width(symbol) * (1 if frame.km < 1800 else 0.75)
        casing = _strokes(lines, width + 3)
        image.paste(colours.SEA, mask=casing)
        image.paste(symbol.colour, mask=_strokes(lines, width))
        taken.paste(255, mask=casing)
    return Ground(image, land, taken)


def _by_symbol(areas: Iterable[Area]) -> Iterator[tuple[Symbol, Iterator[Area]]]:
    return groupby(sorted(areas, key=lambda area: area.symbol.rank), key=lambda area: area.symbol)


def _land(frame: Frame) -> tuple[Image.Image, Image.Image]:
    land, shore = _Stencil(), _Stencil()
    for lake, corners in shores.in_view(frame):
        points = _rounded([*corners, *corners[:2]])[1:-1] if frame.km < _ROUNDED_UNDER_KM else corners
        land.fill(points, 0 if lake else 255)
        shore.trace(points, 1 if frame.km < 5000 else 0.5)
    return land.mask(), shore.mask()


def _rounded(points: list[Point]) -> list[Point]:
    """Cuts each corner a little, as the shores are too coarse for a close view."""
    cut = [
        (x0 + (x1 - x0) * part, y0 + (y1 - y0) * part)
        for (x0, y0), (x1, y1) in pairwise(points)
        for part in (0.2, 0.8)
    ]
    return [points[0], *cut, points[-1]]


def _path(line: Iterable[Position], frame: Frame) -> list[Point]:
    """Without the corners that are too close together to tell apart."""
    first, *rest = map(frame.point, line)
    points = [first]
    for x, y in rest:
        if abs(x - points[-1][0]) + abs(y - points[-1][1]) > 2:
            points.append((x, y))
    return points + rest[-1:]


def _strokes(lines: list[list[Point]], width: float) -> Image.Image:
    stencil = _Stencil()
    for line in lines:
        stencil.trace(line, width)
    return stencil.mask()


def _regions(areas: Iterable[Area], frame: Frame, land: Image.Image) -> Image.Image:
    stencil, islets = _Stencil(), _Stencil()
    for area in areas:
        rings = [[frame.point(at) for at in ring] for ring in outlines.region_rings(area.code)]
        for ring in rings:
            stencil.fill(ring)
            stencil.trace(ring, 1)  # leaves no seam between neighbours
        boxes = [(min(xs), min(ys), max(xs), max(ys)) for xs, ys in (zip(*r, strict=True) for r in rings)]
        # A region of small islands alone would not be seen.
        if all(max(right - left, low - high) < 3 * _ISLET_PIXELS for left, high, right, low in boxes):
            for left, high, right, low in boxes:
                islets.trace([((left + right) / 2, (high + low) / 2)] * 2, 2 * _ISLET_PIXELS)
    return ImageChops.lighter(ImageChops.multiply(stencil.mask(), land), islets.mask())


def _draw_zones(image: Image.Image, zones: tuple[Zone, ...], frame: Frame) -> None:
    base = image.copy() if zones else image
    for symbol, same in groupby(sorted(zones, key=lambda z: z.symbol.rank), key=lambda z: z.symbol):
        inside, edge = _Stencil(), _Stencil()
        rings = [[frame.point(at) for at in zone.corners] for zone in same]
        for ring in rings:
            inside.fill(ring)
            edge.trace([*ring, ring[0]], 3 + 2 * symbol.rank)
        for ring in rings:  # leaves the edge of their union alone
            edge.fill(ring, 0)
        # Tinted from the bare map, so that zones that overlap do not mix into a colour of no meaning.
        tinted = Image.blend(base, Image.new("RGB", base.size, symbol.colour), _ZONE_OPACITY / 255)
        if symbol.shape == "patch":
            image.paste(tinted, mask=inside.mask())
        image.paste(symbol.colour, mask=edge.mask())
