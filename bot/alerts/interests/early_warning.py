"""Early warnings and forecasts for a subscription's areas."""

from collections.abc import Iterator
from functools import cached_property

from bot.alerts.actions import Urgency
from bot.alerts.filing import EARLY_WARNING_TYPES
from bot.alerts.interests.base import Interest, Interests, Pair
from bot.alerts.locating import has_forecast_region
from bot.alerts.reasons import ALL_JAPAN, because
from bot.alerts.statements import FORECAST, WARNED, Hazard, Statement, Weight
from bot.alerts.subscription import Subscription, Topic
from bot.alerts.told import Heard
from bot.jma import Telegram
from bot.places import Place

_WEIGHTS = {0: Weight.CALM, FORECAST: Weight.SLIGHT, WARNED: Weight.GRAVE}
_NOT_WARNED = because("not_warned")


class EarlyWarningInterests(Interests):
    def of(self, subscription: Subscription, heard: Heard) -> Interest:
        pairs: list[Pair] = []
        warned, forecast = [], False
        for place in subscription.areas or (None,):
            level = self._level(place, subscription)
            key = place.key if place else ALL_JAPAN
            statement = Statement(Hazard.EARLY_WARNING, key, level, _WEIGHTS[level], estimate=True)
            before = heard.of_or_anywhere(Hazard.EARLY_WARNING, key) if heard else None
            # JMA never eases one: a lower forecast leaves it standing.
            if level >= (before.level if before else FORECAST) or (before and self.telegram.cancelled):
                pairs.append((before, statement))
            warned += [statement] * (level == WARNED)
            forecast = forecast or level == FORECAST
        if warned:
            reason = because("warned", warned[0].place)
            return Interest(True, reason, pairs, Urgency.EARLY_WARNING + 1, warned)
        return Interest(
            forecast, because("forecast") if forecast else _NOT_WARNED, pairs, Urgency.EARLY_WARNING
        )

    def _level(self, place: Place | None, subscription: Subscription) -> int:
        """A warning is the strongest forecast, so whoever takes forecasts takes warnings too."""
        event, topics = self.event, subscription.topics
        if not (self._standing and (Topic.EEW in topics or Topic.EEW_FORECAST in topics)):
            return 0
        if event.warned.reach(place) if place else event.warned_regions or event.live("VXSE43"):
            return WARNED
        least, least_class = subscription.min_intensity, subscription.min_lgint
        meets = Topic.EEW_FORECAST in topics and any(
            (least and intensity >= least) or (least_class and lgint >= least_class)
            for intensity, lgint in self._forecasts(place)
        )
        return FORECAST if meets else 0

    @cached_property
    def _standing(self) -> list[Telegram]:
        """JMA cancels the kinds together, so the first cancellation voids the forecasts from before it."""
        newest = [t for slot in EARLY_WARNING_TYPES if (t := self.event.newest.get(slot))]
        void = max((t.issued_at for t in newest if t.cancelled), default=None)
        return [
            t for t in newest if not t.cancelled and (t.type == "VXSE43" or not void or t.issued_at > void)
        ]

    def _forecasts(self, place: Place | None) -> Iterator[tuple[int, int]]:
        """Intensity and class."""
        for telegram in self._standing:
            if telegram.type != "VXSE43" and (warning := telegram.early_warning):
                if place is None:
                    yield warning.counts_as
                yield from (r.counts_as for r in warning.regions if place and has_forecast_region(place, r))
        measured = self.event.realtime
        yield (measured.at(place) if place else measured.national).counts_as or 0, 0
