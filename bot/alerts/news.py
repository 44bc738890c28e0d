"""A telegram that has just joined its event. What is the same for every channel is worked out once."""

from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import cached_property

from bot.alerts.event import Event
from bot.alerts.filing import edition_of, slot_of
from bot.alerts.interests import EARLY_WARNING, OF_A_QUAKE, SHAKING, Family, family_of
from bot.alerts.interests.base import Interests
from bot.alerts.reasons import Reason, because
from bot.alerts.situation import Situation
from bot.alerts.summary import EARLY_WARNING_LIFE, Summary, series_of, summary_of
from bot.alerts.told import REASSURANCE_LIFE
from bot.jma import Telegram


@dataclass(frozen=True)
class News:
    event: Event
    telegram: Telegram
    now: datetime
    max_age: timedelta
    backlog: bool = False
    over_all_events: Situation | None = None  # with this telegram in it; None if its event is all there is
    joined_keys: tuple[str, ...] = ()  # of all its events, where a tsunami has several

    @cached_property
    def situation(self) -> Situation:
        known = self.over_all_events or Situation(self.now)
        return known if known.events.get(self.event.key) == self.summary else known.plus(self.event, self.now)

    @cached_property
    def summary(self) -> Summary:
        return summary_of(self.event)

    @cached_property
    def own_keys(self) -> tuple[str, ...]:
        return self.joined_keys or (self.event.key,)

    @cached_property
    def related_keys(self) -> tuple[str, ...]:
        """The other events whose cards may have told what this telegram changes."""
        situation = self.situation
        related = situation.in_series(series_of(self.telegram) | self.summary.series)
        if self.slot == "VTSE41":
            since = self.now - REASSURANCE_LIFE
            related += (
                s for s in situation.events.values() if s.reassures and situation.heard_at[s.key] > since
            )
        return tuple(dict.fromkeys(summary.key for summary in related if summary.key not in self.own_keys))

    @cached_property
    def same_shaking_keys(self) -> frozenset[str]:
        return frozenset(summary.key for summary in self.situation.same_shaking(self.summary))

    @cached_property
    def family(self) -> Family:
        return family_of(self.telegram)

    @cached_property
    def slot(self) -> str:
        return slot_of(self.telegram)

    @cached_property
    def edition(self) -> str:
        return edition_of(self.telegram)

    @cached_property
    def stale(self) -> bool:
        return self.edition != edition_of(self.event.newest[self.slot])

    @cached_property
    def too_old(self) -> Reason | None:
        if self.backlog:
            return because("backlog")
        life = min(EARLY_WARNING_LIFE, self.max_age) if self.family is EARLY_WARNING else self.max_age
        return because("too_old") if self.now - self.telegram.issued_at > life else None

    @cached_property
    def shown(self) -> dict[Family, Interests]:
        """The families that a new card would show, this telegram's first."""
        event, newest_of = self.event, {self.family: self.telegram}
        for family in OF_A_QUAKE if self.family in OF_A_QUAKE and not self.telegram.cancelled else ():
            newest = event.live(*family.slots)
            if family is EARLY_WARNING and newest and self.now - newest.issued_at > EARLY_WARNING_LIFE:
                continue
            # The size of a great earthquake comes first in its tsunami warning.
            if newest or (family is SHAKING and event.quake):
                newest_of.setdefault(family, newest or self.telegram)
        return {f: f.interests(event, telegram, self.situation) for f, telegram in newest_of.items()}

    @cached_property
    def editions(self) -> dict[str, str]:
        return {slot: edition_of(t) for slot, t in self.event.newest.items() if not t.cancelled}
