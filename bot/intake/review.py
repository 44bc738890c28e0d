"""Edits the cards whose words another event, or the clock, has overtaken."""

from collections.abc import Callable, Collection, Iterator
from datetime import datetime
from functools import partial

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


def review(
    connection: Connection, situations: Situations, roster: Roster, now: datetime, next_id: Callable[[], int]
) -> list[Item]:
    """An edit that turns out to change nothing costs no request."""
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
    for key in keys if past is not present else ():
        summary = present.events.get(key, past.events[key])
        before, after = event_context(past, summary), event_context(present, summary)
        if before != after:  # its own words are no longer true, which cannot wait with the other edits
            by_clock = (
                before.replacements == after.replacements and before.fuller_report == after.fuller_report
            )
            yield summary, TIME_PASSED if by_clock else OTHER_EVENT, Urgency.REPLY, bool
            continue
        then, now = candidates(past, summary, on_card=True), candidates(present, summary, on_card=True)
        if then != now or (now and past.now != present.now):
            yield summary, OTHER_EVENT, Urgency.EDIT, partial(_differs, past, then, present, now)


def _differs(
    past: Situation,
    then: tuple[Fact, ...],
    present: Situation,
    now: tuple[Fact, ...],
    subscriptions: tuple[Subscription, ...],
) -> bool:
    return for_subscriptions(past, then, subscriptions) != for_subscriptions(present, now, subscriptions)
