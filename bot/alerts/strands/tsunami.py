"""Tsunami grades and heights on a channel's own coasts."""

from collections.abc import Sequence

from bot.alerts.event import Event
from bot.alerts.locating import has_coast
from bot.alerts.reasons import Reason, because
from bot.alerts.strands.standing import Levels, Standing, Urgency
from bot.alerts.subscription import Subscription
from bot.jma import Grade, Telegram
from bot.jma.tsunami import Coast
from bot.places import Kind, coverage, get

_HEIGHT = "height "
# "Huge" and "high" stand for at least these metres, so a figure that follows them is a rise only above that.
_WORD_METRES = {"huge": 5.0, "high": 3.0}


def assess(event: Event, _: Telegram, subscriptions: Sequence[Subscription], before: Levels) -> Standing:
    standing = Standing(False, because("no_tsunami"))
    worst_of_all = Grade.NONE
    for subscription in subscriptions:
        areas, threshold = subscription.areas, subscription.min_tsunami
        own = [
            coast for coast in event.coasts if not areas or any(has_coast(place, coast) for place in areas)
        ]
        worst = max(own, key=lambda coast: coast.grade, default=None)
        told = {code for code in before if " " not in code}
        if areas:
            told &= {coast.code for coast in own}.union(*(coverage(place).coasts for place in areas))
        if worst and threshold and worst.grade >= threshold:
            if worst.grade > worst_of_all:
                worst_of_all = worst.grade
                standing.matched = True
                standing.reason = because("tsunami", _name(worst.code, worst.name), worst.grade.word)
            if worst.grade >= Grade.WARNING:
                standing.ping(subscription, int(worst.grade), before)
        elif not told:
            continue

        # A forecast of slight changes in sea level interrupts only those who asked for it.
        floor = min(threshold or Grade.ADVISORY, Grade.ADVISORY)
        for coast in own:
            standing.news = standing.news or _change(coast, before, floor)
            standing.levels[coast.code] = int(coast.grade)
            height = _centimetres(coast) or before.get(_HEIGHT + coast.code, 0)
            standing.levels[_HEIGHT + coast.code] = height if coast.grade >= Grade.ADVISORY else 0
        for code in sorted(told - {coast.code for coast in own}):  # its lifting never reached us
            standing.levels[code] = 0
            if before[code] >= floor:
                change = because(
                    "grade_changed", _name(code, code), Grade(before[code]).word, Grade.NONE.word
                )
                standing.news = standing.news or change

    standing.in_force = worst_of_all >= Grade.ADVISORY
    if standing.in_force or standing.news:
        standing.urgency = Urgency.WARNING + 20 * worst_of_all
    return standing


def _name(code: str, name: str) -> str:
    place = get(Kind.COAST, code)
    return place.key if place else name


def _centimetres(coast: Coast) -> int:
    height = coast.highest.height
    if height is None:
        return 0
    return round(100 * (height.metres or _WORD_METRES.get(height.bound, 0))) + (height.bound == "over")


def _change(coast: Coast, before: Levels, floor: Grade) -> Reason | None:
    told = Grade(before.get(coast.code, 0))
    if coast.grade != told and max(coast.grade, told) >= floor:
        return because("grade_changed", _name(coast.code, coast.name), told.word, coast.grade.word)
    if coast.grade >= Grade.ADVISORY and 0 < before.get(_HEIGHT + coast.code, 0) < _centimetres(coast):
        return because("height_raised", _name(coast.code, coast.name))
    return None
