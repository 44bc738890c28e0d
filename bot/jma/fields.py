"""Values from elements. Paths name no namespace, and a detail that is absent or garbled is None."""

import math
import re
from datetime import UTC, datetime, timedelta, timezone
from functools import cache

from bot.jma.document import Element

JST = timezone(timedelta(hours=9), "JST")

_POINT = re.compile(r"([+-])(\d+(?:\.\d+)?)([+-])(\d+(?:\.\d+)?)([+-]\d+(?:\.\d+)?)?/?")


@cache
def _first_step(path: str) -> tuple[str, str]:
    """Its tag, in any namespace, and the rest of the path."""
    step, _, rest = path.partition("/")
    return f"{{*}}{step}", rest


def find(parent: Element | None, path: str) -> Element | None:
    """As lxml's own, for paths of plain names, in half the time."""
    if parent is None:
        return None
    tag, rest = _first_step(path)
    for child in parent.iterchildren(tag):
        if (found := find(child, rest) if rest else child) is not None:
            return found
    return None


def each(parent: Element | None, path: str) -> list[Element]:
    if parent is None:
        return []
    tag, rest = _first_step(path)
    children = parent.iterchildren(tag)
    return [found for child in children for found in each(child, rest)] if rest else list(children)


def text(parent: Element | None, path: str) -> str:
    return free_text(parent, path).strip()


def free_text(parent: Element | None, path: str) -> str:
    """With its indent, which tells a new paragraph from a wrapped line."""
    element = find(parent, path)
    return "" if element is None else (element.text or "").rstrip()


def attribute(parent: Element | None, path: str, name: str) -> str:
    element = find(parent, path)
    return "" if element is None else element.get(name, "")


def to_number(value: str | None) -> float | None:
    try:
        number = float(value or "")
    except ValueError:
        return None
    return number if math.isfinite(number) and abs(number) < 1e9 else None


def number(parent: Element | None, path: str) -> float | None:
    return to_number(text(parent, path))


def integer(parent: Element | None, path: str) -> int | None:
    value = number(parent, path)
    return None if value is None else int(value)


def to_moment(written: str) -> datetime | None:
    try:
        value = datetime.fromisoformat(written)
    except ValueError:
        return None
    if not 1900 <= value.year < 3000:
        return None
    return (value if value.tzinfo else value.replace(tzinfo=JST)).astimezone(UTC)


def moment(parent: Element | None, path: str) -> datetime | None:
    return to_moment(text(parent, path))


def point(value: str) -> tuple[float, float, float | None] | None:
    """Latitude, longitude and height in metres from ISO 6709, in degrees or in degrees and minutes."""
    match = _POINT.fullmatch(value.strip())
    if not match:
        return None
    north, latitude, east, longitude, height = match.groups()
    in_minutes = len(latitude.partition(".")[0]) > 3

    def degrees(sign: str, digits: str) -> float:
        amount = float(digits)
        if in_minutes:
            amount = round(amount // 100 + amount % 100 / 60, 4)
        return -amount if sign == "-" else amount

    position = degrees(north, latitude), degrees(east, longitude)
    if not (abs(position[0]) <= 90 and abs(position[1]) <= 180):
        return None
    return *position, to_number(height)
