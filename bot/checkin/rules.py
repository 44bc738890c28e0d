"""When an earthquake opens, revises or closes a channel's check-in, and when evacuating comes first."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from typing import NamedTuple

from bot.alerts.checkin import Checkin, Ending, Origin, Shaking
from bot.alerts.context import for_subscriptions
from bot.alerts.event import Event
from bot.alerts.situation import Situation
from bot.alerts.statements import Hazard
from bot.alerts.subscription import Subscription
from bot.jma import Grade, Intensity

OBSERVING_TYPES = ("VXSE53", "VXSE51", "VXSE62")
# A first report gives regions alone. A municipality waits this long for its own value.
WAIT_FOR_DETAIL = timedelta(minutes=10)
# A check-in that a manager opened this soon after an earthquake is taken to be about it.
_BY_HAND = timedelta(minutes=30)


@dataclass(frozen=True)
class Report:
    """A real earthquake as it stands."""

    event: Event
    fresh: bool  # shaking has just been reported, neither as backlog nor beyond `max_age`
    twins: frozenset[str] = frozenset()  # the events that may be this one under another EventID
    overdue: bool = False  # the municipalities' values have been waited for long enough


class Verdict(NamedTuple):
    opens: Shaking | None = None
    changed: Checkin | None = None
    waits: bool = False  # it would open, if its region's value were the municipality's


def judge(
    report: Report, subscriptions: Sequence[Subscription], earlier: Sequence[Checkin], now: datetime
) -> Verdict:
    """`earlier` are the channel's check-ins, the oldest first."""
    event = report.event
    readings = list(_readings(event, subscriptions))
    reached = [shaking for shaking, least in readings if shaking.intensity >= least]
    real = [
        each for each in earlier if each.origin is not Origin.DRILL and each.ending is not Ending.CANCELLED
    ]
    keys = report.twins | {event.key}
    if own := [each for each in real if each.shaking and each.shaking.event_key in keys]:
        checkin = own[-1]
        if checkin.ending_at(now):
            return Verdict()
        revised = _revised(checkin, event, [shaking for shaking, _ in readings], bool(reached), subscriptions)
        return Verdict(changed=revised if revised != checkin else None)

    still_open = [each for each in real if not each.ending_at(now)]
    bar = max((each.shaking.intensity for each in still_open if each.shaking), default=0)
    stronger = [shaking for shaking in reached if shaking.intensity > bar] if report.fresh else []
    if not (certain := [shaking for shaking in stronger if report.overdue or not shaking.regional]):
        return Verdict(waits=bool(stronger))
    shaking = _strongest(certain)
    for checkin in still_open:
        if not checkin.shaking and timedelta() <= checkin.opened_at - shaking.occurred_at <= _BY_HAND:
            return Verdict(changed=replace(checkin, shaking=shaking))
    return Verdict(opens=shaking)


def wants_checkins(subscriptions: Sequence[Subscription]) -> bool:
    return any(subscription.checkin_from for subscription in subscriptions)


def tsunami_for(situation: Situation, subscriptions: Sequence[Subscription]) -> Grade | None:
    """The gravest in force on the channel's coasts. One that follows nothing may be anywhere."""
    warnings = [fact for fact in situation.in_force if fact.statement.hazard is Hazard.TSUNAMI]
    # Whatever its topics, a subscription that asks after people in all Japan covers every coast.
    rules = [Subscription(each.areas) if each.checkin_from else each for each in subscriptions]
    reaching = for_subscriptions(situation, warnings, rules or [Subscription()]) if warnings else ()
    return max((Grade(fact.statement.level) for fact in reaching), default=None)


def _revised(
    checkin: Checkin,
    event: Event,
    readings: Sequence[Shaking],
    reached: bool,
    subscriptions: Sequence[Subscription],
) -> Checkin:
    assert checkin.shaking
    shown, is_own = checkin.shaking, checkin.shaking.event_key == event.key
    cancelled = any(event.newest[slot].cancelled for slot in OBSERVING_TYPES if slot in event.newest)
    baseless = not event.live(*OBSERVING_TYPES) or (wants_checkins(subscriptions) and not reached)
    if is_own and cancelled and baseless:
        # What a manager opened is theirs to close.
        by_hand = checkin.origin is Origin.MANAGER
        return replace(checkin, shaking=None) if by_hand else replace(checkin, ending=Ending.CANCELLED)
    if not readings:
        return checkin
    shaking = _strongest(readings)
    if is_own or event.live("VXSE53") or shaking.intensity > shown.intensity:
        return replace(checkin, shaking=shaking)
    return checkin


def _readings(event: Event, subscriptions: Sequence[Subscription]) -> Iterator[tuple[Shaking, Intensity]]:
    """Each area's shaking, with the intensity from which it asks for a check-in."""
    if not (source := event.live("VXSE53") or event.live(*OBSERVING_TYPES)):
        return
    occurred_at = (event.quake and event.quake.origin_at) or source.target_at or source.issued_at
    for subscription in subscriptions:
        if not (least := subscription.checkin_from):
            continue
        for place in subscription.areas or (None,):
            reading = event.observed.at(place) if place else event.observed.national
            if level := reading.counts_as:
                measured = level == reading.intensity and not reading.new_place
                times = occurred_at, source.reported_at
                yield Shaking(event.key, level, place, *times, reading.regional, measured), least


def _strongest(readings: Sequence[Shaking]) -> Shaking:
    return max(readings, key=lambda shaking: (shaking.intensity, not shaking.regional, shaking.measured))
