"""One telegram to the cards and outbox rows of every channel."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from typing import NamedTuple

from bot.alerts.decide import Action, Card, Kind, News, keep_true
from bot.alerts.joining import decide_joined, in_step
from bot.alerts.reasons import Reason
from bot.alerts.roster import Groups
from bot.alerts.subscription import Subscription
from bot.store.cards import StoredCard, read_told, write_told
from bot.store.outbox import Cause, Item


@dataclass
class Plan:
    opened: list[StoredCard] = field(default_factory=list)
    changed: list[StoredCard] = field(default_factory=list)
    items: list[Item] = field(default_factory=list)
    reasons: dict[str, Reason] = field(default_factory=dict)  # for every channel, told or not


@dataclass(frozen=True)
class Membership:
    """A telegram in one of its events, with the cards of that event. Only a tsunami has several."""

    news: News
    cards: dict[str, StoredCard]


class _Outcome(NamedTuple):
    reason: Reason
    actions: Sequence[Action]
    told: str | None
    others_told: Sequence[str]  # for the channel's cards under the telegram's other ids


def route(events: Sequence[Membership], cause: Cause, groups: Groups, next_id: Callable[[], int]) -> Plan:
    plan = Plan()

    def act(card: StoredCard, actions: Sequence[Action]) -> None:
        card.upto = cause.upto
        for action in actions:
            plan.items.append(Item(next_id(), card, cause, *action))

    for subscriptions, channels in groups.items():
        decided: dict[object, _Outcome] = {}
        for channel in channels:
            held = [(event.news, event.cards[channel]) for event in events if channel in event.cards]
            news, card = held[0] if held else (events[0].news, None)
            history = tuple((c.event_key, c.opened_at, c.told) for _, c in held)
            if (outcome := decided.get(history)) is None:
                outcome = decided[history] = _decide(news, subscriptions, history)
            plan.reasons[channel], actions, told, others_told = outcome
            if told and actions and actions[0].kind is Kind.CARD:
                card = StoredCard(next_id(), news.event.key, channel, news.now, told, cause.upto)
                plan.opened.append(card)
            elif card and (told or actions):
                card.told = told or card.told
                plan.changed.append(card)
            else:
                continue
            act(card, actions)
            for index, (other_news, other) in enumerate(held[1:]) if others_told else ():
                other.told = others_told[index]
                plan.changed.append(other)
                act(other, [keep_true(other_news)])
    return plan


def _decide(
    news: News, subscriptions: Sequence[Subscription], history: Sequence[tuple[str, datetime, str]]
) -> _Outcome:
    cards = [Card(opened_at, read_told(told)) for _, opened_at, told in history]
    reason, actions, told = decide_joined(news, subscriptions, cards)
    others = [write_told(in_step(card.told, told) if told else card.told) for card in cards[1:]]
    return _Outcome(reason, actions, write_told(told) if told else None, others)
