"""Telegrams with no threshold: having the topic, and the volcano if there is one, is enough."""

from functools import cached_property

from bot.alerts.actions import Urgency
from bot.alerts.facts import facts_in
from bot.alerts.filing import edition_of, slot_of, topic_of
from bot.alerts.interests.base import Interest, Interests, Pair
from bot.alerts.interests.volcano import OTHER_VOLCANO, concerns
from bot.alerts.reasons import ALL_JAPAN, because
from bot.alerts.situation import holds, replaces
from bot.alerts.statements import Hazard, Statement, Weight
from bot.alerts.subscription import Subscription, Topic
from bot.alerts.told import Heard
from bot.jma import Telegram

_NATIONWIDE_VOLCANO_CODES = {"900", "901", "902"}
# Those that are news in themselves. Any other is a report, which is a reply where there is a card.
_HAZARDS = {
    "VFVO56": (Hazard.ERUPTION, Weight.GRAVE, Urgency.WARNING + 70),
    **dict.fromkeys(["VFVO54", "VFVO55"], (Hazard.ASHFALL, Weight.SERIOUS, Urgency.CARD)),
}
_REPORT = Hazard.REPORT, Weight.LESSER, Urgency.CARD


def topics_of(telegram: Telegram) -> frozenset[Topic]:
    """A Nankai notice's twin has its own topic, and the notice's."""
    return frozenset({topic_of(telegram.type), topic_of((telegram.megaquake or telegram).type)})


class ReportInterests(Interests):
    def of(self, subscription: Subscription, heard: Heard) -> Interest:
        telegram, statement = self.telegram, self._statement
        if telegram.cancelled:
            told = heard.all_of(statement.hazard)
            own = [s for s in told if s.hazard is not Hazard.REPORT or s.key == statement.key]
            return Interest(False, because("never_told"), [(each, each.unlisted()) for each in own])
        pairs: list[Pair] = [(before := heard.statements.get(statement.key), statement)]
        if telegram.sequel:  # it goes to those who had the damaged warning, and to no others
            if before and telegram.sequel.kind != "same":
                pairs = [(before._replace(weight=Weight.SERIOUS), statement.unlisted())]
            return Interest(False, because("sequel"), pairs, Urgency.WARNING)
        # For what may be a cancellation, intake has chosen the channels by their cards.
        if subscription.topics.isdisjoint(self._topics) and not telegram.may_cancel:
            return Interest(False, because("topic_off", topic_of(telegram.type)))
        if telegram.damaged:
            return Interest(True, because("damaged"), pairs, Urgency.WARNING + 50)
        if self._of_one_volcano and not concerns(subscription, telegram.volcano):
            return OTHER_VOLCANO
        reason = because("topic", topic_of((telegram.megaquake or telegram).type))
        loud = [statement] * (statement.weight is Weight.GRAVE)
        return Interest(True, reason, pairs, self._kind[2], loud)

    @cached_property
    def _kind(self) -> tuple[Hazard, Weight, int]:
        return _HAZARDS.get(slot_of(self.telegram), _REPORT)

    @cached_property
    def _topics(self) -> frozenset[Topic]:
        return topics_of(self.telegram)

    @cached_property
    def _of_one_volcano(self) -> bool:
        codes = {volcano.code for volcano in self.telegram.volcano.volcanoes} if self.telegram.volcano else ()
        return bool(codes) and _NATIONWIDE_VOLCANO_CODES.isdisjoint(codes)

    @cached_property
    def _statement(self) -> Statement:
        telegram, (hazard, weight, _) = self.telegram, self._kind
        report, place, name, scope = telegram.volcano, ALL_JAPAN, "", slot_of(telegram)
        if hazard is not Hazard.REPORT and report and report.volcanoes:
            place, name = f"volcano:{report.volcanoes[0].code}", report.volcanoes[0].name
        if hazard is Hazard.ASHFALL:  # one volcano's eruptions all have its code as their EventID
            scope = f"{(report and report.event_at) or telegram.target_at or telegram.issued_at:%Y%m%d%H%M}"
        return Statement(hazard, place, 1, weight, edition_of(telegram), scope=scope, name=name)


class MegaquakeInterests(ReportInterests):
    def of(self, subscription: Subscription, heard: Heard) -> Interest:
        report = super().of(subscription, heard)
        if not report.matched or Topic.MEGAQUAKE not in self._topics or self.telegram.damaged:
            return report
        events, standing = self.situation.events, self.situation.facts
        own = [fact for fact in facts_in(self.telegram, self.event.key) if holds(fact, events)]
        current = [fact.statement for fact in own if not replaces(standing.get(fact.statement.key), fact)]
        if own and own[0].statement not in current:
            return Interest(False, because("stale"))
        now, pairs = self.situation.now.timestamp(), list(report.pairs)
        for statement in current:
            before = heard.statements.get(statement.key)
            lapsed = before is not None and 0 < before.until <= now and statement.in_force
            pairs.append((None if lapsed else before, statement))
        loud = [statement for statement in current if statement.weight is Weight.GRAVE]
        # The same for all: each notice is an event of its own, and must not overtake the one it replaces.
        return Interest(True, report.reason, pairs, Urgency.WARNING + 30, loud)
