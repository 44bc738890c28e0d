"""Volcano warnings, ash warnings and eruption flashes."""

from collections.abc import Sequence

from bot.alerts.event import Event
from bot.alerts.locating import has_volcano, has_volcano_area
from bot.alerts.reasons import because
from bot.alerts.strands.standing import ENDED, Levels, Standing, Urgency
from bot.alerts.subscription import Subscription, Topic
from bot.jma import Telegram
from bot.jma.volcano import Area, VolcanoReport
from bot.places import Kind, get

_PING_FROM_LEVEL = 4


def concerns(subscription: Subscription, report: VolcanoReport | None) -> bool:
    if report is None:
        return False
    if subscription.volcanoes == "all" or not (subscription.volcanoes or subscription.areas):
        return True
    for place in subscription.volcanoes or subscription.areas:
        if any(has_volcano(place, volcano) for volcano in report.volcanoes):
            return True
    return not subscription.volcanoes and bool(_own_areas(subscription, report))


def _own_areas(subscription: Subscription, report: VolcanoReport) -> list[Area]:
    areas = (*report.cities, *report.prefectures, *(city for zone in report.ash for city in zone.cities))
    return [area for area in areas if any(has_volcano_area(place, area) for place in subscription.areas)]


def assess_warning(
    _: Event, telegram: Telegram, subscriptions: Sequence[Subscription], before: Levels
) -> Standing:
    standing = Standing(False, because("other_volcano"))
    report = telegram.volcano
    if report is None:
        return standing
    volcano = max(report.volcanoes, key=lambda volcano: volcano.kind.counts_as)
    level = volcano.kind.counts_as
    highest = max(level, volcano.last_kind.counts_as if volcano.last_kind else 0)
    if report.seas and before.get("on land"):
        # The marine warning has a keyword of its own, which must not pass for a change of level.
        standing.levels = dict(before)
    else:
        standing.levels = {"level": level, "on land": int(not report.seas)}
        standing.news = because("level_changed") if level != before.get("level") else None
        if level == 1:
            standing.levels[ENDED] = 1
    standing.urgency = Urgency.WARNING + 15 * level

    for subscription in (s for s in subscriptions if concerns(s, report)):
        threshold = subscription.min_volcano_level
        if threshold and highest >= threshold:
            place = get(Kind.VOLCANO, volcano.code)
            standing.matched = True
            standing.reason = because(
                "volcano_level", place.key if place else volcano.name, highest, threshold
            )
            if level >= _PING_FROM_LEVEL:
                standing.ping(subscription, level, before)
        elif not standing.matched:
            standing.reason = because("level_too_low")
        for area in _own_areas(subscription, report):
            standing.levels[area.code] = int(area.kind.evacuation)
            if area.kind.evacuation and not before.get(area.code):
                standing.news = standing.news or because("evacuation", area.name)
    return standing


def assess_ash_warning(
    _: Event, telegram: Telegram, subscriptions: Sequence[Subscription], before: Levels
) -> Standing:
    standing = Standing(False, because("other_volcano"), urgency=Urgency.WARNING)
    report = telegram.volcano
    if report is None:
        return standing
    own: list[Area] = []
    for subscription in (s for s in subscriptions if concerns(s, report)):
        standing.matched, standing.reason = True, because("topic", Topic.VOLCANO)
        own += _own_areas(subscription, report) or report.prefectures or report.cities
    standing.levels = {f"{area.code} {area.kind.code}": 1 for area in own} if standing.matched else {ENDED: 1}
    standing.news = because("ash_changed") if standing.levels != before else None
    return standing


def assess_eruption_flash(
    _: Event, telegram: Telegram, subscriptions: Sequence[Subscription], before: Levels
) -> Standing:
    standing = Standing(False, because("other_volcano"), urgency=Urgency.WARNING + 70)
    for subscription in (s for s in subscriptions if concerns(s, telegram.volcano)):
        standing.matched, standing.reason = True, because("topic", Topic.VOLCANO)
        standing.ping(subscription, 1, before)
    return standing
