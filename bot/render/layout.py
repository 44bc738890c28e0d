"""A template's lines, fitted to a platform's room.

Every line is essential, except one that holds a list from `some`. Such a list travels through the template
between control characters, which no text from a telegram can hold.
"""

import re
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from bot.alerts.subscription import Language
from bot.render.text import clip, head, units, visible
from bot.render.wording.catalogue import say
from bot.render.wording.joining import separator

_LIST = re.compile("\x02([^\x02\x03]*)\x1e([0-9]{1,9})\x03")
_BETWEEN = "\x1f"
_SENTENCE_END = re.compile(r".*(?:。|\. )|.*[、 ]")

SEPARATOR = {"ja": "、", "en": "; "}  # released; `joining.separator` has every language's


def some(items: Iterable[object], most: int | None = None) -> str:
    """A list that may be cut from its end."""
    every = tuple(items)
    shown = every[:most]
    return f"\x02{_BETWEEN.join(map(str, shown))}\x1e{len(every) - len(shown)}\x03"


class Line(NamedTuple):
    text: str
    size: int  # with the newline after it
    source: str = ""  # with its lists' marks; empty if the line is essential


def read_lines(text: str, language: Language) -> list[Line]:
    return [line for source in text.split("\n") if source and (line := _read(source, language)).text]


def essential(text: str) -> Line:
    return Line(text, units(text) + 1)


def fit(lines: list[Line], room: int, language: Language, *, one_page: bool) -> list[tuple[str, ...]]:
    room = max(room, 2)  # any one character must fit
    if sum(line.size for line in lines) > room + 1:
        lines = _cut_lists(lines, room, language)
    pages = _paginate(lines, room)
    if one_page and len(pages) > 1:
        return [tuple(clip("\n".join(line.text for line in lines), room).split("\n"))]
    return pages


def _read(source: str, language: Language) -> Line:
    return (_short_line if len(source) < 1000 else _line)(source, language)


def _line(source: str, language: Language, most: int | None = None) -> Line:
    def spell(match: re.Match[str]) -> str:
        items = _items(match)
        shown = items[:most]
        left = int(match[2]) + len(items) - len(shown)
        places = separator("list", language).join(shown)
        if not left:
            return places
        if not shown:
            return say(language, "%(count)s more not listed", count=left)
        return say(language, "%(places)s … and %(count)s more", places=places, count=left)

    spelled, lists = _LIST.subn(spell, source)
    text = visible(spelled).strip()
    return Line(text, units(text) + 1, source if lists else "")


_short_line = lru_cache(maxsize=2048)(_line)


def _items(match: re.Match[str]) -> list[str]:
    return match[1].split(_BETWEEN) if match[1] else []


def _cut_lists(lines: list[Line], room: int, language: Language) -> list[Line]:
    """The last list gives way first: item by item, then its whole line."""
    kept = list(lines)
    note: list[Line] = []
    left_out = 0
    for index in reversed(range(len(kept))):
        excess = sum(line.size for line in kept + note) - room - 1
        if excess <= 0:
            break
        line = kept[index]
        if not line.source:
            continue
        lists = list(_LIST.finditer(line.source))
        longest = max(len(_items(match)) for match in lists)
        shorter = (_line(line.source, language, most) for most in range(longest - 1, 0, -1))
        if fitting := next((s for s in shorter if s.size <= line.size - excess), None):
            kept[index] = fitting
        else:
            del kept[index]
            left_out += sum(len(_items(match)) + int(match[2]) for match in lists)
            note = [essential(say(language, "… %(count)s more left out", count=left_out))]
    return kept + note


def _paginate(lines: list[Line], room: int) -> list[tuple[str, ...]]:
    pages: list[list[str]] = [[]]
    used = 0
    for line in lines:
        for piece in [line] if line.size <= room + 1 else map(essential, _pieces(line.text, room)):
            if used + piece.size > room + 1:
                pages.append([])
                used = 0
            pages[-1].append(piece.text)
            used += piece.size
    return [tuple(page) for page in pages]


def _pieces(text: str, room: int) -> Iterable[str]:
    """A line too long for any page, broken after a sentence or a name where it can be."""
    while text:
        piece = head(text[:room], room)
        if len(piece) < len(text) and (whole := _SENTENCE_END.match(piece)):
            piece = whole[0]
        yield piece.strip()
        text = text[len(piece) :].lstrip()
