"""Small pictures of the symbols, drawn large and reduced for smooth edges."""

from functools import lru_cache

from PIL import Image, ImageDraw

from bot.render.maps import colours
from bot.render.maps.lettering import font
from bot.render.maps.scene import Symbol

EPICENTRE = Symbol("cross", colours.RED)

_ZOOM = 4
_LINE_WIDTHS = {1: 4, 2: 8, 3: 11, 4: 15}


def line_width(symbol: Symbol) -> int:
    return _LINE_WIDTHS[symbol.rank]


@lru_cache(maxsize=128)
def sprite(symbol: Symbol, size: int) -> Image.Image:
    side = size * _ZOOM
    image = Image.new("RGBA", (side, side))
    pen = ImageDraw.Draw(image)
    ink = colours.ink_on(symbol.colour)
    # A pale mark needs a dark edge to part it from its neighbours, and a dark one a pale edge.
    edge = round(_ZOOM * (2 if symbol.text else 1))
    whole, middle, text_size = (0, 0, side - 1, side - 1), 0.5, 0.72 if len(symbol.text) < 2 else 0.62
    match symbol.shape:
        case "circle":
            pen.ellipse(whole, symbol.colour, ink, edge)
        case "square":
            pen.rounded_rectangle(whole, side / 6, symbol.colour, ink, edge)
        case "patch":
            pen.rounded_rectangle((0, side * 0.15, side, side * 0.85), side / 10, symbol.colour)
        case "ring":
            pen.ellipse((0, side * 0.15, side, side * 0.85), None, symbol.colour, 4 * _ZOOM)
        case "line":
            half = line_width(symbol) * _ZOOM / 2
            pen.rounded_rectangle((0, side / 2 - half, side, side / 2 + half), half, symbol.colour)
        case "triangle":
            corners = [(side / 2, 0), (side, side * 0.88), (0, side * 0.88)]
            pen.polygon(corners, symbol.colour, ink, 3 * _ZOOM)
            middle, text_size = 0.58, 0.46
        case "hollow":
            corners = [(side / 2, 0), (side, side * 0.8), (0, side * 0.8)]
            pen.polygon(corners, None, ink, 4 * _ZOOM)
            pen.polygon(corners, None, symbol.colour, 3 * _ZOOM)
        case "cross":
            for colour, inset, width in ((colours.WHITE, 0.09, 0.23), (symbol.colour, 0.125, 0.13)):
                near, far = side * inset, side * (1 - inset)
                pen.line((near, near, far, far), colour, round(side * width))
                pen.line((near, far, far, near), colour, round(side * width))
    if symbol.text:
        face = font(round(size * text_size / 2) * 2 * _ZOOM)
        baseline = (side / 2, side * middle + face.size * 0.37)
        pen.text(baseline, symbol.text, ink, face, "ms", stroke_width=round(face.size / 45))
    return image.resize((size, size), Image.Resampling.BOX)
