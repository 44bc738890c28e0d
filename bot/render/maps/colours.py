"""JMA's colours for its scales, and ours for the base map."""

from bot.jma import Grade, Intensity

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

INTENSITY = {
    Intensity.ONE: PALE,
    Intensity.TWO: "#00aaff",
    Intensity.THREE: "#0041ff",
    Intensity.FOUR: "#fae696",
    Intensity.FIVE_LOWER: "#ffe600",
    Intensity.FIVE_UPPER: "#ff9900",
    Intensity.SIX_LOWER: RED,
    Intensity.SIX_UPPER: "#a50021",
    Intensity.SEVEN: "#b40068",
}
LONG_PERIOD = {1: "#0041ff", 2: "#ffe600", 3: RED, 4: "#a50021"}
TSUNAMI = {Grade.FORECAST: "#80ffff", Grade.ADVISORY: YELLOW, Grade.WARNING: RED, Grade.MAJOR: PURPLE}
VOLCANO_LEVEL = {1: PALE, 2: YELLOW, 3: ORANGE, 4: RED, 5: PURPLE}


def ink_on(colour: str) -> str:
    red, green, blue = bytes.fromhex(colour[1:])
    return BLACK if 0.299 * red + 0.587 * green + 0.114 * blue > 120 else WHITE
