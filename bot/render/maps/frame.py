"""Which part of the world is in view, and where a position falls in it. The projection is Mercator's."""

from collections.abc import Iterable
from dataclasses import dataclass
from math import asinh, atan, cos, degrees, hypot, radians, sinh, tan

from bot.render.maps.scene import Position

Point = tuple[float, float]  # pixels from the top left
Box = tuple[int, int, int, int]  # left, top, right, bottom

WIDTH, HEIGHT = 1080, 840
JAPAN: tuple[Position, ...] = ((24.0, 123.0), (45.6, 146.0))

_MARGIN = 70
_KM_PER_DEGREE = 111.2
_CUT = -30  # the world is cut in the Atlantic, so that the Pacific is whole
_POLE = 82


def eastward(longitude: float) -> float:
    return (longitude - _CUT) % 360 + _CUT


def northing(latitude: float) -> float:
    return degrees(asinh(tan(radians(max(-_POLE, min(_POLE, latitude))))))


def km_between(a: Position, b: Position) -> float:
    """Rough, and meant for distances within a country."""
    across = (eastward(a[1]) - eastward(b[1])) * cos(radians((a[0] + b[0]) / 2))
    return hypot(a[0] - b[0], across) * _KM_PER_DEGREE


def corners(positions: Iterable[Position]) -> tuple[Position, Position]:
    """South-west and north-east."""
    latitudes, longitudes = zip(*((at[0], eastward(at[1])) for at in positions), strict=True)
    return (min(latitudes), min(longitudes)), (max(latitudes), max(longitudes))


@dataclass(frozen=True)
class Frame:
    west: float
    top: float  # a northing
    scale: float  # pixels to a degree of longitude

    @classmethod
    def around(cls, positions: Iterable[Position], least_km: float) -> "Frame":
        (south, west), (north, east) = corners(positions)
        bottom, top = northing(south), northing(north)
        least = least_km / _KM_PER_DEGREE / cos(radians(min(_POLE, abs(south + north) / 2)))
        scale = 1 / max(
            least / WIDTH, (east - west) / (WIDTH - 2 * _MARGIN), (top - bottom) / (HEIGHT - 2 * _MARGIN)
        )
        return cls((west + east - WIDTH / scale) / 2, (top + bottom + HEIGHT / scale) / 2, scale)

    @property
    def east(self) -> float:
        return self.west + WIDTH / self.scale

    @property
    def bottom(self) -> float:
        return self.top - HEIGHT / self.scale

    @property
    def km(self) -> float:
        """The width of the view, through its middle."""
        latitude = atan(sinh(radians((self.top + self.bottom) / 2)))
        return WIDTH / self.scale * _KM_PER_DEGREE * cos(latitude)

    def point(self, at: Position) -> Point:
        return (eastward(at[1]) - self.west) * self.scale, (self.top - northing(at[0])) * self.scale

    def shows(self, at: Position) -> bool:
        x, y = self.point(at)
        return 0 <= x < WIDTH and 0 <= y < HEIGHT
