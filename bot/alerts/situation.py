"""What stands now, by place, over all events. Real telegrams, drills and tests each have their own."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime, timedelta
from functools import cached_property
from operator import attrgetter

from bot.alerts.event import Event
from bot.alerts.facts import NOTHING_FOUND, Fact, lowerings_in
from bot.alerts.statements import LASTING, Hazard, Key, Statement, Weight
from bot.alerts.summary import Summary, summary_of
from bot.jma import Telegram

# These run from when we last heard of an event.
RECENT = timedelta(hours=24)
# The long feed holds a week, so only after that can a lifting have been missed for good.
TSUNAMI_SILENCE = timedelta(days=7)
MEMORY = timedelta(days=90)  # of megaquake notices, and of what was lowered
MOST_RECENT = 300  # the day after the Noto earthquake had about 200
# How long an earthquake report's word that tsunami warnings are in effect is taken for the present.
MENTION_LIFE = timedelta(minutes=30)
# JMA's automatic reports can give one earthquake two EventIDs, with times a minute apart.
SAME_SHAKING = timedelta(minutes=2)

_SHORTEST_INQUIRY = timedelta(hours=2)  # from what set it off to JMA's finding
_NEVER = datetime.max.replace(tzinfo=UTC)
_WEIGHT_AND_LEVEL = attrgetter("statement.weight", "statement.level")


@dataclass(frozen=True, eq=False)
class Situation:
    """It depends on which telegrams have come, and on `now`, but never on their order."""

    now: datetime
    events: Mapping[str, Summary] = field(default_factory=dict)
    heard_at: Mapping[str, datetime] = field(default_factory=dict)
    # Kept apart, since an event forgets a lifting at its next telegram.
    lowerings: Mapping[Key, Fact] = field(default_factory=dict)

    def plus(self, event: Event, now: datetime, telegrams: Iterable[Telegram] | None = None) -> "Situation":
        """With the event as it stands. `telegrams` are those that have just come, superseded or not."""
        summary, lowerings = summary_of(event), dict(self.lowerings)
        for telegram in event.telegrams if telegrams is None else telegrams:
            for fact in lowerings_in(telegram, event.key):
                key = fact.statement.key
                lowerings[key] = max(fact, lowerings.get(key, fact), key=_recency)
        if summary.withdrawn:
            lowerings = {key: fact for key, fact in lowerings.items() if fact.source.event_key != event.key}
        events, heard_at = {**self.events, event.key: summary}, {**self.heard_at, event.key: now}
        lowerings = {key: fact for key, fact in lowerings.items() if holds(fact, events)}
        return Situation(now, events, heard_at, lowerings)._pruned()

    def at(self, now: datetime) -> "Situation":
        """The same object, unless the clock has changed something."""
        return self if self.now <= now < self._next_change else replace(self, now=now)._pruned()

    @cached_property
    def facts(self) -> Mapping[Key, Fact]:
        """The lasting ones, calm or not."""
        found: dict[Key, Fact] = {}
        for summary in self.events.values():
            for fact in summary.facts if summary.series else ():
                key = fact.statement.key
                if (
                    key[0] in LASTING
                    and holds(fact, self.events)
                    and not replaces(self.lowerings.get(key), fact)
                ):
                    order = _gravity if key[0] is Hazard.TSUNAMI else _recency
                    found[key] = max(fact, found[key], key=order) if key in found else fact
        ended = {key: fact for key, fact in self.lowerings.items() if not fact.statement.in_force}
        return ended | found

    @cached_property
    def in_force(self) -> tuple[Fact, ...]:
        """Every warning and advisory, early ones too, whose stated time has not passed. The gravest first."""
        standing = [f for f in self.facts.values() if f.statement.in_force and not self._passed(f)]
        for summary in self.events.values():
            if summary.early and not self._passed(summary.early[0]):  # they share one period
                standing += summary.early
        return tuple(sorted(standing, key=_WEIGHT_AND_LEVEL, reverse=True))

    @cached_property
    def leading(self) -> tuple[Fact, ...]:
        """Those that come before lesser news. A volcano's lower levels, which last for years, do not."""
        grave, tsunami = Weight.GRAVE, Hazard.TSUNAMI
        return tuple(
            [f for f in self.in_force if f.statement.weight is grave or f.statement.hazard is tsunami]
        )

    @cached_property
    def shaking(self) -> tuple[Fact, ...]:
        """The strongest that each region has felt in the recent events."""
        found: dict[str, Fact] = {}
        for key, summary in self.events.items():
            if (felt := summary.felt) and not felt.estimate and self.is_recent(key):
                for code, level in filter(lambda each: each[1], felt.regions.items()):
                    fact = Fact(
                        Statement(Hazard.SHAKING, f"region:{code}", level, Weight.LESSER), felt.source
                    )
                    found[code] = max(fact, found.get(code, fact), key=_gravity)
        return tuple(found.values())

    def present_of(self, told: Statement) -> Statement:
        fact = self.facts.get(told.key)
        return fact.statement if fact else told.unlisted()

    def ending_of(self, fact: Fact) -> Fact | None:
        """The first since it was stated. Whatever began or ended after that is another."""
        key = fact.statement.key
        notices = self.in_series(frozenset({"megaquake"})) if key[0] in _OF_A_NOTICE else ()
        stated = (
            f for each in notices for f in each.facts if f.statement.key == key and holds(f, self.events)
        )
        later = (f for f in (self.lowerings.get(key), *stated) if f and replaces(f, fact))
        return min((f for f in later if not f.statement.in_force), key=_recency, default=None)

    def is_recent(self, event_key: str) -> bool:
        return event_key in self.heard_at and self.now - self.heard_at[event_key] < RECENT

    def in_series(self, series: frozenset[str]) -> list[Summary]:
        return [summary for summary in self.events.values() if not series.isdisjoint(summary.series)]

    def same_shaking(self, summary: Summary) -> Iterator[Summary]:
        """The other events that may be this one under another EventID."""
        if not (own := summary.felt):
            return
        for other in self.events.values():
            if (
                (felt := other.felt)
                and abs(felt.occurred_at - own.occurred_at) <= SAME_SHAKING
                and other.key != summary.key
                and not (felt.detailed and own.detailed)
                and not felt.regions.keys().isdisjoint(own.regions)
            ):
                yield other

    def _passed(self, fact: Fact) -> bool:
        until = self.events[fact.source.event_key].periods.get(fact.source.digest)
        # A tsunami telegram's period is that of its forecasts, not of its warnings.
        return until is not None and until <= self.now and fact.statement.hazard is not Hazard.TSUNAMI

    def _end_of(self, summary: Summary) -> datetime:
        if any(fact.statement.hazard not in _TIMED for fact in summary.facts):
            return _NEVER  # a volcano's warning stands for years
        life = MEMORY if "megaquake" in summary.series else TSUNAMI_SILENCE if summary.series else RECENT
        return self.heard_at[summary.key] + life

    def _pruned(self) -> "Situation":
        events = {
            key: summary
            for key, summary in self.events.items()
            # A replay may go back by years, and what it has played must not then stand.
            if self.heard_at[key] - TSUNAMI_SILENCE < self.now < self._end_of(summary)
        }
        passing = [key for key, summary in events.items() if not summary.series]
        for key in sorted(passing, key=self.heard_at.__getitem__)[:-MOST_RECENT]:
            del events[key]
        if len(events) == len(self.events):
            return self
        return replace(self, events=events, heard_at={key: self.heard_at[key] for key in events})

    @cached_property
    def _next_change(self) -> datetime:
        times = [_NEVER]
        for key, summary in self.events.items():
            times += (*summary.periods.values(), self.heard_at[key] + RECENT, self._end_of(summary))
            if summary.mentions_tsunami:
                times.append(summary.mentions_tsunami.issued_at + MENTION_LIFE)
        return min(time for time in times if time > self.now)


_OF_A_NOTICE = frozenset({Hazard.MEGAQUAKE, Hazard.INQUIRY})
_TIMED = _OF_A_NOTICE | {Hazard.TSUNAMI, Hazard.EARLY_WARNING}


def replaces(newer: Fact | None, older: Fact) -> bool:
    """Not across months, as when old telegrams are played. Only a volcano's warning stands so long."""
    if newer is None or newer.source.issued_at <= older.source.issued_at:
        return False
    return older.statement.hazard not in _TIMED or newer.source.issued_at - older.source.issued_at < MEMORY


def holds(fact: Fact, events: Mapping[str, Summary]) -> bool:
    """That an inquiry found nothing does not end a running advisory, unless it can be of no later inquiry."""
    if fact.statement.hazard is not Hazard.MEGAQUAKE or fact.statement.code != NOTHING_FOUND:
        return True
    at, place = fact.source.issued_at, fact.statement.place
    others = (each for summary in events.values() for each in summary.facts if each.statement.place == place)
    earlier = sorted((f for f in others if f.statement.in_force and f.source.issued_at < at), key=_recency)
    advisories = [each for each in earlier if each.statement.hazard is Hazard.MEGAQUAKE]
    if not advisories or (advisory := advisories[-1]).statement.until <= at.timestamp():
        return True
    return advisory is earlier[-1] and at - advisory.source.issued_at < _SHORTEST_INQUIRY


def _recency(fact: Fact) -> tuple[datetime, int, str]:
    return fact.source.issued_at, fact.statement.level, fact.source.digest


def _gravity(fact: Fact) -> tuple[int, datetime, str]:
    """Two tsunamis can reach one coast. The lesser ends the greater only where JMA says that it lowers."""
    return fact.statement.level, fact.source.issued_at, fact.source.digest
