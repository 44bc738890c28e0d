"""Telegrams with no threshold: having the topic, and the volcano if there is one, is enough."""

from collections.abc import Sequence

from bot.alerts.event import Event
from bot.alerts.filing import topic_of
from bot.alerts.reasons import because
from bot.alerts.strands.standing import Levels, Standing, Urgency
from bot.alerts.strands.volcano import concerns
from bot.alerts.subscription import Subscription, Topic
from bot.jma import Telegram

_MEGAQUAKE_STEPS = {"advisory": 1, "warning": 2}
_NATIONWIDE_VOLCANO_CODES = {"900", "901", "902"}


def assess(_: Event, telegram: Telegram, subscriptions: Sequence[Subscription], before: Levels) -> Standing:
    topic = topic_of((telegram.megaquake or telegram).type)
    if telegram.sequel:
        news = None if telegram.sequel.kind == "same" else because("sequel")
        return Standing(False, because("sequel"), news, Urgency.WARNING)
    if telegram.damaged:
        return Standing(True, because("damaged"), urgency=Urgency.WARNING + 50)
    report = telegram.volcano
    if report and report.volcanoes and _NATIONWIDE_VOLCANO_CODES.isdisjoint(v.code for v in report.volcanoes):
        subscriptions = [subscription for subscription in subscriptions if concerns(subscription, report)]
    if not subscriptions:
        return Standing(False, because("other_volcano"))

    standing = Standing(True, because("topic", topic))
    if topic is Topic.MEGAQUAKE and telegram.megaquake:
        step = _MEGAQUAKE_STEPS.get(telegram.megaquake.counts_as, 0)
        # The same for all: each notice is an event of its own, and must not overtake the one it replaces.
        standing.urgency = Urgency.WARNING + 30
        for subscription in subscriptions:
            standing.ping(subscription, step, before)
    return standing
