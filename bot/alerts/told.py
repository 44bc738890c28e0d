"""What a channel was told."""

from collections.abc import Mapping, Sequence
from datetime import UTC, datetime, timedelta
from types import MappingProxyType
from typing import NamedTuple

from bot.alerts.changes import Change
from bot.alerts.statements import ANYWHERE, LASTING, Hazard, Key, Statement, Weight

NO_TSUNAMI_HERE = Statement(Hazard.TSUNAMI, ANYWHERE, 0, Weight.CALM)
# How long people act on a reassurance, even if the tsunami that then comes has another EventID.
REASSURANCE_LIFE = timedelta(hours=1)
_FORECAST_LIFE = timedelta(days=1)  # of a tsunami forecast, for a channel that asks for those


class Ping(NamedTuple):
    """A mention that was made for shaking."""

    mention: str
    intensity: int
    at: int  # seconds since 1970


class Told(NamedTuple):
    """What one card and its thread have said."""

    statements: tuple[Statement, ...] = ()
    slots: Mapping[str, str] = MappingProxyType({})  # the edition of each telegram that it knows
    pings: tuple[Ping, ...] = ()
    changes: tuple[Change, ...] = ()  # those that it opened with, while they are its subject
    closed: bool = False  # a newer card has taken its event over


class Card(NamedTuple):
    event_key: str
    opened_at: datetime
    told: Told


class Heard:
    """What a channel knows as a telegram comes: all of its event, and the warnings of other events."""

    __slots__ = ("holders", "slots", "statements")

    def __init__(self, cards: Sequence[Card], own_keys: Sequence[str], now: datetime) -> None:
        self.statements: dict[Key, Statement] = {}
        self.holders: dict[Key, int] = {}  # the index of the card that told it
        self.slots: set[str] = set()  # of its own event
        for index, card in enumerate(cards):
            if card.event_key in own_keys:
                self.slots.update(card.told.slots)
            for statement in () if card.told.closed else card.told.statements:
                known = self.statements.get(key := statement.key)
                counts = card.event_key in own_keys or _carries_over(statement, now - card.opened_at)
                if counts and not (known and known.level >= statement.level):
                    self.statements[key], self.holders[key] = statement, index

    def __bool__(self) -> bool:
        return bool(self.statements)

    def of(self, hazard: Hazard, place: str, scope: str = "") -> Statement | None:
        return self.statements.get((hazard, place, scope))

    def of_or_anywhere(self, hazard: Hazard, place: str) -> Statement | None:
        found = self.of(hazard, place) or self.of(hazard, ANYWHERE)
        return found and found._replace(place=place)

    def all_of(self, hazard: Hazard) -> list[Statement]:
        return [statement for statement in self.statements.values() if statement.hazard is hazard]

    def worst_levels(self) -> dict[tuple[Hazard, str], int]:
        """By hazard and scope."""
        worst: dict[tuple[Hazard, str], int] = {}
        for statement in self.statements.values():
            key = statement.hazard, statement.scope
            worst[key] = max(statement.level, worst.get(key, 0))
        return worst


NOTHING_HEARD = Heard((), (), datetime.min.replace(tzinfo=UTC))


def _carries_over(statement: Statement, age: timedelta) -> bool:
    """Whether what one event's card said still counts when another event speaks of the place."""
    if statement.place == ANYWHERE:
        return statement == NO_TSUNAMI_HERE and age < REASSURANCE_LIFE
    asked_for = statement.weight >= Weight.SERIOUS and age < _FORECAST_LIFE
    return statement.hazard in LASTING and (statement.in_force or asked_for)
