"""How grave a thing is, with JMA's colour for it and an icon for where colour is not shown."""

from typing import NamedTuple

from bot.alerts.statements import Hazard, Statement
from bot.jma import Grade, Intensity


class Severity(NamedTuple):
    rank: int
    colour: int
    icon: str


NEUTRAL = Severity(0, 0x8A8F98, "ℹ️")
WITHDRAWN = Severity(0, 0x8A8F98, "❌")
LIFTED = Severity(12, 0x2E9E5B, "🟢")
UNGRADED = Severity(13, 0x8A8F98, "🌊")  # a tsunami observed, whose warning has not reached us
CAUTION = Severity(42, 0xFAF500, "⚠️")
EARLY_WARNING = Severity(85, 0xFF2800, "🚨")
ERUPTION = Severity(70, 0xFF2800, "🌋")
VOLCANIC = Severity(10, 0x8A8F98, "🌋")

OF_INTENSITY = {
    Intensity.ZERO: Severity(1, 0x8A8F98, "⚪"),
    Intensity.ONE: Severity(10, 0xF2F2FF, "⚪"),
    Intensity.TWO: Severity(20, 0x00AAFF, "⚪"),
    Intensity.THREE: Severity(30, 0x0041FF, "🔵"),
    Intensity.FOUR: Severity(40, 0xFAE696, "🟡"),
    Intensity.FIVE_LOWER: Severity(55, 0xFFE600, "🟠"),
    Intensity.FIVE_UPPER: Severity(60, 0xFF9900, "🟠"),
    Intensity.SIX_LOWER: Severity(70, 0xFF2800, "🔴"),
    Intensity.SIX_UPPER: Severity(75, 0xA50021, "🔴"),
    Intensity.SEVEN: Severity(80, 0xB40068, "🟣"),
}
OF_LGINT = {
    0: NEUTRAL,
    1: Severity(25, 0x0041FF, "🔵"),
    2: Severity(29, 0xFFE600, "🟡"),
    3: Severity(54, 0xFF2800, "🔴"),
    4: Severity(69, 0xA50021, "🔴"),
}
OF_GRADE = {
    Grade.NONE: NEUTRAL,
    Grade.FORECAST: Severity(11, 0x80FFFF, "🔵"),
    Grade.ADVISORY: Severity(50, 0xFAF500, "🟡"),
    Grade.WARNING: Severity(90, 0xFF2800, "🔴"),
    Grade.MAJOR: Severity(100, 0xC800FF, "🟣"),
}
OF_VOLCANO_LEVEL = {
    1: Severity(10, 0xF2F2FF, "⚪"),
    2: Severity(40, 0xFAF500, "🟡"),
    3: Severity(60, 0xFFAA00, "🟠"),
    4: Severity(90, 0xFF2800, "🔴"),
    5: Severity(100, 0xC800FF, "🟣"),
}
OF_STAGE = {
    "investigating": CAUTION,
    "advisory": Severity(60, 0xFAF500, "🟡"),
    "warning": Severity(90, 0xFF2800, "🔴"),
}
OF_ASH = {1: CAUTION, 2: ERUPTION, 3: Severity(95, 0xC800FF, "🟣")}


def of_warning(statement: Statement) -> Severity:
    """For one that is in force, or for shaking."""
    hazard, level = statement.hazard, statement.level
    if hazard is Hazard.TSUNAMI:
        return OF_GRADE[Grade(level)]
    if hazard is Hazard.SHAKING:
        return OF_INTENSITY[Intensity(level)]
    if hazard in (Hazard.VOLCANO, Hazard.MARINE):
        return OF_VOLCANO_LEVEL[level]
    if hazard is Hazard.MEGAQUAKE:
        return OF_STAGE["warning" if level > 1 else "advisory"]
    others = {Hazard.EARLY_WARNING: EARLY_WARNING, Hazard.MEASURE: OF_VOLCANO_LEVEL[4]}
    return OF_ASH[level] if hazard is Hazard.ASH else others.get(hazard, CAUTION)
