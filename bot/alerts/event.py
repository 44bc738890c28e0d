"""What is known of one event. It depends on which telegrams have come, never on their order."""

from collections.abc import Iterable
from dataclasses import replace
from functools import cached_property

from bot.alerts.filing import SHAKING_TYPES, TSUNAMI_TYPES, event_id_in, rank_of, shelf_of, slot_of
from bot.alerts.locating import ForecastRegions
from bot.alerts.observed import Observed
from bot.jma import Telegram
from bot.jma.early_warning import RegionForecast
from bot.jma.quake import Quake
from bot.jma.tsunami import Coast

_STAY_TUNED = "0217"


class Event:
    def __init__(self, key: str, telegrams: Iterable[Telegram] = ()) -> None:
        self.key = key
        self.id = event_id_in(key)
        shelves = {shelf_of(telegram): telegram for telegram in sorted(telegrams, key=rank_of)}
        self.telegrams = tuple(sorted(shelves.values(), key=rank_of))  # oldest first
        self.newest = {slot_of(telegram): telegram for telegram in self.telegrams}

    def plus(self, *telegrams: Telegram) -> "Event":
        return Event(self.key, (*self.telegrams, *telegrams))

    def with_coasts(self, newer: Iterable[Coast]) -> "Event":
        """As it reads once a telegram of another event has changed some of its coasts."""
        revised, by_code = self.plus(), {coast.code: coast for coast in newer}
        revised.coasts = tuple(by_code.get(coast.code, coast) for coast in self.coasts)
        return revised

    def has_relayed_copy_of(self, telegram: Telegram) -> bool:
        """A warning that a relay rewrote is not the same bytes as JMA's, but is the same warning."""
        same = (telegram.type, telegram.serial, telegram.info_type)
        return any(
            t.relay != telegram.relay and (t.type, t.serial, t.info_type) == same for t in self.telegrams
        )

    def live(self, *slots: str) -> Telegram | None:
        """The newest telegram of these slots that still stands."""
        standing = (t for slot in slots if (t := self.newest.get(slot)) and not t.cancelled)
        return max(standing, key=rank_of, default=None)

    def last_issued(self, slot: str) -> Telegram | None:
        """What the slot last said, even if that has been cancelled."""
        return next((t for t in reversed(self.telegrams) if slot_of(t) == slot and not t.cancelled), None)

    @cached_property
    def observed(self) -> Observed:
        return Observed(self.live("VXSE53"), self.live("VXSE51"), self.live("VXSE62"))

    @cached_property
    def realtime(self) -> Observed:
        telegram = self.live("VXSE47")
        return Observed(replace(telegram, shaking=telegram.realtime) if telegram else None, None, None)

    @cached_property
    def quake(self) -> Quake | None:
        """The best hypocentre, short of an early warning's estimate."""
        # Tsunami telegrams repeat the rounded hypocentre for days after VXSE61 has refined it.
        slots = SHAKING_TYPES if self.live("VXSE61") else SHAKING_TYPES + TSUNAMI_TYPES
        sources = [t for slot in slots if (t := self.live(slot)) and t.quakes]
        if not sources:
            return None
        source = max(sources, key=lambda t: (self.id in t.event_ids, rank_of(t)))
        paired = len(source.quakes) == len(source.event_ids) and self.id in source.event_ids
        return source.quakes[source.event_ids.index(self.id) if paired else 0]

    @cached_property
    def tsunami_forecast(self) -> Telegram | None:
        """VTSE51 repeats the grades, which saves a warning whose VTSE41 we missed."""
        if self.tsunami_withdrawn:
            return None
        # Cancelling a report of observations does not cancel the warning that it repeated.
        details = (t for t in self.telegrams if slot_of(t) == "VTSE51" and t.tsunami and t.tsunami.coasts)
        return max(filter(None, (self.live("VTSE41"), *details)), key=rank_of, default=None)

    @cached_property
    def tsunami_observations(self) -> Telegram | None:
        """Arrival times come as the same type, and do not replace what was observed."""
        for telegram in () if self.tsunami_withdrawn else reversed(self.telegrams):
            if telegram.type == "VTSE51" and telegram.cancelled:
                return None
            if telegram.type == "VTSE51" and telegram.tsunami and telegram.tsunami.observations:
                return telegram
        return None

    @cached_property
    def tsunami_outlook(self) -> Telegram | None:
        """The newest earthquake report that says whether one is coming: a flash only says to stay tuned."""
        reports = sorted(filter(None, map(self.live, SHAKING_TYPES)), key=rank_of, reverse=True)
        answers = (t for t in reports if any(c.about_tsunami and c.code != _STAY_TUNED for c in t.comments))
        return next(answers, reports[0] if reports else None)

    @cached_property
    def tsunami_withdrawn(self) -> bool:
        """A cancelled warning takes its details with it, unless JMA has stated grades again since."""
        warning, details = self.newest.get("VTSE41"), self.live("VTSE51")
        if not (warning and warning.cancelled):
            return False
        graded = details and details.tsunami and details.tsunami.coasts
        return not (details and graded and details.issued_at > warning.issued_at)

    @cached_property
    def coasts(self) -> tuple[Coast, ...]:
        source = self.tsunami_forecast
        return source.tsunami.coasts if source and source.tsunami else ()

    @cached_property
    def warned_regions(self) -> tuple[RegionForecast, ...]:
        """Under an early warning, each with its newest forecast."""
        sources = [t for t in map(self.live, ("VXSE43", "VXSE44", "VXSE45")) if t]
        if (warning := self.newest.get("VXSE43")) and warning.cancelled:
            # The forecasts until then only repeat the warning that was withdrawn.
            sources = [t for t in sources if t.issued_at > warning.issued_at]
        regions = {
            region.code: region
            for telegram in sorted(sources, key=lambda t: (t.issued_at, t.type))
            if telegram.early_warning
            for region in telegram.early_warning.warned
        }
        return tuple(regions.values())

    @cached_property
    def warned(self) -> ForecastRegions:
        return ForecastRegions(self.warned_regions)
