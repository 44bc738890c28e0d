"""The little of an event that other events, and the clock, can bear on."""

from collections.abc import Mapping
from datetime import datetime, timedelta
from typing import NamedTuple
from weakref import WeakKeyDictionary

from bot.alerts.event import Event
from bot.alerts.facts import Fact, Source, facts_in, warned_in
from bot.alerts.filing import EARLY_WARNING_TYPES, SHAKING_TYPES, TSUNAMI_TYPES
from bot.jma import Telegram, types
from bot.jma.quake import Quake

EARLY_WARNING_LIFE = timedelta(minutes=2)
TSUNAMI_SERIES = "tsunami"

_LONGEST_EARLY_WARNING = timedelta(minutes=5)
_AFTER_ARRIVAL = timedelta(minutes=1)
_WARNINGS_IN_EFFECT = "0211"
_NO_THREAT = frozenset({"0212", "0215", "0230"})


class Felt(NamedTuple):
    """An earthquake's shaking, as observed or as an early warning expected it."""

    source: Source
    occurred_at: datetime
    regions: Mapping[str, int]  # the intensity, by JMA's code
    estimate: bool
    detailed: bool  # JMA's staff have located it, and told it from any other
    quake: Quake | None


class Summary(NamedTuple):
    key: str
    last: Source
    series: frozenset[str]  # events that share one speak of the same warnings
    facts: tuple[Fact, ...]
    periods: Mapping[str, datetime]  # when each telegram's time passes, by its digest
    felt: Felt | None
    reassures: bool  # it says that there is no tsunami threat
    mentions_tsunami: Source | None  # an earthquake report that says tsunami warnings are in effect
    withdrawn: bool  # its lowerings no longer hold
    early: tuple[Fact, ...] = ()  # those of its facts that are an early warning's


_SUMMARIES: WeakKeyDictionary[Event, Summary] = WeakKeyDictionary()


def summary_of(event: Event) -> Summary:
    """The event must hold a telegram."""
    if (summary := _SUMMARIES.get(event)) is None:
        summary = _SUMMARIES[event] = _summarise(event)
    return summary


def series_of(telegram: Telegram) -> frozenset[str]:
    if telegram.fragment:
        return frozenset()
    if telegram.type in TSUNAMI_TYPES:
        return frozenset({TSUNAMI_SERIES})
    if telegram.megaquake:
        return frozenset({"megaquake"})
    if telegram.type in ("VFVO50", types.MARINE) and telegram.volcano:
        return frozenset(f"volcano {volcano.code}" for volcano in telegram.volcano.volcanoes)
    return frozenset({"ash"} if telegram.type == "VFVO70" else ())


def _summarise(event: Event) -> Summary:
    stating = [event.tsunami_forecast, *map(event.live, ("VFVO50", types.MARINE, "VFVO70", "megaquake"))]
    facts = [fact for telegram in filter(None, stating) for fact in facts_in(telegram, event.key)]
    periods = {t.digest: t.valid_until for t in event.newest.values() if t.valid_until}
    periods |= {
        fact.source.digest: datetime.fromtimestamp(fact.statement.until, fact.source.issued_at.tzinfo)
        for fact in facts
        if fact.statement.until
    }
    warned: tuple[Fact, ...] = ()
    if early := event.live(*EARLY_WARNING_TYPES):
        end = _end_of(early)
        periods |= {t.digest: end for slot in EARLY_WARNING_TYPES if (t := event.live(slot))}
        if not event.live(*SHAKING_TYPES):  # once it has been observed, nobody need brace for it
            source = Source.of(early, event.key)
            warned = tuple([warned_in(region, source) for region in event.warned_regions])
    outlook, codes = event.tsunami_outlook, set[str]()
    if outlook and not (event.tsunami_forecast or event.tsunami_withdrawn):
        codes = {comment.code for comment in outlook.comments}
    notice = event.newest.get("megaquake")
    return Summary(
        key=event.key,
        last=Source.of(event.telegrams[-1], event.key),
        series=frozenset().union(*map(series_of, event.telegrams)),
        facts=(*facts, *warned),
        periods=periods,
        felt=_felt(event),
        reassures=not _NO_THREAT.isdisjoint(codes),
        mentions_tsunami=Source.of(outlook, event.key) if outlook and _WARNINGS_IN_EFFECT in codes else None,
        withdrawn=event.tsunami_withdrawn or bool(notice and notice.cancelled),
        early=warned,
    )


def _end_of(telegram: Telegram) -> datetime:
    """The shaking of a great earthquake takes minutes to reach the last region."""
    warned = telegram.early_warning.warned if telegram.early_warning else ()
    arrivals = (region.arrives_at + _AFTER_ARRIVAL for region in warned if region.arrives_at)
    end = max(telegram.issued_at + EARLY_WARNING_LIFE, *arrivals, telegram.issued_at)
    return min(end, telegram.issued_at + _LONGEST_EARLY_WARNING)


def _felt(event: Event) -> Felt | None:
    telegram = event.live("VXSE53") or event.live("VXSE51") or event.live("VXSE43", "VXSE44", "VXSE45")
    if telegram is None:
        return None
    if telegram.early_warning:
        regions = {region.code: region.counts_as[0] for region in telegram.early_warning.regions}
    else:
        regions = {
            r.code: int(r.intensity or 0) for r in (telegram.shaking.regions if telegram.shaking else ())
        }
    origin_at = telegram.quakes[0].origin_at if telegram.quakes else None
    return Felt(
        Source.of(telegram, event.key),
        origin_at or telegram.target_at or telegram.issued_at,
        regions,
        estimate=telegram.early_warning is not None,
        detailed=telegram.type == "VXSE53",
        quake=telegram.quakes[0] if telegram.quakes else None,
    )
