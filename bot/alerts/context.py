"""What a message about one event must say of other events, and of the clock."""

from collections.abc import Sequence
from datetime import datetime
from enum import Enum, auto
from functools import lru_cache
from typing import NamedTuple

from bot.alerts.changes import Change
from bot.alerts.event import Event
from bot.alerts.facts import Fact, Source
from bot.alerts.locating import has_coast, has_forecast_region, has_volcano, has_volcano_area
from bot.alerts.situation import MENTION_LIFE, TSUNAMI_SILENCE, Situation, replaces
from bot.alerts.statements import LASTING, Hazard, Key
from bot.alerts.subscription import QUAKE_TOPICS, Subscription, Topic
from bot.alerts.summary import TSUNAMI_SERIES, Summary, summary_of
from bot.jma.early_warning import RegionForecast
from bot.jma.quake import Quake
from bot.jma.tsunami import Coast
from bot.jma.volcano import Area, Volcano
from bot.places import Place

_TOPICS = {
    Hazard.EARLY_WARNING: {Topic.EEW, Topic.EEW_FORECAST},
    Hazard.MEGAQUAKE: {Topic.MEGAQUAKE},
    **dict.fromkeys([Hazard.VOLCANO, Hazard.MEASURE, Hazard.ASH], frozenset({Topic.VOLCANO})),
}
_ON_ITS_OWN_CARD = frozenset({Hazard.TSUNAMI, Hazard.EARLY_WARNING, Hazard.MEGAQUAKE})


class Mention(Enum):
    """What has become of an earthquake report's word that tsunami warnings are in effect."""

    HOLDS = auto()
    DATED = auto()  # we know no more, so it is given with its time
    OVER = auto()


class Report(NamedTuple):
    occurred_at: datetime
    quake: Quake | None


class Context(NamedTuple):
    warnings: tuple[Fact, ...] = ()  # in force for the channel's areas, the gravest first
    replacements: tuple[Fact, ...] = ()  # from other events, of what this one has in force
    passed: frozenset[str] = frozenset()  # the digests of its telegrams whose stated time has passed
    tsunami_mention: Mention = Mention.HOLDS
    fuller_report: Report | None = None  # of shaking at the same time and place, under another EventID


NO_CONTEXT = Context()


def event_context(situation: Situation, summary: Summary) -> Context:
    """The part that is the same for every channel."""
    return Context(
        replacements=tuple(filter(None, (_replacement(situation, fact) for fact in summary.facts))),
        passed=frozenset(digest for digest, until in summary.periods.items() if until <= situation.now),
        tsunami_mention=_mention(situation, summary.mentions_tsunami),
        fuller_report=_fuller_report(situation, summary),
    )


def context_of(
    situation: Situation, event: Event, subscriptions: Sequence[Subscription], *, on_card: bool
) -> Context:
    context, warnings = _for_every_channel(situation, event, on_card)
    if not warnings:
        return context
    return context._replace(warnings=for_subscriptions(situation, warnings, subscriptions))


def revised(situation: Situation, event: Event) -> Event:
    """With its coasts as they now stand, where a telegram of another event has changed them."""
    if not event.coasts:
        return event
    replacements = _for_every_channel(situation, event, True)[0].replacements
    return _with_coasts(event, replacements) if replacements else event


@lru_cache(maxsize=4)
def _with_coasts(event: Event, replacements: tuple[Fact, ...]) -> Event:
    return event.with_coasts(fact.area for fact in replacements if isinstance(fact.area, Coast))


def still_true(changes: Sequence[Change], situation: Situation) -> tuple[Change, ...]:
    return tuple(
        change
        for change in changes
        if change.after.hazard not in LASTING
        or situation.present_of(change.after).level == change.after.level
    )


def candidates(situation: Situation, summary: Summary, *, on_card: bool) -> tuple[Fact, ...]:
    """The warnings that may come before this event's own news, wherever they are."""
    if on_card and not situation.is_recent(summary.key):
        return ()
    heard_at = max(situation.heard_at.get(summary.key, situation.now), summary.last.issued_at)
    shown = _ON_ITS_OWN_CARD if on_card else _ON_ITS_OWN_CARD - {Hazard.TSUNAMI}
    return tuple(
        fact
        for fact in situation.leading
        if not (fact.source.event_key == summary.key and fact.statement.hazard in shown)
        # A card from before a warning is not rewritten for it, unless that is a tsunami: it may reassure.
        and (not on_card or fact.statement.hazard is Hazard.TSUNAMI or fact.source.issued_at <= heard_at)
    )


def for_subscriptions(
    situation: Situation, warnings: Sequence[Fact], subscriptions: Sequence[Subscription]
) -> tuple[Fact, ...]:
    found, answers = [], dict[Key, bool]()
    for fact in warnings:  # early warnings that overlap name the same regions
        if (wanted := answers.get(key := fact.statement.key)) is None:
            wanted = answers[key] = any(_is_for(situation, fact, each) for each in subscriptions)
        if wanted:
            found.append(fact)
    return tuple(found)


@lru_cache(maxsize=4)
def _for_every_channel(situation: Situation, event: Event, on_card: bool) -> tuple[Context, tuple[Fact, ...]]:
    if not event.telegrams:
        return NO_CONTEXT, ()
    summary = summary_of(event)
    return event_context(situation, summary), candidates(situation, summary, on_card=on_card)


def reaches(place: Place, fact: Fact) -> bool:
    match fact.area:
        case Coast():
            return has_coast(place, fact.area)
        case RegionForecast():
            return has_forecast_region(place, fact.area)
        case Volcano():
            return has_volcano(place, fact.area)
        case Area():
            return has_volcano_area(place, fact.area)
    return True


def _is_for(situation: Situation, fact: Fact, subscription: Subscription) -> bool:
    topics, own = _TOPICS.get(fact.statement.hazard, QUAKE_TOPICS), subscription.areas
    # Whatever a channel follows, a tsunami on the coast that it names comes first.
    if subscription.topics.isdisjoint(topics) and not (own and fact.statement.hazard is Hazard.TSUNAMI):
        return False
    if Topic.VOLCANO in topics:
        named = () if subscription.volcanoes == "all" else subscription.volcanoes
        own = (*own, *named)
        if not own:  # an evacuation can last a year, and must not head all that Japan's channel hears
            return situation.is_recent(fact.source.event_key)
    return not own or any(reaches(place, fact) for place in own)


def _replacement(situation: Situation, own: Fact) -> Fact | None:
    statement = own.statement
    if statement.hazard not in LASTING or not statement.in_force:
        return None
    standing = situation.ending_of(own) or situation.facts.get(statement.key)
    if standing is None or not replaces(standing, own):
        return None
    return standing if standing.statement != statement else None


def _mention(situation: Situation, report: Source | None) -> Mention:
    if report is None or any(fact.statement.hazard is Hazard.TSUNAMI for fact in situation.in_force):
        return Mention.HOLDS
    tsunamis = situation.in_series(frozenset({TSUNAMI_SERIES}))
    ends = (fact.source.issued_at for summary in tsunamis for fact in summary.facts)
    cancellations = (summary.last.issued_at for summary in tsunamis if summary.withdrawn)
    if any(report.issued_at < end < report.issued_at + TSUNAMI_SILENCE for end in (*ends, *cancellations)):
        return Mention.OVER
    return Mention.HOLDS if situation.now < report.issued_at + MENTION_LIFE else Mention.DATED


def _fuller_report(situation: Situation, summary: Summary) -> Report | None:
    if not summary.felt or summary.felt.detailed:
        return None
    fuller = [other.felt for other in situation.same_shaking(summary) if other.felt and other.felt.detailed]
    occurred_at = summary.felt.occurred_at
    nearest = min(fuller, key=lambda felt: (abs(felt.occurred_at - occurred_at), felt.source), default=None)
    return nearest and Report(nearest.occurred_at, nearest.quake)
