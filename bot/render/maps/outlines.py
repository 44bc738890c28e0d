"""Tsunami coasts, earthquake regions and prefecture borders, from the tables in data/."""

from collections import defaultdict
from functools import cache
from importlib.resources import files

from bot.render.maps import shores
from bot.render.maps.scene import Position

Line = list[Position]


@cache
def _table(name: str) -> dict[str, list[list[str]]]:
    _credit, _header, *lines = (files(__package__) / "data" / f"{name}.tsv").read_text("utf-8").splitlines()
    rows = defaultdict(list)
    for line in lines:
        code, *cells = line.split("\t")
        rows[code].append(cells)
    return dict(rows)


def _line(cell: str) -> Line:
    numbers = [float(number) for number in cell.split()]
    return list(zip(numbers[::2], numbers[1::2], strict=True))


def coast_bounds(code: str) -> Line:
    """Two corners of the part that a frame must hold. This does not read the shorelines."""
    return [corner for bounds, _ in _table("coasts").get(code, ()) for corner in _line(bounds)]


def coast_lines(code: str) -> list[Line]:
    lines = []
    for _, stretches in _table("coasts").get(code, ()):
        for stretch in stretches.split():
            shore, first, last = stretch.split(":")
            lines.append(shores.near_japan()[shore].positions(float(first), float(last)))
    return lines


def region_rings(code: str) -> list[Line]:
    """They reach out to sea, so they are to be cut by the shore."""
    return [_line(cell) for [cell] in _table("regions").get(code, ())]


@cache
def borders() -> list[Line]:
    return [_line(cell) for rows in _table("borders").values() for [cell] in rows]
