"""Plumes, winds and ashfall, each as a few words."""

from collections.abc import Sequence

from bot.alerts.subscription import Language
from bot.jma.volcano import Area, AshZone, Plume, Wind
from bot.render.text import tidy
from bot.render.wording import terms
from bot.render.wording.values import clock, pick
from bot.render.wording.waves import with_details

_ANY_ASH = "70"  # a scheduled forecast's kind: what would fall if there were an eruption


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
    """When ash is due in a municipality, where a forecast has several periods."""
    periods = {(z.start, z.end) for z in zones}
    own = [z for z in zones if z.kind == area.kind and any(city.code == area.code for city in z.cities)]
    if len(periods) < 2 or not own or area.kind.code == _ANY_ASH or not (own[0].start and own[0].end):
        return ""
    time = clock(own[0].end, own[0].start, language)
    return pick(language, f"（{time}までに）", f" (by {time})")


def clear(area: Area) -> bool:
    """Under no ash warning or advisory."""
    return "発表なし" in area.kind.name or area.kind.name == "解除"


def applying(area: Area, language: Language) -> str:
    before = area.last_kind
    if clear(area) and before and before.name != area.kind.name and "発表なし" not in before.name:
        return terms.kind(before, language) + pick(language, " 解除", " lifted")
    return with_details(terms.kind(area.kind, language), [terms.word(area.note, language)], language)
