"""A small map of Japan in a corner, for a view that is nearly all sea."""

from functools import cache

from PIL import Image, ImageDraw, ImageStat

from bot.render.maps import colours, shores
from bot.render.maps.frame import HEIGHT, JAPAN, WIDTH, Box, Frame

_SHRINK = 4
_GAP = 14
_LEAST_BOX = 12
_LAND_UNDER = 0.05  # of the view
_NEEDED_UNDER_KM = 1200
_WHOLE = Frame.around(JAPAN, 1)


def is_at_sea(frame: Frame, land: Image.Image) -> bool:
    return frame.km < _NEEDED_UNDER_KM and ImageStat.Stat(land).mean[0] < 255 * _LAND_UNDER


@cache
def _japan() -> Image.Image:
    image = Image.new("RGB", (WIDTH, HEIGHT), colours.PANEL)
    pen = ImageDraw.Draw(image)
    for lake, points in shores.in_view(_WHOLE):
        if not lake:
            pen.polygon(points, colours.SHORE)
    return image.reduce(_SHRINK)


def draw_locator(image: Image.Image, taken: Image.Image, frame: Frame) -> Box | None:
    """In the first corner that `taken` leaves free, if there is one."""
    inset = _japan().copy()
    scale = _WHOLE.scale / _SHRINK
    x = ((frame.west + frame.east) / 2 - _WHOLE.west) * scale
    y = (_WHOLE.top - (frame.top + frame.bottom) / 2) * scale
    across, down = (max(_LEAST_BOX, side / frame.scale * scale) / 2 for side in (WIDTH, HEIGHT))
    pen = ImageDraw.Draw(inset)
    pen.rectangle((x - across, y - down, x + across, y + down), outline=colours.WHITE, width=3)
    pen.rectangle((0, 0, inset.width - 1, inset.height - 1), outline=colours.SHORE, width=2)
    for left in (WIDTH - inset.width - _GAP, _GAP):
        for top in (HEIGHT - inset.height - _GAP, _GAP):
            box = left, top, left + inset.width, top + inset.height
            if taken.crop(box).getbbox() is None:
                image.paste(inset, box)
                return box
    return None
