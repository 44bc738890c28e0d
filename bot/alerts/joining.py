"""A tsunami that spans several events is still one strand, whichever of a channel's cards tells it."""

from collections.abc import Sequence

from bot.alerts.decide import Card, Decision, News, Told, decide
from bot.alerts.strands import TSUNAMI
from bot.alerts.subscription import Subscription


def decide_joined(news: News, subscriptions: Sequence[Subscription], cards: Sequence[Card]) -> Decision:
    """`cards` are the channel's under the telegram's ids."""
    if not cards:
        return decide(news, subscriptions, None)
    first, *others = cards
    return decide(news, subscriptions, Card(first.opened_at, _borrow(first.told, [c.told for c in others])))


def in_step(other: Told, told: Told) -> Told:
    """Another card learns what was just told, or its old grades would pass for news at every telegram."""
    if TSUNAMI.name not in other.strands or TSUNAMI.name not in told.strands:
        return other
    slots = {slot: edition for slot, edition in other.slots.items() if slot not in TSUNAMI.slots}
    return Told({**other.strands, TSUNAMI.name: told.strands[TSUNAMI.name]}, slots | _tsunami_slots(told))


def _borrow(told: Told, others: Sequence[Told]) -> Told:
    for other in others:
        if TSUNAMI.name in other.strands:
            levels = dict(told.strands.get(TSUNAMI.name, {}))
            for key, level in other.strands[TSUNAMI.name].items():
                levels[key] = max(level, levels.get(key, 0))
            told = Told({**told.strands, TSUNAMI.name: levels}, {**_tsunami_slots(other), **told.slots})
    return told


def _tsunami_slots(told: Told) -> dict[str, str]:
    return {slot: edition for slot, edition in told.slots.items() if slot in TSUNAMI.slots}
