"""Marks and labels, placed so that the most important are whole and nothing is written over them."""

from collections.abc import Iterator
from math import cos, dist, sin, tau

from PIL import Image, ImageDraw

from bot.render.maps import colours
from bot.render.maps.frame import HEIGHT, WIDTH, Frame, Point
from bot.render.maps.landmarks import landmarks
from bot.render.maps.lettering import fitted
from bot.render.maps.scene import Label, Scene, Symbol
from bot.render.maps.sprites import EPICENTRE, sprite
from bot.render.maps.words import Words

Box = tuple[int, int, int, int]

_SIZES = {"circle": 46, "square": 54, "triangle": 72, "cross": 66}
_DOT = 14
_EDGE = 8
_MOST_LANDMARKS = 9
_LANDMARK_SPACING = 130
_LEADER_FROM = 44  # a label farther than this from its place is joined to it by a line


def _square(point: Point, size: float) -> Box:
    left, top = round(point[0] - size / 2), round(point[1] - size / 2)
    return left, top, left + round(size), top + round(size)


class Overlay:
    def __init__(self, image: Image.Image, taken: Image.Image, frame: Frame) -> None:
        self._image, self._taken, self._frame = image, taken, frame
        self._pen = ImageDraw.Draw(image)
        self._labelled: dict[str, Point] = {}

    def draw(self, scene: Scene) -> None:
        shown = (mark for mark in scene.marks if self._frame.shows(mark.at))
        marks = sorted(((self._frame.point(m.at), m.symbol) for m in shown), key=lambda m: -m[1].rank)
        crosses = [self._frame.point(at) for at in scene.epicentres]
        numbered, dots = _thin_out(marks, crosses)
        for point, _ in dots:
            self._taken.paste(255, _square(point, _DOT - 4))
        for point, symbol in [*numbered, *((cross, EPICENTRE) for cross in crosses)]:
            self._taken.paste(255, _square(point, _SIZES[symbol.shape]))

        for point, symbol in reversed(dots):
            self._stamp(point, symbol._replace(text=""), _DOT)
        for label in scene.labels:
            self._name(label)
        # The strongest marks lie on the cross, whose arms reach out from under them.
        top = marks[0][1].rank if marks else 0
        layers = [*numbered, *((cross, EPICENTRE._replace(rank=top)) for cross in crosses)]
        for point, symbol in sorted(layers[::-1], key=lambda layer: layer[1].rank):
            self._stamp(point, symbol, _SIZES[symbol.shape])
        self._draw_landmarks(Words(scene.language))

    def _stamp(self, point: Point, symbol: Symbol, size: int) -> None:
        picture = sprite(symbol, size)
        self._image.paste(picture, _square(point, size), picture)

    def _name(self, label: Label) -> None:
        point = self._frame.point(label.at)
        if label.text in self._labelled or not self._frame.shows(label.at):
            return
        box = self._write(label.text, point, (14, 28, 40, 60, 85, 115, 150), 34, colours.WHITE)
        if box:
            end = min(max(point[0], box[0]), box[2]), min(max(point[1], box[1]), box[3])
            if dist(point, end) > _LEADER_FROM:
                self._leader(point, end)

    def _leader(self, start: Point, end: Point) -> None:
        left, top = int(min(start[0], end[0])) - 2, int(min(start[1], end[1])) - 2
        width, height = int(abs(start[0] - end[0])) + 6, int(abs(start[1] - end[1])) + 6
        large = Image.new("L", (width * 3, height * 3))
        ImageDraw.Draw(large).line([((x - left) * 3, (y - top) * 3) for x, y in (start, end)], 255, 6)
        for image, colour in ((self._image, colours.WHITE), (self._taken, "white")):
            image.paste(colour, (left, top), large.reduce(3))

    def _draw_landmarks(self, words: Words) -> None:
        written = 0
        for label, spot in landmarks(self._frame, words):
            point = self._frame.point(label.at)
            crowded = any(dist(point, other) < _LANDMARK_SPACING for other in self._labelled.values())
            if (spot and crowded) or any(text.startswith(label.text) for text in self._labelled):
                continue
            dot = _square(point, 10) if spot and self._is_free(_square(point, 10)) else None
            gaps = (10, 26) if spot else (0, 4, 18, 34)
            if self._write(label.text, point, gaps, 30, colours.MUTED):
                if dot:
                    self._stamp(point, Symbol("circle", colours.MUTED), 10)
                    self._taken.paste(255, dot)
                written += 1
                if written == _MOST_LANDMARKS:
                    return

    def _write(self, text: str, point: Point, gaps: tuple[int, ...], size: int, colour: str) -> Box | None:
        """At the first free place near the point, if there is one."""
        line, face = fitted(text, WIDTH * 0.56, size, 28)
        for box in _around(point, face.getlength(line) + 8, face.size + 8, gaps):
            if self._is_free(box):
                middle = (box[0] + box[2]) / 2, (box[1] + box[3]) / 2 + face.size * 0.37
                self._pen.text(middle, line, colour, face, "ms", stroke_width=3, stroke_fill=colours.SEA)
                self._taken.paste(255, box)
                self._labelled[text] = point
                return box
        return None

    def _is_free(self, box: Box) -> bool:
        inside = min(box[0], box[1], WIDTH - box[2], HEIGHT - box[3]) >= _EDGE
        return inside and self._taken.crop(box).getbbox() is None


def _around(point: Point, width: float, height: float, gaps: tuple[int, ...]) -> Iterator[Box]:
    for gap in gaps:
        for step in (0, 8, 12, 4, 14, 2, 10, 6, 15, 1, 9, 7, 13, 3, 11, 5) if gap else (0,):
            across, down = cos(step * tau / 16), sin(step * tau / 16)
            reach = max(abs(across), abs(down)) if gap else float("inf")
            left = point[0] + across * gap + (across / reach - 1) * width / 2
            top = point[1] + down * gap + (down / reach - 1) * height / 2
            yield round(left), round(top), round(left + width), round(top + height)


def _thin_out(
    marks: list[tuple[Point, Symbol]], crosses: list[Point]
) -> tuple[list[tuple[Point, Symbol]], list[tuple[Point, Symbol]]]:
    """The marks with room for their number, and the rest, which become dots. The strongest come first."""
    numbered: list[tuple[Point, Symbol]] = []
    dots = []
    claimed = Image.new("1", (WIDTH, HEIGHT))
    pen = ImageDraw.Draw(claimed)
    top = marks[0][1].rank if marks else 0
    for point, symbol in marks:
        size = _SIZES[symbol.shape]
        on_cross = symbol.rank < top and any(dist(point, cross) < size for cross in crosses)
        if on_cross or claimed.getpixel((int(point[0]), int(point[1]))):
            dots.append((point, symbol))
        else:
            numbered.append((point, symbol))
            pen.circle(point, size * (0.55 if symbol.shape == "triangle" else 0.92), 1)
    return numbered, dots
