"""Whom a message is for, and what must be said about its delivery."""

from dataclasses import dataclass
from datetime import timedelta

from bot.alerts.subscription import Language
from bot.places import Place


@dataclass(frozen=True)
class Audience:
    language: Language = "ja"
    areas: tuple[Place, ...] = ()  # of all the channel's subscriptions; none means all Japan
    room: int = 3390  # UTF-16 units for a message's lines, joined by newlines


@dataclass(frozen=True)
class Marks:
    late: timedelta | None = None  # set only when it must be said
    replay: bool = False
