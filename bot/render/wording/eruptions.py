"""Plumes, winds and ashfall, each as a few words."""

from collections.abc import Sequence

from bot.alerts.subscription import Language
from bot.jma.volcano import Area, AshZone, Plume, Wind
from bot.render.text import tidy
from bot.render.wording import terms
from bot.render.wording.catalogue import phrase, say
from bot.render.wording.joining import joined
from bot.render.wording.values import clock, distance, thousands
from bot.render.wording.waves import with_details


def plume(value: Plume, language: Language) -> str:
    if value.metres is None:
        reach = phrase("height unknown")
    elif value.or_more:
        reach = phrase("%(metres)s m or more above the crater")
    else:
        reach = phrase("%(metres)s m above the crater")
    height = say(language, reach, metres=thousands(value.metres or 0, language))
    direction = terms.word(value.direction, language)
    if value.direction == "直上":
        direction = say(language, "going straight up")
    elif direction and "不明" not in value.direction:
        direction = say(language, "drifting %(direction)s", direction=direction)
    name = phrase("White plume: %(height)s") if value.white else phrase("Plume: %(height)s")
    return with_details(say(language, name, height=height), [direction], language)


def wind(value: Wind, language: Language) -> str:
    if value.feet is None or value.degrees is None or value.knots is None:
        return ""
    message = phrase("%(feet)s ft from %(degrees)s° at %(knots)s kt")
    return say(
        language, message, feet=thousands(value.feet, language), degrees=value.degrees, knots=value.knots
    )


def zone(value: AshZone, language: Language) -> str:
    toward = tidy(value.toward) if language == "ja" else terms.word(value.direction, language)
    reach = distance(value.distance_km, language) if value.distance_km else ""
    return joined([terms.kind(value.kind, language), f"{toward} {reach}".strip()], "subject", language)


def onset(area: Area, zones: Sequence[AshZone], language: Language) -> str:
    """By when ash will begin in a municipality, from periods that all start at the eruption."""
    own = (z for z in zones if z.kind == area.kind and any(city.code == area.code for city in z.cities))
    first = next(own, None)
    if not (first and first.start and first.end):
        return ""
    time = clock(first.end, first.start, language)
    return with_details("", [say(language, "starting by %(time)s", time=time)], language)


def clear(area: Area) -> bool:
    """Under no ash warning or advisory."""
    return "発表なし" in area.kind.name or area.kind.name == "解除"


def applying(area: Area, language: Language) -> str:
    before = area.last_kind
    if clear(area) and before and before.name != area.kind.name and "発表なし" not in before.name:
        return say(language, "%(grade)s lifted", grade=terms.kind(before, language))
    return with_details(terms.kind(area.kind, language), [terms.word(area.note, language)], language)
