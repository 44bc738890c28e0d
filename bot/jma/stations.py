"""The stations that measure intensity."""

from collections.abc import Iterator, Sequence
from itertools import repeat
from typing import Any, NamedTuple

from bot.jma.scales import INTENSITY_BY_CODE, Intensity

SEPARATOR = "\0"  # XML cannot hold it


class Station(NamedTuple):
    code: str
    name: str
    intensity: Intensity | None
    unreported: bool  # thought to be 5- or more, but its value has not come in


class PackedStations(Sequence[Station]):
    """Reads, compares and hashes as a tuple of them would.

    A great earthquake has 3,000, and only its map looks at them. As one string for each municipality, they
    are quicker to read and take less memory.
    """

    __slots__ = ("_packed",)

    def __init__(self, packed: str) -> None:
        """Each one's name, code and known intensity, joined by `SEPARATOR`."""
        self._packed = packed

    def __iter__(self) -> Iterator[Station]:
        texts = self._packed.split(SEPARATOR)
        return map(Station, texts[1::3], texts[::3], map(INTENSITY_BY_CODE.get, texts[2::3]), repeat(False))

    def __len__(self) -> int:
        return (self._packed.count(SEPARATOR) + 1) // 3

    def __getitem__(self, index: Any) -> Any:
        return tuple(self)[index]

    def __add__(self, other: Sequence[Station]) -> tuple[Station, ...]:
        return (*self, *other)

    def __radd__(self, other: Sequence[Station]) -> tuple[Station, ...]:
        return (*other, *self)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, tuple | PackedStations) and tuple(self) == tuple(other)

    def __hash__(self) -> int:
        return hash(tuple(self))

    def __repr__(self) -> str:
        return repr(tuple(self))
