"""Volcanic warnings on land and at sea, and ash warnings."""

from functools import cached_property

from bot.alerts.actions import Urgency
from bot.alerts.facts import Fact, facts_in, of_area, of_volcano
from bot.alerts.filing import edition_of
from bot.alerts.interests.base import Interest, Interests, Pair
from bot.alerts.locating import has_volcano, has_volcano_area
from bot.alerts.reasons import because
from bot.alerts.statements import Hazard, Statement, Weight
from bot.alerts.subscription import Subscription, Topic
from bot.alerts.told import Heard
from bot.jma.volcano import Area, Volcano, VolcanoReport
from bot.places import Kind, get

OTHER_VOLCANO = Interest(False, because("other_volcano"))


def concerns(subscription: Subscription, report: VolcanoReport | None) -> bool:
    if report is None:
        return False
    if subscription.volcanoes == "all" or not (subscription.volcanoes or subscription.areas):
        return True
    for place in subscription.volcanoes or subscription.areas:
        if any(has_volcano(place, volcano) for volcano in report.volcanoes):
            return True
    areas = (*report.cities, *report.prefectures, *(city for zone in report.ash for city in zone.cities))
    return not subscription.volcanoes and any(_is_own(subscription, area) for area in areas)


class _Warnings(Interests):
    @cached_property
    def _facts(self) -> tuple[Fact, ...]:
        return facts_in(self.telegram, self.event.key)

    def _is_wanted(self, subscription: Subscription) -> bool:
        return Topic.VOLCANO in subscription.topics and concerns(subscription, self.telegram.volcano)

    def _areas_for(self, subscription: Subscription) -> list[Fact]:
        """Its own municipalities, or all where it follows the volcano for its own sake."""
        listed = [fact for fact in self._facts if isinstance(fact.area, Area)]
        own = [f for f in listed if isinstance(f.area, Area) and _is_own(subscription, f.area)] or listed
        return [fact for fact in own if fact.statement.place.startswith("city:")] or own

    def _pair(self, fact: Fact, heard: Heard, *, followed: bool = False) -> Pair:
        after = self.situation.facts.get(fact.statement.key, fact).statement
        before, last = heard.statements.get(after.key), _last_stated(fact)
        # Of a place that we never told, JMA's own word for what stood until now explains a lifting.
        if (
            before is None
            and last
            and (followed or (last.level > after.level and not heard.all_of(after.hazard)))
        ):
            before = last
        return before, after


class VolcanoInterests(_Warnings):
    def of(self, subscription: Subscription, heard: Heard) -> Interest:
        report = self.telegram.volcano
        if not (report and self._is_wanted(subscription)):
            return OTHER_VOLCANO
        named = () if subscription.volcanoes == "all" else subscription.volcanoes or subscription.areas
        volcanoes = [(fact, fact.area) for fact in self._facts if isinstance(fact.area, Volcano)]
        volcanoes = [each for each in volcanoes if any(has_volcano(p, each[1]) for p in named)] or volcanoes
        gravest, volcano = max(volcanoes, key=lambda each: _highest(each[1]))
        threshold, known = subscription.min_volcano_level, heard.statements.get(gravest.statement.key)
        matched = bool(threshold and _highest(volcano) >= threshold)
        if not (matched or known):
            return Interest(False, because("level_too_low"))

        pairs = [self._of_volcano(fact, heard) for fact, _ in volcanoes]
        # A card of database format 0001 knows the level alone.
        unrecorded = known is not None and not (known.words or heard.all_of(Hazard.MEASURE))
        pairs += (self._pair(fact, heard, followed=unrecorded) for fact in self._areas_for(subscription))
        place = get(Kind.VOLCANO, volcano.code)
        return Interest(
            True,
            because("volcano_level", place.key if place else volcano.name, _highest(volcano), threshold)
            if matched
            else because("follow"),
            pairs,
            Urgency.WARNING + 15 * gravest.statement.level,
            [after for _, after in pairs if after.weight is Weight.GRAVE and matched],
        )

    def _of_volcano(self, fact: Fact, heard: Heard) -> Pair:
        before, after = self._pair(fact, heard)
        if after.hazard is Hazard.MARINE and heard.of(Hazard.VOLCANO, after.place):
            after = after._replace(weight=min(after.weight, Weight.LESSER))  # it repeats the warning on land
        return before, after._replace(details=edition_of(self.telegram))


class AshInterests(_Warnings):
    def of(self, subscription: Subscription, heard: Heard) -> Interest:
        if not self._is_wanted(subscription):
            return OTHER_VOLCANO
        edition = edition_of(self.telegram)
        unrecorded = any(not told.words for told in heard.all_of(Hazard.ASH))  # it may know prefectures alone
        pairs = [self._pair(fact, heard, followed=unrecorded) for fact in self._areas_for(subscription)]
        pairs = [(before, after._replace(details=edition)) for before, after in pairs]
        urgency = Urgency.WARNING + 20 * max((after.level for _, after in pairs), default=0)
        loud = [after for _, after in pairs if after.weight is Weight.GRAVE]
        return Interest(True, because("topic", Topic.VOLCANO), pairs, urgency, loud)


def _is_own(subscription: Subscription, area: Area) -> bool:
    return any(has_volcano_area(place, area) for place in subscription.areas)


def _highest(volcano: Volcano) -> int:
    return max(volcano.kind.counts_as, volcano.last_kind.counts_as if volcano.last_kind else 0)


def _last_stated(fact: Fact) -> Statement | None:
    hazard, area = fact.statement.hazard, fact.area
    if isinstance(area, Volcano) and area.last_kind:
        return of_volcano(hazard, area, area.last_kind)
    if isinstance(area, Area) and area.last_kind:
        return of_area(hazard, area, area.last_kind, fact.statement.scope)
    return None
