"""What one telegram changes for one channel: each place that it follows, as told and as it stands."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import starmap
from operator import attrgetter

from bot.alerts.actions import Urgency
from bot.alerts.changes import FALLS, RISES, Change, Trend, compare, gravest_first
from bot.alerts.facts import Source, lowerings_in
from bot.alerts.interests import Family
from bot.alerts.interests.base import Interest, Pair
from bot.alerts.news import News
from bot.alerts.reasons import Reason
from bot.alerts.statements import ANYWHERE, Key, Statement
from bot.alerts.subscription import Subscription
from bot.alerts.told import Heard

_TREND = attrgetter("trend")


@dataclass(slots=True)
class Findings:
    changes: tuple[Change, ...] = ()  # the gravest first
    pairs: dict[Key, Pair] = field(default_factory=dict)  # changed or not
    families: list[Family] = field(default_factory=list)  # those that the channel follows here
    matches: list[tuple[Subscription, Interest]] = field(default_factory=list)
    refusal: Reason | None = None  # from a subscription that has the telegram's topic
    urgency: int = Urgency.CARD

    @property
    def reason(self) -> Reason:
        """Why the most urgent of the matches is one."""
        best = None
        for _, interest in self.matches:
            if best is None or interest.urgency > best.urgency:
                best = interest
        return best.reason if best else ""

    @property
    def rises(self) -> bool:
        return not RISES.isdisjoint(map(_TREND, self.changes))


def find(
    news: News, families: Iterable[Family], subscriptions: Sequence[Subscription], heard: Heard
) -> Findings:
    found = Findings()
    pairs, has_heard = found.pairs, bool(heard.statements)
    for family in families:
        count = len(pairs)
        for subscription in subscriptions:
            if not has_heard and subscription.topics.isdisjoint(family.topics):
                continue
            interest = news.shown[family].of(subscription, heard)
            own = interest.pairs if interest.matched else [pair for pair in interest.pairs if pair[0]]
            for pair in own:
                known = pairs.get(key := pair[1].key)
                if known is None or _gravity(pair) > _gravity(known):
                    pairs[key] = pair
            if own and interest.urgency > found.urgency:
                found.urgency = interest.urgency
            if interest.matched:
                found.matches.append((subscription, interest))
            elif family is news.family and not subscription.topics.isdisjoint(family.topics):
                found.refusal = interest.reason
        if len(pairs) > count:
            found.families.append(family)
    if has_heard:
        _add_endings(found, news, heard)
        worst = heard.worst_levels()
        changes = [compare(b, a, worst.get((a.hazard, a.scope), 0)) for b, a in pairs.values()]
        found.changes = gravest_first(filter(None, changes))
    elif pairs:
        found.changes = gravest_first(filter(None, starmap(compare, pairs.values())))
    return _as_withdrawn(found, news) if news.telegram.cancelled else found


def _add_endings(found: Findings, news: News, heard: Heard) -> None:
    """Whatever was told is followed down, even where the telegram no longer names the place."""
    for told in heard.statements.values():
        if told.hazard in news.family.lasting and told.key not in found.pairs and told.place != ANYWHERE:
            present = news.situation.present_of(told)
            if present.level < told.level and not _is_for_a_later_telegram(told.key, news):
                found.pairs[told.key] = told, present


def _is_for_a_later_telegram(key: Key, news: News) -> bool:
    """In a catch-up, an ending is told by the telegram that it rests on, not by one that this overtook."""
    source = _other_source(key, news)
    return source is not None and source.issued_at > news.telegram.issued_at


def _as_withdrawn(found: Findings, news: News) -> Findings:
    """A cancellation withdraws, or brings back what it had eased. Other rises wait for their own telegram."""
    found.changes = tuple(
        change._replace(trend=Trend.WITHDRAWN) if change.trend in FALLS else change
        for change in found.changes
        if change.trend in FALLS or (change.trend in RISES and _is_brought_back(change.after.key, news))
    )
    found.pairs = {change.after.key: (change.before, change.after) for change in found.changes}
    if not found.rises:
        found.matches = []
    return found


def _is_brought_back(key: Key, news: News) -> bool:
    withdrawn = news.event.last_issued(news.slot)
    eased = lowerings_in(withdrawn, news.event.key) if withdrawn else ()
    return _other_source(key, news) is not None and any(fact.statement.key == key for fact in eased)


def _other_source(key: Key, news: News) -> Source | None:
    """What the place's present state rests on, if that is of another event."""
    fact = news.situation.facts.get(key)
    return fact.source if fact and fact.source.event_key not in news.own_keys else None


def _gravity(pair: tuple[Statement | None, Statement]) -> tuple[int, int, int]:
    before, after = pair
    return after.level, after.weight, before.weight if before else -1
