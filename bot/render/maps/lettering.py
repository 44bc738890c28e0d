"""The font, and text that must fit."""

from functools import lru_cache

from PIL import ImageFont
from pylopdf_fonts_jp import sans_path

_LONGEST = 160  # more than fits any line
_NO_SUCH_CHARACTER = "\U0010fffd"
_in_font = {" ": True, "　": True}


@lru_cache(maxsize=2)  # each size maps the file anew, at a few MB
def font(size: int) -> ImageFont.FreeTypeFont:
    # The basic layout is the same on every host, whichever shaping library is installed.
    return ImageFont.truetype(sans_path(), size, layout_engine=ImageFont.Layout.BASIC)


def drawable(text: str, size: int = 30) -> bool:
    """Whether the font has every character. It has no Hangul, and lacks many of those of Chinese."""
    if new := set(text) - _in_font.keys():
        empty_box = bytes(font(size).getmask(_NO_SUCH_CHARACTER))
        _in_font.update({character: bytes(font(size).getmask(character)) != empty_box for character in new})
    return all(map(_in_font.get, text))


def fitted(text: str, width: float, largest: int, smallest: int) -> tuple[str, ImageFont.FreeTypeFont]:
    """One line, made smaller and then cut short until it fits."""
    text = "".join(c if c.isprintable() or c == "　" else " " for c in text[:_LONGEST])
    if not drawable(text, largest):
        text = "".join(character if drawable(character) else "?" for character in text)
    for size in range(largest, smallest - 1, -2):
        if font(size).getlength(text) <= width:
            return text, font(size)
    while text and font(smallest).getlength(f"{text}…") > width:
        text = text[:-1]
    return f"{text.rstrip(' ·　')}…", font(smallest)
