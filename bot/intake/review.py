"""Edits the cards whose words another event, or the clock, has overtaken."""

from collections import Counter
from collections.abc import Callable, Collection, Iterator
from datetime import datetime
from functools import cache, partial
from itertools import chain

from sqlalchemy import Connection

from bot.alerts.actions import Kind, Urgency
from bot.alerts.context import candidates, event_context, for_subscriptions
from bot.alerts.facts import Fact
from bot.alerts.reasons import OTHER_EVENT, TIME_PASSED, because
from bot.alerts.roster import Roster
from bot.alerts.situation import Situation
from bot.alerts.subscription import Subscription
from bot.alerts.summary import Summary
from bot.jma import Status
from bot.store import cards, outbox
from bot.store.outbox import Item
from bot.store.situations import Situations

CARDS_AT_ONCE = 500  # a step ends with the event that reaches it

_Test = Callable[[tuple[Subscription, ...]], bool]
_Due = tuple[Summary, str, int, _Test]  # with the reason and urgency of its edits
# Each with what else decides whom it is for: its telegram's digest, and whether its event is recent.
_Warnings = tuple[tuple[Fact, str, bool], ...]


class Review:
    """A transaction for each step, since a warning waits for the store while one runs."""

    def __init__(
        self, situations: Situations, roster: Roster, now: datetime, next_id: Callable[[], int]
    ) -> None:
        self.done = False
        self._situations = situations
        self._roster = roster
        self._now = now
        self._next_id = next_id
        self._due: Iterator[_Due] | None = None
        self._upto: int | None = None
        self._edited: set[int] = set()

    def step(self, connection: Connection) -> list[Item]:
        """An edit that turns out to change nothing costs no request."""
        self._due = self._due or self._begin(connection)
        items, read = [], 0
        for summary, reason, urgency, differs in self._due:
            every = cards.of_events(connection, [summary.key])
            unedited = (card for card in every if card.id not in self._edited)
            due = [card for card in unedited if differs(self._roster[card.channel].subscriptions)]
            if due and (cause := outbox.cause_of(connection, summary.last.digest)):
                for card in due:
                    own = cause._replace(upto=card.upto, received_at=self._now)
                    items.append(Item(self._next_id(), card, own, Kind.EDIT, because(reason), urgency))
                    self._edited.add(card.id)
            if (read := read + len(every)) >= CARDS_AT_ONCE:
                break
        else:
            self._situations.reviewed(connection, self._upto, self._now)
            self.done = True
        outbox.add(connection, items)
        return items

    def _begin(self, connection: Connection) -> Iterator[_Due]:
        situations = self._situations
        situations.refresh(connection, self._now)
        due = [
            _overtaken(past, keys, present)
            for status, present in situations.current.items()
            for past, keys in _shown(situations, status).items()
        ]
        self._upto = situations.begin_review()
        return chain.from_iterable(due)


def _shown(situations: Situations, status: Status) -> dict[Situation, Collection[str]]:
    """Each earlier state, with the events whose cards may still show it."""
    shown: dict[Situation, Collection[str]] = {
        past: past.events for each in situations.unreviewed if (past := each.get(status))
    }
    for key, each in situations.at_last_telegram.items():
        if (past := each.get(status)) and key in past.events:
            shown.setdefault(past, [key])
    return shown


def _overtaken(past: Situation, keys: Collection[str], present: Situation) -> Iterator[_Due]:
    """Each event whose cards may read otherwise now, with a test of whether one channel's does."""
    tests: dict[tuple[_Warnings, _Warnings], _Test] = {}  # most events have lost and gained the same
    for key in keys if past is not present else ():
        summary = present.events.get(key, past.events[key])
        before, after = event_context(past, summary), event_context(present, summary)
        if before != after:  # its own words are no longer true, which cannot wait with the other edits
            by_clock = (
                before.replacements == after.replacements and before.fuller_report == after.fuller_report
            )
            yield summary, TIME_PASSED if by_clock else OTHER_EVENT, Urgency.REPLY, bool
            continue
        then, now = _warnings(past, summary), _warnings(present, summary)
        if then != now and any(change := (_without(then, now), _without(now, then))):
            test = tests.setdefault(change, cache(partial(_differs, past, present, *change)))
            yield summary, OTHER_EVENT, Urgency.EDIT, test


def _warnings(situation: Situation, summary: Summary) -> _Warnings:
    facts = candidates(situation, summary, on_card=True)
    return tuple((fact, fact.source.digest, situation.is_recent(fact.source.event_key)) for fact in facts)


def _without(warnings: _Warnings, others: _Warnings) -> _Warnings:
    return tuple(Counter(warnings) - Counter(others))


def _differs(
    past: Situation,
    present: Situation,
    lost: _Warnings,
    gained: _Warnings,
    subscriptions: tuple[Subscription, ...],
) -> bool:
    then, now = [fact for fact, *_ in lost], [fact for fact, *_ in gained]
    return for_subscriptions(past, then, subscriptions) != for_subscriptions(present, now, subscriptions)
