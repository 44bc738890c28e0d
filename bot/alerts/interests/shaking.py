"""Observed shaking in a subscription's areas, and the earthquake itself."""

from functools import cached_property
from operator import attrgetter

from bot.alerts.actions import Urgency
from bot.alerts.interests.base import Interest, Interests, Pair, digest_of
from bot.alerts.observed import Reading
from bot.alerts.reasons import ALL_JAPAN, Reason, because
from bot.alerts.statements import UNLISTED, WARNED, Hazard, Statement, Weight
from bot.alerts.subscription import Subscription, Topic
from bot.alerts.told import Heard
from bot.jma import Intensity
from bot.places import Place

STRONG = Intensity.FIVE_LOWER
STRONG_CLASS = 3
_NO_SHAKING = because("no_shaking")
_UNTOLD = attrgetter("untold")


class _Area:
    """One area's shaking, in every form that is asked for."""

    __slots__ = ("hit", "key", "level", "lgint", "place", "reading", "shaking", "untold")

    def __init__(self, place: Place | None, reading: Reading) -> None:
        self.place, self.reading = place, reading
        self.key = key = place.key if place else ALL_JAPAN
        self.level, self.lgint = level, lgint = int(reading.counts_as or 0), reading.lgint_counts_as
        self.shaking = Statement(
            Hazard.SHAKING,
            key,
            level,
            weight_of(level, STRONG),
            estimate=reading.regional or level > (reading.intensity or 0),
            words=reading.unknown_intensity,
            code="" if level else UNLISTED,
            unknown=bool(reading.unknown_intensity),
        )
        # A high class is damage in tall buildings, so it ranks with strong shaking.
        self.hit = max(level, STRONG) if lgint >= STRONG_CLASS else level
        self.untold: list[Pair] = [(None, self.shaking)]  # for a channel that has heard nothing
        if lgint:
            self.untold.append((None, self.long_period))

    @property
    def long_period(self) -> Statement:
        weight, words = weight_of(self.lgint, STRONG_CLASS), self.reading.unknown_lgint
        return Statement(Hazard.LONG_PERIOD, self.key, self.lgint, weight, words=words, unknown=bool(words))


class ShakingInterests(Interests):
    def of(self, subscription: Subscription, heard: Heard) -> Interest:
        areas, worst, hit = self._areas_of(subscription)
        match = self._match(subscription, areas, worst)
        pairs = self._pairs(areas, heard, matched=bool(match)) if match or heard.statements else ()
        urgency = Urgency.CARD + hit
        if not match:
            level = worst.reading.counts_as
            refusal = because("too_weak", worst.key, level) if level else _NO_SHAKING
            return Interest(False, refusal, pairs, urgency)
        bar = subscription.mention_from if subscription.mention else None
        loud = [area.shaking for area in areas if area.shaking.level >= bar] if bar else ()
        return Interest(True, match, pairs, urgency, loud)

    def _pairs(self, areas: list[_Area], heard: Heard, *, matched: bool) -> list[Pair]:
        if not heard.statements:
            return sum(map(_UNTOLD, areas), [(None, self._quake)])
        pairs: list[Pair] = [(heard.of(Hazard.QUAKE, ALL_JAPAN), self._quake)]
        for area in areas:
            before = heard.of(Hazard.SHAKING, area.key)
            if before is None:
                before = self._warning_answered(area, heard, matched=matched)
            elif before.estimate and area.place and self._around(area.place) >= before.level:
                # Its region's value still holds, and the municipality's own has now come.
                before = before._replace(weight=min(before.weight, Weight.LESSER))
            pairs.append((before, area.shaking))
            before = heard.of(Hazard.LONG_PERIOD, area.key)
            if before or area.lgint:
                pairs.append((before, area.long_period))
        return pairs

    def _warning_answered(self, area: _Area, heard: Heard, *, matched: bool) -> Statement | None:
        """Whoever braced for shaking hears what came. A flash leaves out the weak, so it cannot say none."""
        warning = heard.of_or_anywhere(Hazard.EARLY_WARNING, area.key)
        known = area.shaking.level or self.event.live("VXSE53")
        if warning and known and (matched or warning.level == WARNED):
            first = matched and not any(told.level for told in heard.all_of(Hazard.SHAKING))
            return warning._replace(weight=Weight.SERIOUS if first else Weight.LESSER)
        return None

    def _around(self, place: Place) -> int:
        return self.event.observed.around(place).counts_as or 0

    def _areas_of(self, subscription: Subscription) -> tuple[list[_Area], _Area, int]:
        """Each of them, the first of those that shook most, and how hard any was hit."""
        known, observed = self._areas, self.event.observed
        areas, worst, hit = [], 0, 0
        for place in subscription.areas or (None,):
            if (area := known.get(key := place.key if place else ALL_JAPAN)) is None:
                area = known[key] = _Area(place, observed.at(place) if place else observed.national)
            areas.append(area)
            if area.level > areas[worst].level:
                worst = len(areas) - 1
            if area.hit > hit:
                hit = area.hit
        return areas, areas[worst], hit

    @cached_property
    def _areas(self) -> dict[str, _Area]:
        return {}

    @cached_property
    def _quake(self) -> Statement:
        event = self.event
        located, detail, outlook = event.live("VXSE52", "VXSE53", "VXSE61"), event.live("VXSE53"), None
        if event.tsunami_outlook and located:
            outlook = [comment.code for comment in event.tsunami_outlook.comments if comment.about_tsunami]
        quakes = [(q.name, q.magnitude, q.over_m8, q.depth_km) for q in (located.quakes if located else ())]
        # A report from abroad has its news in prose.
        prose = (detail.remark, detail.text) if detail and detail.distant else ()
        details = digest_of(quakes, bool(detail), bool(event.live("VXSE61")), outlook, prose)
        return Statement(Hazard.QUAKE, ALL_JAPAN, 1, Weight.LESSER, details)

    def _match(self, subscription: Subscription, areas: list[_Area], worst: _Area) -> Reason | None:
        event, topics = self.event, subscription.topics
        if Topic.DISTANT in topics and (detail := event.live("VXSE53")) and detail.distant:
            return because("distant")
        if Topic.EARTHQUAKE not in topics:
            return None
        reading, threshold = worst.reading, subscription.min_intensity
        if threshold and worst.level >= threshold:
            if reading.unknown_intensity or (reading.intensity or 0) >= threshold:
                return because(
                    "intensity", worst.key, reading.unknown_intensity or reading.intensity, threshold
                )
            return because("unreported", worst.key)
        for area in areas:
            if subscription.min_lgint and area.lgint >= subscription.min_lgint:
                lgint = area.reading.unknown_lgint or area.lgint
                return because("lgint", area.key, lgint, subscription.min_lgint)
        least = subscription.min_magnitude
        if least is not None and event.quake and event.quake.reaches(least):
            return because("magnitude", f"{least:.1f}")
        return None


def weight_of(level: int, strong: int) -> Weight:
    return Weight.SERIOUS if level >= strong else Weight.LESSER if level else Weight.CALM
