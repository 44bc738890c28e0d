"""Volcano warnings, ash warnings and eruption flashes."""

from collections.abc import Sequence

from bot.alerts.event import Event
from bot.alerts.locating import has_volcano_area
from bot.alerts.reasons import because
from bot.alerts.strands.standing import ENDED, Levels, Standing, Urgency
from bot.alerts.subscription import Subscription, Topic
from bot.jma import Telegram
from bot.jma.volcano import Area, VolcanoReport
from bot.places import Kind, coverage, get

_PING_FROM_LEVEL = 4
_LEVEL_OF_A_NEW_KEYWORD = 3  # unknown to us, so better told than not


def concerns(subscription: Subscription, report: VolcanoReport | None) -> bool:
    if report is None:
        return False
    if subscription.volcanoes == "all" or not (subscription.volcanoes or subscription.areas):
        return True
    named = {volcano.code for volcano in report.volcanoes}
    # A code that our table lacks may be a new crater, which is named for its volcano.
    strangers = [volcano.name for volcano in report.volcanoes if not get(Kind.VOLCANO, volcano.code)]
    for place in subscription.volcanoes or subscription.areas:
        if named & coverage(place).volcanoes or any(name.startswith(place.name) for name in strangers):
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
    volcano = max(report.volcanoes, key=lambda volcano: volcano.kind.level or _LEVEL_OF_A_NEW_KEYWORD)
    level = volcano.kind.level or _LEVEL_OF_A_NEW_KEYWORD
    highest = max(level, (volcano.last_kind and volcano.last_kind.level) or 0)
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
