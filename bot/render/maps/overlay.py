"""Marks and labels, placed so that the most important are whole and nothing is written over them."""

from collections.abc import Iterator
from math import cos, dist, sin, tau

from PIL import Image, ImageChops, ImageDraw

from bot.render.maps import colours
from bot.render.maps.frame import HEIGHT, WIDTH, Box, Frame, Point
from bot.render.maps.ground import Ground
from bot.render.maps.landmarks import landmarks
from bot.render.maps.lettering import fitted
from bot.render.maps.locator import draw_locator, is_at_sea
from bot.render.maps.scene import Label, Scene, Symbol
from bot.render.maps.sprites import EPICENTRE, sprite
from bot.render.maps.thinning import SIZES, thin_out
from bot.render.maps.words import Words

_DOT = 13
_CROWD = 40  # among more dots than this, a label needs a line to say which is meant
_ROOMY_UNDER_KM = 600  # in a wider view, a name that is moved aside lands on the next prefecture
_EDGE = 8
_MOST_LANDMARKS = 8
_LANDMARK_SPACING = 130
_LEADER_FROM = 44  # a label farther than this from its place is joined to it by a line


def _square(point: Point, size: float) -> Box:
    left, top = round(point[0] - size / 2), round(point[1] - size / 2)
    return left, top, left + round(size), top + round(size)


def _nearest(box: Box, point: Point) -> Point:
    return min(max(point[0], box[0]), box[2]), min(max(point[1], box[1]), box[3])


def _parts(a: Point, b: Point, one: Point, other: Point) -> bool:
    """Whether the line through a and b has the two points on opposite sides."""
    sides = [(b[0] - a[0]) * (y - a[1]) - (b[1] - a[1]) * (x - a[0]) for x, y in (one, other)]
    return sides[0] * sides[1] < 0


class Overlay:
    def __init__(self, ground: Ground, frame: Frame) -> None:
        self._image, self._land, self._taken = ground
        self._frame = frame
        self._pen = ImageDraw.Draw(ground.image)
        self._labelled: dict[str, Point] = {}
        self._texts: list[Box] = []
        self._leaders: list[tuple[Point, Point]] = []

    def draw(self, scene: Scene) -> None:
        marks = [(self._frame.point(m.at), m.symbol) for m in scene.marks if self._frame.shows(m.at)]
        crosses = [self._frame.point(at) for at in scene.epicentres]
        numbered, dots = thin_out(marks, crosses)
        # The epicentre must hide neither a warned coast nor a mark, so its arms reach out from under them.
        coasts, bare = self._taken.copy(), self._image.copy()
        for point, symbol in reversed(dots):
            self._stamp(point, symbol._replace(text=""), _DOT)
        for cross in crosses:
            self._stamp(cross, EPICENTRE, SIZES["cross"])
        self._image.paste(bare, mask=coasts)
        for point, symbol in numbered:
            self._taken.paste(255, _square(point, SIZES[symbol.shape]))
        for label in scene.labels:
            self._name(label, always_joined=bool(scene.coasts) or len(dots) > _CROWD)
        for point, symbol in reversed(numbered):
            self._stamp(point, symbol, SIZES[symbol.shape])
        if is_at_sea(self._frame, self._land) and not scene.zones:
            keep_clear = ImageChops.lighter(self._taken, self._land)
            if box := draw_locator(self._image, keep_clear, self._frame):
                self._taken.paste(255, box)
        self._draw_landmarks(Words(scene.language))

    def _stamp(self, point: Point, symbol: Symbol, size: int) -> None:
        picture = sprite(symbol, size)
        self._image.paste(picture, _square(point, size), picture)
        self._taken.paste(255, _square(point, size - 4))

    def _name(self, label: Label, *, always_joined: bool) -> None:
        point = self._frame.point(label.at)
        if label.text in self._labelled or not self._frame.shows(label.at):
            return
        gaps = (36, 55, 80, 110, 150) if always_joined else (12, 28, 40, 60, 85, 115)
        box = self._write(label.text, point, gaps, 34, colours.WHITE)
        if box and (always_joined or dist(point, _nearest(box, point)) > _LEADER_FROM):
            self._leader(point, _nearest(box, point))

    def _leader(self, start: Point, end: Point) -> None:
        self._leaders.append((start, end))
        left, top = int(min(start[0], end[0])) - 2, int(min(start[1], end[1])) - 2
        width, height = int(abs(start[0] - end[0])) + 6, int(abs(start[1] - end[1])) + 6
        large = Image.new("L", (width * 3, height * 3))
        ImageDraw.Draw(large).line([((x - left) * 3, (y - top) * 3) for x, y in (start, end)], 255, 5)
        self._image.paste(colours.WHITE, (left, top), large.reduce(3))
        self._taken.paste(255, (left, top), large.reduce(3))

    def _draw_landmarks(self, words: Words) -> None:
        written, named, spots = 0, list(self._labelled), list(self._labelled.values())
        for label, spot in landmarks(self._frame, words):
            point = self._frame.point(label.at)
            crowded = any(dist(point, other) < _LANDMARK_SPACING for other in spots)
            if (spot and crowded) or any(text.startswith(label.text) for text in named):
                continue
            dot = spot and self._is_free(_square(point, 10))
            gaps = (10, 26) if spot else (0, 4, 18, 34) if self._frame.km < _ROOMY_UNDER_KM else (0, 4)
            if self._write(label.text, point, gaps, 30, colours.MUTED):
                if dot:
                    self._stamp(point, Symbol("circle", colours.MUTED), 10)
                if spot:
                    spots.append(point)
                written += 1
                if written == _MOST_LANDMARKS:
                    return

    def _write(self, text: str, point: Point, gaps: tuple[int, ...], size: int, colour: str) -> Box | None:
        """At the first free place near the point, if there is one."""
        line, face = fitted(text, WIDTH * 0.56, size, 28)
        for box in _around(point, face.getlength(line) + 8, face.size + 8, gaps):
            if self._is_free(box) and not self._crosses_writing(point, _nearest(box, point)):
                middle = (box[0] + box[2]) / 2, (box[1] + box[3]) / 2 + face.size * 0.37
                behind = "#" + self._image.crop(box).resize((1, 1), Image.Resampling.BOX).tobytes().hex()
                pale = colours.ink_on(behind) == colours.BLACK
                ink, halo = (colours.BLACK, behind) if pale else (colour, colours.SEA)
                self._pen.text(middle, line, ink, face, "ms", stroke_width=3, stroke_fill=halo)
                self._taken.paste(255, box)
                self._labelled[text] = point
                self._texts.append(box)
                return box
        return None

    def _crosses_writing(self, start: Point, end: Point) -> bool:
        steps = (
            (start[0] + (end[0] - start[0]) * n / 8, start[1] + (end[1] - start[1]) * n / 8)
            for n in range(1, 9)
        )
        on_text = any(_nearest(box, step) == step for step in steps for box in self._texts)
        return on_text or any(
            _parts(start, end, *line) and _parts(*line, start, end) for line in self._leaders
        )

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
