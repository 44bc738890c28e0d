"""A tsunami that spans several events is still one strand, whichever of a channel's cards tells it."""

from collections.abc import Sequence

from bot.alerts.decide import Card, Decision, Kind, News, Told, decide
from bot.alerts.strands import TSUNAMI
from bot.alerts.subscription import Subscription


def decide_joined(
    news: News, subscriptions: Sequence[Subscription], cards: Sequence[Card], former: Told | None
) -> Decision:
    """`cards` are the channel's under the telegram's ids; `former` is from an id that it has dropped."""
    known = [card.told for card in cards]
    if former and not any(TSUNAMI.name in told.strands for told in known):
        known.append(former)
    if cards:
        return decide(news, subscriptions, Card(cards[0].opened_at, _borrow(known[0], known[1:])))
    decision = decide(news, subscriptions, None)
    if decision.actions or not known:
        return decision
    # The former card's event lacks this telegram, so a lifting or cancellation needs a card of its own.
    carried = decide(news, subscriptions, Card(news.now, _borrow(Told({}, {}), known)))
    if carried.actions and carried.actions[0].kind is Kind.ANNOUNCE:
        return carried._replace(actions=(carried.actions[0]._replace(kind=Kind.CARD),))
    return decision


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
