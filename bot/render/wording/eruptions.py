"""Plumes, winds and ashfall, each as a few words."""

from collections.abc import Sequence

from bot.alerts.subscription import Language
from bot.jma.volcano import Area, AshZone, Plume, Wind
from bot.render.text import tidy
from bot.render.wording import terms
from bot.render.wording.values import clock, pick
from bot.render.wording.waves import with_details


def plume(value: Plume, language: Language) -> str:
    if value.metres is None:
        height = pick(language, "高さ不明", "height unknown")
    elif value.or_more:
        height = pick(language, f"火口上{value.metres}m以上", f"{value.metres:,} m or more above the crater")
    else:
        height = pick(language, f"火口上{value.metres}m", f"{value.metres:,} m above the crater")
    direction = terms.word(value.direction, language)
    if direction and "不明" not in value.direction:
        moving = "going" if value.direction == "直上" else "drifting"
        direction = pick(language, f"流向 {direction}", f"{moving} {direction}")
    name = pick(language, "白色噴煙", "White plume:") if value.white else pick(language, "噴煙", "Plume:")
    return with_details(f"{name} {height}", [direction], language)


def wind(value: Wind, language: Language) -> str:
    if value.feet is None or value.degrees is None or value.knots is None:
        return ""
    return pick(
        language,
        f"海抜{value.feet}ft 風向{value.degrees}度 {value.knots}kt",
        f"{value.feet:,} ft from {value.degrees}° at {value.knots} kt",
    )


def zone(value: AshZone, language: Language) -> str:
    toward = pick(language, tidy(value.toward), terms.word(value.direction, language))
    reach = f"{value.distance_km:g}" + pick(language, "km", " km") if value.distance_km else ""
    return " ".join(filter(None, [terms.kind(value.kind, language) + pick(language, "", ":"), toward, reach]))


def onset(area: Area, zones: Sequence[AshZone], language: Language) -> str:
    """By when ash will begin in a municipality, from periods that all start at the eruption."""
    own = (z for z in zones if z.kind == area.kind and any(city.code == area.code for city in z.cities))
    first = next(own, None)
    if not (first and first.start and first.end):
        return ""
    time = clock(first.end, first.start, language)
    return pick(language, f"（{time}までに降り始め）", f" (starting by {time})")


def clear(area: Area) -> bool:
    """Under no ash warning or advisory."""
    return "発表なし" in area.kind.name or area.kind.name == "解除"


def applying(area: Area, language: Language) -> str:
    before = area.last_kind
    if clear(area) and before and before.name != area.kind.name and "発表なし" not in before.name:
        return terms.kind(before, language) + pick(language, " 解除", " lifted")
    return with_details(terms.kind(area.kind, language), [terms.word(area.note, language)], language)
