"""Our colours for the base map, and JMA's for its scales, which are those of the messages."""

from collections.abc import Mapping
from typing import TypeVar

from bot.jma import Grade, Intensity
from bot.render import severity

SEA = "#14212e"
LAND = "#3b4856"
SHORE = "#6c7d8e"
BORDER = "#748494"
PANEL = "#0b131b"
WHITE = "#ffffff"
BLACK = "#10151a"
MUTED = "#c3cdd7"
NEUTRAL = "#8a8f98"

PURPLE = "#c800ff"
RED = "#ff2800"
ORANGE = "#ffaa00"
YELLOW = "#faf500"
VOLCANO = "#e08d79"  # where the telegram gives no level
PALE = "#f2f2ff"


Step = TypeVar("Step")


def _scale(severities: Mapping[Step, severity.Severity], *, without: Step | None = None) -> dict[Step, str]:
    return {step: f"#{each.colour:06x}" for step, each in severities.items() if step != without}


INTENSITY = _scale(severity.OF_INTENSITY, without=Intensity.ZERO)
LONG_PERIOD = _scale(severity.OF_LGINT, without=0)
TSUNAMI = _scale(severity.OF_GRADE, without=Grade.NONE)
VOLCANO_LEVEL = _scale(severity.OF_VOLCANO_LEVEL)


def ink_on(colour: str) -> str:
    red, green, blue = bytes.fromhex(colour[1:])
    return BLACK if 0.299 * red + 0.587 * green + 0.114 * blue > 120 else WHITE
