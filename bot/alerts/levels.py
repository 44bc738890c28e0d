"""Reads what a card of database format 0001 was told: numbers under text keys."""

from collections.abc import Iterator, Mapping

from bot.alerts.facts import NANKAI, OF_ASH, OF_GRADE, OF_LEVEL, SANRIKU
from bot.alerts.interests.shaking import STRONG, STRONG_CLASS, weight_of
from bot.alerts.reasons import ALL_JAPAN
from bot.alerts.statements import ANYWHERE, FORECAST, WARNED, Hazard, Statement, Weight
from bot.alerts.told import Ping, Told

Levels = Mapping[str, int]

ENDED, CANCELLED_AT = "ended", "cancelled at"
PING, LGINT, HEIGHT = "ping ", "lgint ", "height "

# As they stand in a notice's edition, which ends with its title.
_NOTICES = {
    "調査中": Statement(Hazard.INQUIRY, NANKAI, 1, Weight.SERIOUS, code="investigating"),
    "巨大地震注意": Statement(Hazard.MEGAQUAKE, NANKAI, 1, Weight.GRAVE, code="advisory"),
    "巨大地震警戒": Statement(Hazard.MEGAQUAKE, NANKAI, 2, Weight.GRAVE, code="warning"),
    "後発地震注意": Statement(Hazard.MEGAQUAKE, SANRIKU, 1, Weight.GRAVE, code="advisory"),
}


def from_levels(strands: Mapping[str, Levels], slots: Mapping[str, str], event_id: str) -> Told:
    """It kept no details, so the next telegram counts as having new ones."""
    statements = (s for name, levels in strands.items() for s in _statements(name, levels, slots, event_id))
    pings = (
        Ping(key.removeprefix(PING), step, 0)
        for key, step in strands.get("shaking", {}).items()
        if key.startswith(PING)
    )
    return Told(tuple(statements), slots, tuple(pings))


def _statements(strand: str, levels: Levels, slots: Mapping[str, str], event_id: str) -> Iterator[Statement]:
    places = {key: level for key, level in levels.items() if " " not in key}
    if ENDED in levels or CANCELLED_AT in levels:
        return
    if strand == "shaking":
        yield Statement(Hazard.QUAKE, ALL_JAPAN, 1, Weight.LESSER)
        for key, level in places.items():
            # It may have been a region's value.
            yield Statement(Hazard.SHAKING, key, level, weight_of(level, STRONG), estimate=True)
            if lgint := levels.get(LGINT + key, 0):
                yield Statement(Hazard.LONG_PERIOD, key, lgint, weight_of(lgint, STRONG_CLASS))
    elif strand == "tsunami":
        for code, grade in places.items():
            if grade:
                height = levels.get(HEIGHT + code, 0)
                yield Statement(Hazard.TSUNAMI, f"coast:{code}", grade, OF_GRADE[grade], figure=height)
    elif strand == "eew":
        level, weight = (WARNED, Weight.GRAVE) if levels.get("warned") else (FORECAST, Weight.SLIGHT)
        yield Statement(Hazard.EARLY_WARNING, ANYWHERE, level, weight, estimate=True)
    elif strand == "volcano" and (level := levels.get("level", 0)):
        hazard = Hazard.VOLCANO if levels.get("on land") else Hazard.MARINE
        yield Statement(hazard, f"volcano:{event_id}", level, OF_LEVEL[level])
    elif strand == "ash":
        for code, _, kind in (key.partition(" ") for key in levels):
            if grade := min(int(kind), 3) if kind.isdigit() else 3:
                yield Statement(
                    Hazard.ASH, f"{'pref' if len(code) == 2 else 'city'}:{code}", grade, OF_ASH[grade]
                )
    elif strand == "eruption" and slots.get("VFVO56"):
        place = f"volcano:{event_id.rpartition('_')[2]}"
        yield Statement(Hazard.ERUPTION, place, 1, Weight.GRAVE, slots["VFVO56"], scope="VFVO56")
    elif edition := slots.get(strand):
        yield Statement(Hazard.REPORT, ALL_JAPAN, 1, Weight.LESSER, edition, scope=strand)
        title = edition.lstrip("0123456789abcdefghijklmnopqrstuvwxyz")
        yield from (notice._replace(words=title) for word, notice in _NOTICES.items() if word in title)
