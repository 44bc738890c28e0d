"""Which marks have room for their number. The rest become dots."""

from itertools import groupby
from math import dist

from PIL import Image, ImageDraw

from bot.render.maps.frame import HEIGHT, WIDTH, Point
from bot.render.maps.scene import Symbol

Placed = tuple[Point, Symbol]

SIZES = {"circle": 44, "square": 54, "triangle": 72, "hollow": 46, "cross": 62}
_MANY = 90
_STRONG_RANKS = 4  # among many marks, those below the highest few values are numbered sparsely


def thin_out(marks: list[Placed], crosses: list[Point]) -> tuple[list[Placed], list[Placed]]:
    """The numbered marks and the dots, each with the strongest first. None covers a stronger one."""
    numbered: list[Placed] = []
    dots: list[Placed] = []
    near, far = Image.new("1", (WIDTH, HEIGHT)), Image.new("1", (WIDTH, HEIGHT))
    claim_near, claim_far = ImageDraw.Draw(near), ImageDraw.Draw(far)
    ranks = sorted({symbol.rank for _, symbol in marks if symbol.text != "?"}, reverse=True)
    strong = ranks[:_STRONG_RANKS][: max(2, len(ranks) - 1)]

    for rank, equals in groupby(sorted(marks, key=lambda mark: -mark[1].rank), key=lambda mark: mark[1].rank):
        weak = len(marks) > _MANY and bool(strong) and rank < strong[-1]
        first_dot = len(dots)
        for point, symbol in equals:
            size, pixel = SIZES[symbol.shape], (int(point[0]), int(point[1]))
            cut_off = min(*point, WIDTH - point[0], HEIGHT - point[1]) < size / 2
            on_cross = bool(numbered) and any(dist(point, cross) < size * 0.7 for cross in crosses)
            if cut_off or on_cross or near.getpixel(pixel) or (weak and far.getpixel(pixel)):
                dots.append((point, symbol))
            else:
                numbered.append((point, symbol))
                claim_near.circle(point, size * (0.5 if symbol.shape == "triangle" else 0.9), 1)
                claim_far.circle(point, size * 2.6, 1)
        for point, symbol in dots[first_dot:]:
            claim_near.circle(point, SIZES[symbol.shape] / 2, 1)
    return numbered, dots
