"""Whom a message is for, and what must be said about its delivery."""

from dataclasses import dataclass
from datetime import timedelta

from bot.alerts.subscription import Channel, Language, Topic
from bot.jma import Intensity
from bot.places import Place


@dataclass(frozen=True)
class Audience:
    """The settings of a channel that affect a message's text."""

    language: Language = "ja"
    areas: tuple[Place, ...] = ()  # of all the channel's subscriptions; none means all Japan
    room: int = 3390  # UTF-16 units for a message's lines, joined by newlines
    nationwide: frozenset[Topic] = frozenset()  # the topics of its subscriptions that name no area
    # Of each subscription that asks for long-period motion: the class, and the intensity if it has one.
    lgint_rules: frozenset[tuple[int, Intensity | None]] = frozenset()

    @classmethod
    def of(cls, channel: Channel, room: int = room) -> "Audience":
        rules = channel.subscriptions
        areas = tuple(dict.fromkeys(area for rule in rules for area in rule.areas))
        nationwide = frozenset(topic for rule in rules if not rule.areas for topic in rule.topics)
        lgint = frozenset((rule.min_lgint, rule.min_intensity) for rule in rules if rule.min_lgint)
        return cls(channel.language, areas, room, nationwide if areas else frozenset(), lgint)


@dataclass(frozen=True)
class Marks:
    """The labels that say that a message is late or replayed."""

    late: timedelta | None = None  # set only when it must be said
    replay: bool = False
    follow_up: bool = False  # a card that is posted again, and must not read as a new event
