"""What a channel asks to be told."""

from dataclasses import dataclass
from datetime import timedelta
from enum import StrEnum
from typing import Literal

from bot.jma.scales import Grade, Intensity
from bot.languages import Language as Language
from bot.places import Place


class Topic(StrEnum):
    EARTHQUAKE = "earthquake"
    EEW = "eew"
    TSUNAMI = "tsunami"
    MEGAQUAKE = "megaquake"
    VOLCANO = "volcano"
    EEW_FORECAST = "eew_forecast"
    DISTANT = "distant"
    ERUPTIONS = "eruptions"
    ASHFALL = "ashfall"
    ASHFALL_ROUTINE = "ashfall_routine"
    COMMENTARY = "commentary"
    NOTICES = "notices"


DEFAULT_TOPICS = frozenset({Topic.EARTHQUAKE, Topic.EEW, Topic.TSUNAMI, Topic.MEGAQUAKE, Topic.VOLCANO})
# Those whose cards say whether a tsunami is coming.
QUAKE_TOPICS = frozenset({Topic.EARTHQUAKE, Topic.EEW, Topic.EEW_FORECAST, Topic.TSUNAMI, Topic.DISTANT})


@dataclass(frozen=True)
class Subscription:
    """One rule. A threshold of None is `off`."""

    areas: tuple[Place, ...] = ()  # empty: all Japan
    min_intensity: Intensity | None = Intensity.THREE
    min_lgint: int | None = 3
    min_magnitude: float | None = None
    min_tsunami: Grade | None = Grade.ADVISORY
    volcanoes: tuple[Place, ...] | Literal["all"] = ()  # empty: those of `areas`
    min_volcano_level: int | None = 2
    topics: frozenset[Topic] = DEFAULT_TOPICS
    drills: bool = False
    # Each is "@here", "@channel", "@everyone", "user:ID" or "role:ID" (on Slack, a user group).
    mention: tuple[str, ...] = ()
    mention_from: Intensity | None = Intensity.FIVE_LOWER
    mention_cooldown: timedelta | None = None  # after a ping for shaking, only stronger shaking pings
    checkin_from: Intensity | None = None  # observed shaking that opens a safety check-in


@dataclass(frozen=True)
class Channel:
    to: str  # "slack:C0123", "discord:123456789012345678" or "console"
    language: Language = "ja"
    subscriptions: tuple[Subscription, ...] = ()
