"""One telegram to the cards and outbox rows of every channel."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from operator import attrgetter
from typing import NamedTuple

from bot.alerts.actions import Action, Kind
from bot.alerts.news import News
from bot.alerts.planning import judge
from bot.alerts.reasons import Reason
from bot.alerts.roster import Groups
from bot.alerts.subscription import Subscription
from bot.alerts.told import Card
from bot.store.cards import StoredCard
from bot.store.outbox import Cause, Item
from bot.store.told import decode, encode, encode_changes

_HISTORY = attrgetter("event_key", "opened_at", "told")


@dataclass
class Plan:
    opened: list[StoredCard] = field(default_factory=list)
    changed: list[StoredCard] = field(default_factory=list)
    items: list[Item] = field(default_factory=list)
    reasons: dict[str, Reason] = field(default_factory=dict)  # for every channel, told or not


@dataclass(frozen=True)
class Membership:
    """A telegram in one of its events, with each channel's newest card there. Only a tsunami has several."""

    news: News
    cards: dict[str, StoredCard]


class _Outcome(NamedTuple):
    """A verdict as it is stored, for all the channels that have the same subscriptions and history."""

    reason: Reason
    steps: Sequence[tuple[int | None, str, Sequence[Action], bool]]
    changes: str | None


def route(
    events: Sequence[Membership],
    cause: Cause,
    groups: Groups,
    next_id: Callable[[], int],
    related: Iterable[StoredCard] = (),
    pinged: Iterable[StoredCard] = (),
) -> Plan:
    """`related` are further cards that it may bear on, newest first; `pinged` may hold back a ping."""
    plan = Plan()
    held = _by_channel([*(card for event in events for card in event.cards.values()), *related])
    earlier, news_of = _by_channel(pinged), {event.news.event.key: event.news for event in events}
    for subscriptions, channels in groups.items():
        decided: dict[object, _Outcome] = {}
        for channel in channels:
            cards, pings = held.get(channel, ()), earlier.get(channel, ())
            # A tsunami with several EventIDs joins the first that has a card in the channel.
            news = news_of.get(cards[0].event_key, events[0].news) if cards else events[0].news
            history = (cards or pings) and (len(cards), *map(_HISTORY, (*cards, *pings)))
            if (outcome := decided.get(history)) is None:
                outcome = decided[history] = _decide(news, subscriptions, cards, pings)
            plan.reasons[channel] = outcome.reason
            for index, told, actions, current in outcome.steps:
                if index is None:
                    card = StoredCard(next_id(), news.event.key, channel, news.now, told, cause.upto)
                    plan.opened.append(card)
                else:
                    card = cards[index]
                    card.told, card.upto = told, cause.upto if current else card.upto
                    plan.changed.append(card)
                for kind, reason, urgency, mention in actions:
                    plan.items.append(item := Item(next_id(), card, cause, kind, reason, urgency, mention))
                    item.stored_changes = None if kind is Kind.EDIT else outcome.changes
    return plan


def _by_channel(cards: Iterable[StoredCard]) -> dict[str, list[StoredCard]]:
    found = defaultdict(list)
    for card in cards:
        found[card.channel].append(card)
    return found


def _decide(
    news: News,
    subscriptions: Sequence[Subscription],
    cards: Sequence[StoredCard],
    pinged: Sequence[StoredCard],
) -> _Outcome:
    verdict = judge(news, subscriptions, _read(cards) if cards else (), _read(pinged) if pinged else ())
    steps = [(step.card, encode(step.told), step.actions, step.current) for step in verdict.steps]
    return _Outcome(verdict.reason, steps, encode_changes(verdict.changes) if verdict.changes else None)


def _read(stored: Sequence[StoredCard]) -> list[Card]:
    cards: list[Card] = []
    for card in stored:
        told = decode(card.told, card.event_key)
        succeeded = any(newer.event_key == card.event_key for newer in cards)  # format 0001 did not mark it
        cards.append(Card(card.event_key, card.opened_at, told._replace(closed=True) if succeeded else told))
    return cards
