"""Early warnings and forecasts. However many serials come, they interrupt once to warn and once to cancel."""

from collections.abc import Iterator, Sequence

from bot.alerts.event import Event
from bot.alerts.locating import has_forecast_region
from bot.alerts.reasons import ALL_JAPAN, because
from bot.alerts.strands.standing import Levels, Standing, Urgency
from bot.alerts.subscription import Subscription, Topic
from bot.jma import Telegram
from bot.jma.early_warning import EarlyWarning, RegionForecast

CANCELLED_AT = "cancelled at"


def assess(
    event: Event, telegram: Telegram, subscriptions: Sequence[Subscription], before: Levels
) -> Standing:
    issued = int(telegram.issued_at.timestamp())
    if telegram.cancelled:
        return Standing(False, because("not_warned"), levels={**before, CANCELLED_AT: issued})
    if issued > before.get(CANCELLED_AT, issued):
        before = {}
    standing = Standing(False, because("not_warned"), urgency=Urgency.EARLY_WARNING, levels=dict(before))
    for subscription in subscriptions:
        if area := _warned_area(event, subscription):
            standing.matched, standing.reason = True, because("warned", area)
            standing.news = None if before.get("warned") else standing.reason
            standing.urgency = Urgency.EARLY_WARNING + 1
            standing.levels["warned"] = 1
            standing.ping(subscription, 1, before)
        elif not standing.matched and Topic.EEW_FORECAST in subscription.topics:
            least, least_class = subscription.min_intensity, subscription.min_lgint
            if any(
                (least and intensity >= least) or (least_class and lgint >= least_class)
                for intensity, lgint in _forecasts(event, subscription)
            ):
                standing.matched, standing.reason = True, because("forecast")
    return standing


def _warned_area(event: Event, subscription: Subscription) -> str | None:
    """A warning is the strongest forecast, so whoever takes forecasts takes warnings too."""
    if not subscription.areas:
        return ALL_JAPAN if event.warned_regions or event.live("VXSE43") else None
    return next((place.key for place in subscription.areas if event.warned.reach(place)), None)


def _forecasts(event: Event, subscription: Subscription) -> Iterator[tuple[int, int]]:
    """Intensity and class, for each of the subscription's places that has a forecast."""
    areas = subscription.areas
    for telegram in filter(None, map(event.live, ("VXSE44", "VXSE45"))):
        if warning := telegram.early_warning:
            own: list[EarlyWarning | RegionForecast] = [] if areas else [warning]
            own += [r for r in warning.regions if any(has_forecast_region(place, r) for place in areas)]
            for forecast in own:
                yield forecast.counts_as
    for reading in [event.realtime.at(place) for place in areas] or [event.realtime.national]:
        yield reading.counts_as or 0, 0
