"""A safety check-in and its answers, as values. What is done with them is in `bot.checkin`."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime, timedelta
from enum import StrEnum
from typing import NamedTuple

from bot.jma import Intensity
from bot.places import Place

LIFE = timedelta(hours=24)


class Origin(StrEnum):
    EARTHQUAKE = "earthquake"
    MANAGER = "manager"
    DRILL = "drill"


class Ending(StrEnum):
    CLOSED = "closed"  # by a manager
    CANCELLED = "cancelled"  # JMA withdrew its earthquake
    EXPIRED = "expired"
    INTERRUPTED = "interrupted"  # a drill, by a real check-in


class Choice(StrEnum):
    SAFE = "safe"
    AFFECTED = "affected"
    NEEDS_HELP = "needs_help"


class Shaking(NamedTuple):
    """The strongest in a channel's areas."""

    event_key: str
    intensity: Intensity
    place: Place | None  # None: all Japan
    occurred_at: datetime
    reported_at: datetime
    regional: bool = False  # a municipality's, known only for its region
    measured: bool = True  # False where the intensity is only what an unreported or new value counts as


@dataclass(frozen=True)
class Checkin:
    id: int
    channel: str
    origin: Origin
    opened_at: datetime
    shaking: Shaking | None = None
    ending: Ending | None = None

    @property
    def closes_at(self) -> datetime:
        return self.opened_at + LIFE

    @property
    def reference(self) -> str:
        """What its buttons carry. With the time, one from a lost database cannot pass for a new one."""
        return f"{self.id}-{int(self.opened_at.timestamp())}"

    def ending_at(self, now: datetime) -> Ending | None:
        return self.ending or (Ending.EXPIRED if now >= self.closes_at else None)


class Person(NamedTuple):
    id: str  # the platform's
    name: str


class Response(NamedTuple):
    """One person's latest answer."""

    person: Person
    choice: Choice
    at: datetime
    note: str = ""


class Tally(NamedTuple):
    counts: Mapping[Choice, int]
    needing_help: tuple[str, ...] = ()  # names, the earliest first
