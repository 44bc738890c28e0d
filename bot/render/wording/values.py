"""Times, sizes and scales as a reader sees them."""

from datetime import datetime
from typing import Any

from bot.alerts.new_places import taken_in
from bot.jma import Grade, Intensity
from bot.jma.early_warning import Span
from bot.jma.fields import JST
from bot.jma.quake import DEEPEST_KM, Quake
from bot.jma.tsunami import Height
from bot.languages import Language, spoken
from bot.places import Kind, Place, get
from bot.places.table import Table
from bot.places.translations import translated
from bot.render.text import clip, tidy
from bot.render.wording.catalogue import phrase, say, within

_MERGEABLE = {"coast": Kind.COAST, "region": Kind.REGION}
_MONTHS = (
    *(phrase("Jan"), phrase("Feb"), phrase("Mar"), phrase("Apr"), phrase("May"), phrase("Jun")),
    *(phrase("Jul"), phrase("Aug"), phrase("Sep"), phrase("Oct"), phrase("Nov"), phrase("Dec")),
)
_GRADES = {
    Grade.NONE: phrase("No tsunami"),
    Grade.FORECAST: phrase("Tsunami Forecast (slight sea-level changes)"),
    Grade.ADVISORY: phrase("Tsunami Advisory"),
    Grade.WARNING: phrase("Tsunami Warning"),
    Grade.MAJOR: phrase("Major Tsunami Warning"),
}
_HALF_STEPS = {
    Intensity.FIVE_LOWER: phrase("5 Lower"),
    Intensity.FIVE_UPPER: phrase("5 Upper"),
    Intensity.SIX_LOWER: phrase("6 Lower"),
    Intensity.SIX_UPPER: phrase("6 Upper"),
}
_HEIGHTS = {
    "exact": phrase("%(metres)s m"),
    "over": phrase("over %(metres)s m"),
    "under": phrase("under %(metres)s m"),
    "at_least": phrase("%(metres)s m or more"),
    "huge": within("height of a tsunami", "Huge"),
    "high": within("height of a tsunami", "High"),
}


def pick(language: Language, japanese: str, english: str) -> str:
    """For what is written in these two alone, such as the answers to commands. An alert uses `say`."""
    return japanese if spoken(language) == "ja" else english


def named(table: Table, code: str, name: str, language: Language) -> str:
    """The telegram's name stays if our tables lack the code, or if it speaks of other places."""
    known = get(_MERGEABLE[table], code) if table in _MERGEABLE else None
    if known and known.name != name and taken_in(known, name, frozenset()):
        return tidy(name)
    return translated(table, code, language) or tidy(name)


def place_name(place: Place, language: Language) -> str:
    return translated(place.kind.value, place.code, language) or place.name


def decimal(figure: str, language: Language) -> str:
    return figure.replace(".", say(language, within("decimal mark", "%(a)s.%(b)s"), a="", b=""))


def thousands(number: int, language: Language) -> str:
    return f"{number:,}".replace(",", say(language, within("between thousands", "%(a)s,%(b)s"), a="", b=""))


def in_jst(time: str, language: Language) -> str:
    return say(language, "%(time)s JST", time=time)


def dated(moment: datetime, language: Language) -> str:
    """Without the zone, for a time that another follows."""
    at = moment.astimezone(JST)
    month = say(language, _MONTHS[at.month - 1])
    return say(language, "%(day)s %(month)s %(time)s", day=at.day, month=month, time=f"{at:%H:%M}")


def date_and_time(moment: datetime | None, language: Language) -> str:
    return in_jst(dated(moment, language), language) if moment else ""


def clock(moment: datetime | None, today: datetime, language: Language) -> str:
    """With its date only if that is not the day of `today`."""
    if moment is None or moment.astimezone(JST).date() != today.astimezone(JST).date():
        return date_and_time(moment, language)
    return in_jst(f"{moment.astimezone(JST):%H:%M}", language)


def period(start: datetime | None, end: datetime | None, language: Language) -> str:
    until = clock(end, start, language) if start else date_and_time(end, language)
    return say(language, "%(start)s – %(end)s", start=dated(start, language) if start else "", end=until)


def intensity(value: Intensity | None, language: Language) -> str:
    if value in _HALF_STEPS:
        return say(language, _HALF_STEPS[value])
    return value.english if value else ""


def span(value: Span[Any] | None, language: Language) -> str:
    """A forecast of intensity or of long-period class."""
    if value is None:
        return ""
    low, high = (
        intensity(v, language) if isinstance(v, Intensity) else str(v) for v in (value.low, value.high)
    )
    if value.high is None:
        return say(language, "%(low)s or greater", low=low)
    return low if low == high else say(language, "%(low)s to %(high)s", low=low, high=high)


def grade(value: Grade, language: Language, new_name: str = "", *, renamed: bool = False) -> str:
    """JMA's name, where that is new to us. Only a grade that is merely `renamed` can be translated."""
    usual = say(language, _GRADES[value])
    if new_name and renamed and language != "ja":
        return say(language, "%(subject)s (%(details)s)", subject=usual, details=tidy(new_name))
    return tidy(new_name) or usual


def unknown(words: str, language: Language) -> str:
    """JMA's words for a value that is new to us, where a figure would stand."""
    return say(language, "“%(words)s”", words=clip(tidy(words), 40))


def height(value: Height | None, language: Language, *, observed: bool = False) -> str:
    if value is None:
        return ""
    metres = value.metres or 0
    figure = f"{metres:.1f}" if observed and round(metres, 1) == metres else f"{metres:g}"
    return say(language, _HEIGHTS[value.bound], metres=decimal(figure, language))


def magnitude(quake: Quake, language: Language) -> str:
    if quake.unknown_magnitude:
        return unknown(quake.unknown_magnitude, language)
    if quake.over_m8:
        return say(language, "great earthquake over M8")
    if quake.magnitude is None:
        return say(language, "magnitude unknown")
    return say(language, "M%(magnitude)s", magnitude=decimal(f"{quake.magnitude:.1f}", language))


def distance(kilometres: float, language: Language) -> str:
    return say(language, "%(kilometres)s km", kilometres=decimal(f"{kilometres:g}", language))


def depth(kilometres: int | None, language: Language) -> str:
    if kilometres is None:
        return say(language, "unknown")
    if kilometres == 0:
        return say(language, "very shallow")
    if kilometres == DEEPEST_KM:
        return say(language, "%(kilometres)s km or more", kilometres=kilometres)
    return distance(kilometres, language)


def position(latitude: float | None, longitude: float | None, language: Language) -> str:
    if latitude is None or longitude is None:
        return ""
    across = phrase("%(degrees)s°N") if latitude >= 0 else phrase("%(degrees)s°S")
    along = phrase("%(degrees)s°E") if longitude >= 0 else phrase("%(degrees)s°W")
    return " ".join(
        say(language, message, degrees=decimal(f"{round(abs(degrees), 2)}", language))
        for message, degrees in ((across, latitude), (along, longitude))
    )
