"""Times, sizes and scales as a reader sees them."""

from datetime import datetime
from typing import Any

from bot import places
from bot.alerts.subscription import Language
from bot.jma import Grade, Intensity
from bot.jma.early_warning import Span
from bot.jma.fields import JST
from bot.jma.quake import DEEPEST_KM, Quake
from bot.jma.tsunami import Height
from bot.places import Place
from bot.places.table import Table
from bot.render.text import tidy

_MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")
_GRADES = {
    Grade.NONE: ("津波なし", "No tsunami"),
    Grade.FORECAST: ("津波予報（若干の海面変動）", "Tsunami Forecast (slight sea-level changes)"),
    Grade.ADVISORY: ("津波注意報", "Tsunami Advisory"),
    Grade.WARNING: ("津波警報", "Tsunami Warning"),
    Grade.MAJOR: ("大津波警報", "Major Tsunami Warning"),
}
_HEIGHTS = {
    "exact": ("{}m", "{} m"),
    "over": ("{}m超", "over {} m"),
    "under": ("{}m未満", "under {} m"),
    "at_least": ("{}m以上", "{} m or more"),
    "huge": ("巨大", "Huge"),
    "high": ("高い", "High"),
}


def pick(language: Language, japanese: str, english: str) -> str:
    return japanese if language == "ja" else english


def named(table: Table, code: str, name: str, language: Language) -> str:
    """A code that our tables lack keeps the telegram's name."""
    return (language == "en" and places.english(table, code)) or tidy(name)


def place_name(place: Place, language: Language) -> str:
    return pick(language, place.name, place.english)


def date_and_time(moment: datetime | None, language: Language) -> str:
    if moment is None:
        return ""
    at = moment.astimezone(JST)
    return pick(
        language, f"{at.month}月{at.day}日 {at:%H:%M}", f"{at.day} {_MONTHS[at.month - 1]} {at:%H:%M} JST"
    )


def clock(moment: datetime | None, today: datetime, language: Language) -> str:
    """With its date only if that is not the day of `today`."""
    if moment is None or moment.astimezone(JST).date() != today.astimezone(JST).date():
        return date_and_time(moment, language)
    return f"{moment.astimezone(JST):%H:%M}" + pick(language, "", " JST")


def period(start: datetime | None, end: datetime | None, language: Language) -> str:
    until = clock(end, start, language) if start else date_and_time(end, language)
    return date_and_time(start, language).removesuffix(" JST") + pick(language, "〜", " – ") + until


def intensity(value: Intensity | None, language: Language) -> str:
    return pick(language, value.japanese, value.english) if value else ""


def span(value: Span[Any] | None, language: Language) -> str:
    """A forecast of intensity or of long-period class."""
    if value is None:
        return ""
    low, high = (
        intensity(v, language) if isinstance(v, Intensity) else str(v) for v in (value.low, value.high)
    )
    if value.high is None:
        return pick(language, f"{low}程度以上", f"{low} or greater")
    return low if low == high else pick(language, f"{low}〜{high}", f"{low} to {high}")


def grade(value: Grade, language: Language) -> str:
    return pick(language, *_GRADES[value])


def height(value: Height | None, language: Language, *, observed: bool = False) -> str:
    if value is None:
        return ""
    metres = value.metres or 0
    figure = f"{metres:.1f}" if observed and round(metres, 1) == metres else f"{metres:g}"
    return pick(language, *_HEIGHTS[value.bound]).format(figure)


def magnitude(quake: Quake, language: Language) -> str:
    if quake.over_m8:
        return pick(language, "M8を超える巨大地震", "great earthquake over M8")
    if quake.magnitude is None:
        return pick(language, "規模不明", "magnitude unknown")
    return f"M{quake.magnitude:.1f}"


def depth(kilometres: int | None, language: Language) -> str:
    if kilometres is None:
        return pick(language, "不明", "unknown")
    if kilometres == 0:
        return pick(language, "ごく浅い", "very shallow")
    if kilometres == DEEPEST_KM:
        return pick(language, f"{kilometres}km以上", f"{kilometres} km or more")
    return pick(language, f"{kilometres}km", f"{kilometres} km")


def position(latitude: float | None, longitude: float | None, language: Language) -> str:
    if latitude is None or longitude is None:
        return ""
    north, east = (f"{round(abs(degrees), 2)}" for degrees in (latitude, longitude))
    return pick(
        language,
        f"{'北' if latitude >= 0 else '南'}緯{north}度 {'東' if longitude >= 0 else '西'}経{east}度",
        f"{north}°{'N' if latitude >= 0 else 'S'} {east}°{'E' if longitude >= 0 else 'W'}",
    )
