"""Observed shaking, and the size of the earthquake."""

from collections.abc import Sequence

from bot.alerts.event import Event
from bot.alerts.observed import Reading
from bot.alerts.reasons import ALL_JAPAN, Reason, because
from bot.alerts.strands.standing import Levels, Standing, Urgency
from bot.alerts.subscription import Subscription, Topic
from bot.jma import Intensity, Telegram

_STRONG = Intensity.FIVE_LOWER
_STRONG_CLASS = 3
_NO_SHAKING = because("no_shaking")


def assess(event: Event, _: Telegram, subscriptions: Sequence[Subscription], before: Levels) -> Standing:
    standing = Standing(False, _NO_SHAKING)
    observed = event.observed
    for subscription in subscriptions:
        readings = {place.key: observed.at(place) for place in subscription.areas}
        readings = readings or {ALL_JAPAN: observed.national}
        area = max(readings, key=lambda key: readings[key].counts_as or 0)
        intensity = readings[area].counts_as
        reason = _match(event, subscription, readings, area)
        if reason and not standing.matched:
            standing.matched, standing.reason = True, reason
        elif intensity and not standing.matched:
            standing.reason = because("too_weak", area, intensity)
        if not reason and before.keys().isdisjoint(readings):
            continue

        for key, reading in readings.items():
            standing.news = standing.news or _rise(subscription, key, reading, before)
            standing.levels[key] = int(reading.counts_as or 0)
            standing.levels[f"lgint {key}"] = reading.lgint_counts_as
            # A high class is damage in tall buildings, so it ranks with strong shaking.
            hit = max(reading.counts_as or 0, _STRONG if reading.lgint_counts_as >= _STRONG_CLASS else 0)
            standing.urgency = max(standing.urgency, Urgency.CARD + hit)
        if reason and intensity and subscription.mention_from and intensity >= subscription.mention_from:
            standing.ping(subscription, int(intensity) if intensity >= _STRONG else 1, before)
    return standing


def _match(
    event: Event, subscription: Subscription, readings: dict[str, Reading], worst: str
) -> Reason | None:
    if Topic.DISTANT in subscription.topics and (detail := event.live("VXSE53")) and detail.distant:
        return because("distant")
    if Topic.EARTHQUAKE not in subscription.topics:
        return None
    reading, threshold = readings[worst], subscription.min_intensity
    if threshold and (reading.counts_as or 0) >= threshold:
        if reading.unknown_intensity or (reading.intensity or 0) >= threshold:
            return because("intensity", worst, reading.unknown_intensity or reading.intensity, threshold)
        return because("unreported", worst)
    for area, reading in readings.items():
        if subscription.min_lgint and reading.lgint_counts_as >= subscription.min_lgint:
            return because("lgint", area, reading.unknown_lgint or reading.lgint, subscription.min_lgint)
    if (
        subscription.min_magnitude is not None
        and event.quake
        and event.quake.reaches(subscription.min_magnitude)
    ):
        return because("magnitude", f"{subscription.min_magnitude:.1f}")
    return None


def _rise(subscription: Subscription, area: str, reading: Reading, before: Levels) -> Reason | None:
    intensity, told = reading.counts_as, before.get(area, 0)
    if intensity and intensity > told:
        bar = subscription.mention_from
        if intensity >= _STRONG or (bar and told < bar <= intensity):
            return because("intensity_rose", area, intensity)
    if reading.lgint and reading.lgint >= _STRONG_CLASS and reading.lgint > before.get(f"lgint {area}", 0):
        return because("lgint_rose", area, reading.lgint)
    return None
