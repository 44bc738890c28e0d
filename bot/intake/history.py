"""The cards that a telegram may bear on. Most need only those of their own event."""

from collections.abc import Sequence
from datetime import timedelta

from sqlalchemy import Connection

from bot.alerts.filing import event_id_in, is_endless
from bot.alerts.interests import SHAKING
from bot.alerts.news import News
from bot.alerts.roster import Groups
from bot.alerts.situation import SAME_SHAKING
from bot.intake.routing import Membership
from bot.store import cards
from bot.store.cards import StoredCard
from bot.store.told import decode


def cards_for(
    connection: Connection, news: Sequence[News], groups: Groups
) -> tuple[list[Membership], list[StoredCard], list[StoredCard]]:
    """Those of its own events, those that are related, and those whose pings may hold back another."""
    memberships, related = {each.event.key: Membership(each, {}) for each in news}, []
    for card in cards.of_events(connection, (*memberships, *news[0].related_keys)):
        own = memberships.get(card.event_key)
        if own is None or own.cards.setdefault(card.channel, card) is not card:
            related.append(card)
    return list(memberships.values()), related, _pinged(connection, news[0], groups)


def holders(connection: Connection, keys: Sequence[str], slot: str, groups: Groups) -> Groups:
    """The channels with a card of these events. A volcano's event has cards of many unrelated types."""
    channels = {
        card.channel
        for card in cards.of_events(connection, keys)
        if not is_endless(event_id_in(card.event_key)) or slot in decode(card.told, card.event_key).slots
    }
    return {group: own for group, every in groups.items() if (own := [c for c in every if c in channels])}


def _pinged(connection: Connection, news: News, groups: Groups) -> list[StoredCard]:
    if SHAKING not in news.shown:
        return []
    cooldowns = (each.mention_cooldown or timedelta(0) for group in groups for each in group if each.mention)
    longest = max(cooldowns, default=None)
    if longest is None or not (longest or news.same_shaking_keys):
        return []
    return cards.pinged_since(connection, news.now - min(max(longest, SAME_SHAKING), timedelta(days=3650)))
