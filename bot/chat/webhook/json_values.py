"""Statements and earthquakes as JSON. Every figure is JMA's own."""

from collections.abc import Mapping
from datetime import UTC, datetime

from bot import places
from bot.alerts.statements import EVACUATED, FORECAST, RESTRICTED, WARNED, Hazard, Statement
from bot.chat.webhook.kind import Json
from bot.jma import Grade, Intensity
from bot.jma.quake import Quake
from bot.jma.tsunami import Coast

# Where a level has a word. That of any other hazard is its number.
_WORDS: dict[Hazard, Mapping[int, str]] = {
    Hazard.TSUNAMI: {grade: grade.word for grade in Grade},
    Hazard.SHAKING: {intensity: str(intensity) for intensity in Intensity},
    Hazard.EARLY_WARNING: {FORECAST: "forecast", WARNED: "warning"},
    Hazard.MEASURE: {RESTRICTED: "restricted", EVACUATED: "evacuation"},
    Hazard.ASH: {1: "advisory", 2: "warning", 3: "top"},
    Hazard.MEGAQUAKE: {1: "advisory", 2: "warning"},
}


def statement_json(statement: Statement, coast: Coast | None = None) -> Json:
    """`coast` is JMA's entry for the statement's place, where that is at hand."""
    level = statement.level
    found: Json = {
        "hazard": statement.hazard.value,
        "place": _place(statement),
        "level": level,
        "value": _WORDS.get(statement.hazard, {}).get(level, str(level)) if level else "none",
        "severity": statement.weight.name.lower(),
        "in_force": statement.in_force,
        "estimate": statement.estimate,
    }
    if statement.hazard is Hazard.MEASURE and statement.scope:
        found["volcano"] = f"volcano:{statement.scope}"
    if coast and statement.hazard is Hazard.TSUNAMI and coast.grade == level:
        height = coast.highest.height
        found["expected_height"] = height and {"metres": height.metres, "bound": height.bound}
        found["expected_at"] = coast.first.at and time_json(coast.first.at)
    return found


def quake_json(quake: Quake) -> Json:
    return {
        "origin_at": quake.origin_at and time_json(quake.origin_at),
        "epicentre": quake.name,
        "latitude": quake.latitude,
        "longitude": quake.longitude,
        "depth_km": quake.depth_km,
        "magnitude": quake.magnitude,
        "over_m8": quake.over_m8,
    }


def time_json(moment: datetime) -> str:
    return f"{moment.astimezone(UTC):%Y-%m-%dT%H:%M:%SZ}"


def _place(statement: Statement) -> Json:
    kind, _, code = statement.place.partition(":")
    known = places.get(places.Kind(kind), code) if kind in tuple(places.Kind) else None
    return {
        "id": statement.place or "all",
        "name": statement.name or (known.name if known else None),
        "english": known.english if known else None,
    }
