"""Edits the cards whose words another event, or the clock, has overtaken."""

from collections import Counter
from collections.abc import Callable, Collection, Iterator
from datetime import datetime
from functools import cache, partial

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

_Test = Callable[[tuple[Subscription, ...]], bool]
# Each with whether its event is recent, which is all that the clock changes in whom it is for.
_Warnings = tuple[tuple[Fact, bool], ...]


def review(
    connection: Connection, situations: Situations, roster: Roster, now: datetime, next_id: Callable[[], int]
) -> list[Item]:
    """The next telegram waits for this, so it reads only the cards of events whose context has changed."""
    situations.refresh(connection, now)
    items: dict[int, Item] = {}
    for status, present in situations.current.items():
        for past, keys in _shown(situations, status).items():
            for summary, reason, urgency, differs in _overtaken(past, keys, present):
                every = cards.of_events(connection, [summary.key])
                due = [c for c in every if c.id not in items and differs(roster[c.channel].subscriptions)]
                if due and (cause := outbox.cause_of(connection, summary.last.digest)):
                    for card in due:
                        own = cause._replace(upto=card.upto, received_at=now)
                        items[card.id] = Item(next_id(), card, own, Kind.EDIT, because(reason), urgency)
    outbox.add(connection, items.values())
    situations.reviewed(connection, now)
    return list(items.values())


def _shown(situations: Situations, status: Status) -> dict[Situation, Collection[str]]:
    """Each earlier state, with the events whose cards may still show it."""
    shown: dict[Situation, Collection[str]] = {
        past: past.events for each in situations.unreviewed if (past := each.get(status))
    }
    for key, each in situations.at_last_telegram.items():
        if (past := each.get(status)) and key in past.events:
            shown.setdefault(past, [key])
    return shown


def _overtaken(
    past: Situation, keys: Collection[str], present: Situation
) -> Iterator[tuple[Summary, str, int, _Test]]:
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
    return tuple((fact, situation.is_recent(fact.source.event_key)) for fact in facts)


def _without(warnings: _Warnings, others: _Warnings) -> _Warnings:
    return tuple(Counter(warnings) - Counter(others))


def _differs(
    past: Situation,
    present: Situation,
    lost: _Warnings,
    gained: _Warnings,
    subscriptions: tuple[Subscription, ...],
) -> bool:
    then, now = [fact for fact, _ in lost], [fact for fact, _ in gained]
    return for_subscriptions(past, then, subscriptions) != for_subscriptions(present, now, subscriptions)
