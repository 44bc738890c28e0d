"""Tsunami grades, heights and observations on a subscription's coasts."""

from functools import cached_property

from bot.alerts.actions import Urgency
from bot.alerts.facts import facts_in
from bot.alerts.filing import TSUNAMI_TYPES
from bot.alerts.interests.base import Interest, Interests, Pair, digest_of
from bot.alerts.locating import has_coast
from bot.alerts.reasons import because
from bot.alerts.statements import ANYWHERE, Hazard, Key, Statement, Weight
from bot.alerts.subscription import QUAKE_TOPICS, Subscription, Topic
from bot.alerts.told import Heard
from bot.jma import Grade, Telegram
from bot.jma.tsunami import Coast
from bot.places import Place

_NO_TSUNAMI = Interest(False, because("no_tsunami"))


class TsunamiInterests(Interests):
    def of(self, subscription: Subscription, heard: Heard) -> Interest:
        if subscription.topics.isdisjoint(QUAKE_TOPICS) or not (own := self.on_coasts_of(subscription)):
            return _NO_TSUNAMI
        threshold = subscription.min_tsunami if Topic.TSUNAMI in subscription.topics else None
        anew = self._anew(heard, threshold) if threshold and heard else {}
        if anew:
            own = [anew.get(statement.key, statement) for statement in own]
        if threshold is Grade.FORECAST:  # slight changes in sea level interrupt only those who ask
            own = [s._replace(weight=max(s.weight, Weight.SERIOUS)) if s.level else s for s in own]
        reassured = heard.of(Hazard.TSUNAMI, ANYWHERE)
        pairs: list[Pair] = []
        for statement in own:
            before = None if statement.key in anew else heard.statements.get(statement.key)
            if reassured and statement.in_force:
                before = before or reassured._replace(place=statement.place)
            if before and not (statement.figure and statement.details):
                # What this telegram does not give stands as it was told.
                figure = statement.figure or before.figure * statement.in_force
                statement = statement._replace(figure=figure, details=statement.details or before.details)
            pairs.append((before, statement))
        worst = max(own, key=lambda statement: statement.level)
        urgency = Urgency.WARNING + 20 * worst.level if worst.in_force else Urgency.CARD
        if not threshold or worst.level < threshold:
            return Interest(False, _NO_TSUNAMI.reason, pairs, urgency)
        reason = because("tsunami", worst.name or worst.place, worst.words or Grade(worst.level).word)
        loud = [statement for statement in own if statement.level >= max(threshold, Grade.WARNING)]
        return Interest(True, reason, pairs, urgency, loud)

    def on_coasts_of(self, subscription: Subscription) -> list[Statement]:
        stated, reached = self._stated, self._reached
        if not (subscription.areas and stated):
            return [statement for _, statement in stated]
        for place in subscription.areas:
            if place not in reached:
                reached[place] = {i for i, (coast, _) in enumerate(stated) if has_coast(place, coast)}
        return [stated[i][1] for i in sorted(set().union(*(reached[place] for place in subscription.areas)))]

    def _anew(self, heard: Heard, threshold: Grade) -> dict[Key, Statement]:
        """A second tsunami is news, even if as much was told of a first whose end we never heard."""
        if not heard.slots.isdisjoint(TSUNAMI_TYPES):
            return {}
        return {
            statement.key: statement
            for statement in self._newly_issued
            if (told := heard.statements.get(statement.key)) and told.level >= statement.level >= threshold
        }

    @cached_property
    def _newly_issued(self) -> list[Statement]:
        """Where JMA says that nothing was in force until now, and has said nothing since."""
        forecast, standing = self.event.tsunami_forecast, self.situation.facts
        return [
            fact.statement._replace(details=self._details(fact.area))
            for fact in (facts_in(forecast, self.event.key) if forecast else ())
            if isinstance(fact.area, Coast)
            and fact.area.last_grade < Grade.ADVISORY <= fact.area.grade
            and standing.get(fact.statement.key, fact).source.issued_at <= fact.source.issued_at
        ]

    @cached_property
    def _reached(self) -> dict[Place, set[int]]:
        return {}

    @cached_property
    def _stated(self) -> list[tuple[Coast, Statement]]:
        """For each coast that this event names, or did until cancelled, what stands there over all events."""
        found = []
        withdrawn = self.event.last_issued("VTSE41") if self.telegram.cancelled else None
        for coast in self.event.coasts or _coasts(withdrawn):
            if fact := self.situation.facts.get((Hazard.TSUNAMI, f"coast:{coast.code}", "")):
                own = self.event.tsunami_forecast and fact.source.digest == self.event.tsunami_forecast.digest
                found.append((coast, fact.statement._replace(details=self._details(coast) if own else "")))
        return found

    def _details(self, coast: Coast) -> str:
        """The same whether the newest telegram is a warning or a report, unless it tells more."""
        event, code = self.event, coast.code
        timetabled = any(c.gauges for c in _coasts(event.last_issued("VTSE51")) if c.code == code)
        observing, offshore = event.tsunami_observations, event.live("VTSE52")
        gauges = observing.tsunami.observations if observing and observing.tsunami else ()
        estimates = offshore.tsunami.estimates if offshore and offshore.tsunami else ()
        return digest_of(
            (coast.first.at, coast.first.notes, coast.highest.height)
            if coast.grade >= Grade.ADVISORY
            else (),
            timetabled and coast.grade >= Grade.ADVISORY,
            [(g.code, g.highest.height, g.highest.notes) for g in gauges if g.coast == code],
            [(c.highest.height, c.highest.notes) for c in estimates if c.code == code],
        )


def _coasts(telegram: Telegram | None) -> tuple[Coast, ...]:
    return telegram.tsunami.coasts if telegram and telegram.tsunami else ()
