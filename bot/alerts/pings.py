"""Which mentions a change calls for. A warning pings wherever it rises; shaking, only at a new worst."""

from collections.abc import Sequence
from datetime import timedelta
from typing import NamedTuple

from bot.alerts.findings import Findings
from bot.alerts.interests.shaking import STRONG
from bot.alerts.news import News
from bot.alerts.situation import SAME_SHAKING
from bot.alerts.statements import Hazard
from bot.alerts.subscription import Subscription
from bot.alerts.told import Card, Ping


class Mentions(NamedTuple):
    names: tuple[str, ...] = ()
    for_shaking: tuple[Ping, ...] = ()


_NOBODY = Mentions()


def mentions_due(news: News, found: Findings, pinged: Sequence[Card]) -> Mentions:
    """`pinged` are the channel's cards that may have pinged for shaking, of this event and of others."""
    asking = [(rule, interest) for rule, interest in found.matches if rule.mention and interest.loud]
    if news.telegram.drill or not asking:
        return _NOBODY
    risen = {change.after.key for change in found.changes if change.is_higher_level}
    names: dict[str, None] = {}
    strongest: dict[str, int] = {}
    for subscription, interest in asking:
        for statement in (each for each in interest.loud if each.key in risen):
            for mention in subscription.mention:
                if statement.hazard is not Hazard.SHAKING:
                    names[mention] = None
                elif statement.level > _already_pinged(news, subscription, mention, pinged):
                    names[mention] = None
                    strongest[mention] = max(statement.level, strongest.get(mention, 0))
    now = int(news.now.timestamp())
    return Mentions(tuple(names), tuple(Ping(mention, level, now) for mention, level in strongest.items()))


def _already_pinged(news: News, subscription: Subscription, mention: str, pinged: Sequence[Card]) -> int:
    """The intensity that shaking must pass to ping again."""
    cooldown, bar = subscription.mention_cooldown or timedelta(0), 0
    for card in pinged:
        lasts = max(cooldown, SAME_SHAKING) if card.event_key in news.same_shaking_keys else cooldown
        for ping in (ping for ping in card.told.pings if ping.mention == mention):
            if card.event_key in news.own_keys:  # within one earthquake, the steps below strong are one
                bar = max(bar, ping.intensity, STRONG - 1)
            elif abs(news.now.timestamp() - ping.at) < lasts.total_seconds():
                bar = max(bar, ping.intensity)
    return bar
