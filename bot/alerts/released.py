"""Released names of the model that decided one event at a time, as wrappers of today's.

`decide`, `joining` and `strands` only import from here. Nothing else in yurebot calls any of it.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from functools import cached_property
from typing import NamedTuple

from bot.alerts import interests, news, planning, told
from bot.alerts.actions import Action, Kind, Urgency
from bot.alerts.event import Event
from bot.alerts.filing import TSUNAMI_TYPES
from bot.alerts.levels import HEIGHT, LGINT, PING, Levels, from_levels
from bot.alerts.reasons import Reason
from bot.alerts.statements import ANYWHERE, WARNED, Hazard
from bot.alerts.subscription import Subscription, Topic
from bot.jma import Grade, Telegram, types


class Told(NamedTuple):
    strands: Mapping[str, Levels]
    slots: Mapping[str, str]


class Card(NamedTuple):
    opened_at: datetime
    told: Told


class Decision(NamedTuple):
    reason: Reason
    actions: tuple[Action, ...] = ()
    told: Told | None = None  # None: as before


@dataclass(slots=True)
class Standing:
    matched: bool
    reason: Reason
    news: Reason | None = None
    urgency: int = Urgency.CARD
    in_force: bool = False
    levels: dict[str, int] = field(default_factory=dict)
    pings: list[str] = field(default_factory=list)

    def ping(self, subscription: Subscription, step: int, before: Levels) -> None:
        for mention in subscription.mention:
            self.levels[PING + mention] = max(step, self.levels.get(PING + mention, 0))
            if step > before.get(PING + mention, 0) and mention not in self.pings:
                self.pings.append(mention)


@dataclass(frozen=True)
class Strand:
    name: str
    slots: tuple[str, ...]
    topics: frozenset[Topic]
    assess: Callable[[Event, Telegram, Sequence[Subscription], Levels], Standing]
    follows_through: bool = True


class News(news.News):
    @cached_property
    def strand(self) -> Strand:
        return strand_of(self.telegram)

    @cached_property
    def on_the_card(self) -> dict[Strand, Telegram]:
        return {_strand(family): shown.telegram for family, shown in self.shown.items()}


def decide(news: News, subscriptions: Sequence[Subscription], card: Card | None) -> Decision:
    return decide_joined(news, subscriptions, [card] if card else [])


def decide_joined(news: News, subscriptions: Sequence[Subscription], cards: Sequence[Card]) -> Decision:
    held = [told.Card(news.event.key, c.opened_at, from_levels(*c.told, news.event.id)) for c in cards]
    verdict = planning.judge(news, subscriptions, held)
    if not verdict.steps:
        return Decision(verdict.reason)
    step = verdict.steps[0]
    same = step.card is not None and step.told == held[step.card].told
    return Decision(verdict.reason, step.actions, None if same else released_told(step.told))


def keep_true(news: News) -> Action:
    return planning.keep_true(news)


def in_step(other: Told, told: Told) -> Told:
    if "tsunami" not in other.strands or "tsunami" not in told.strands:
        return other
    slots = {slot: edition for slot, edition in other.slots.items() if slot not in TSUNAMI_TYPES}
    slots |= {slot: edition for slot, edition in told.slots.items() if slot in TSUNAMI_TYPES}
    return Told({**other.strands, "tsunami": told.strands["tsunami"]}, slots)


def assess(
    event: Event, telegram: Telegram, subscriptions: Sequence[Subscription], before: Levels
) -> Standing:
    arrived, name = News(event, telegram, telegram.issued_at, timedelta.max), strand_of(telegram).name
    card = Card(arrived.now, Told({name: before}, {})) if before else None
    decision, shown = decide(arrived, subscriptions, card), arrived.shown[arrived.family]
    found = [shown.of(subscription, told.Heard((), (), arrived.now)) for subscription in subscriptions]
    match = next((interest for interest in found if interest.matched), None)
    post = next((action for action in decision.actions if action.kind in (Kind.CARD, Kind.ANNOUNCE)), None)
    levels = dict(decision.told.strands.get(name, {}) if decision.told else before)
    return Standing(
        match is not None,
        match.reason if match else decision.reason,
        post and post.reason,
        match.urgency if match else Urgency.CARD,
        name == "tsunami" and match is not None and match.urgency >= Urgency.WARNING + 20 * Grade.ADVISORY,
        levels,
        list(post.mention if post else ()),
    )


def released_told(new: told.Told) -> Told:
    strands: dict[str, dict[str, int]] = {}
    for each in new.statements:
        code = each.place.partition(":")[2]
        name, levels = {
            Hazard.TSUNAMI: ("tsunami", {code: each.level, HEIGHT + code: each.figure}),
            Hazard.SHAKING: ("shaking", {each.place: each.level}),
            Hazard.LONG_PERIOD: ("shaking", {LGINT + each.place: each.level}),
            Hazard.EARLY_WARNING: ("eew", {"warned": 1} if each.level == WARNED else {}),
            Hazard.VOLCANO: ("volcano", {"level": each.level, "on land": 1}),
            Hazard.MARINE: ("volcano", {} if "volcano" in strands else {"level": each.level, "on land": 0}),
            Hazard.ASH: ("ash", {f"{code} {each.level:02}": 1}),
            Hazard.ERUPTION: ("eruption", {}),
            Hazard.REPORT: (each.scope, {}),
        }.get(each.hazard, ("", {}))
        if name and (each.place != ANYWHERE or each.level):
            strands.setdefault(name, {}).update(levels)
    for ping in new.pings:
        strands.setdefault("shaking", {})[PING + ping.mention] = ping.intensity
    return Told(strands, dict(new.slots))


_NAMES = {"VXSE51": "shaking", "VTSE41": "tsunami", "VXSE43": "eew", "VFVO50": "volcano"}
_NAMES |= {types.MARINE: "volcano", "VFVO70": "ash", "VFVO56": "eruption"}


def _strand(family: interests.Family) -> Strand:
    slot = family.slots[0]
    return Strand(_NAMES.get(slot, slot), family.slots, family.topics, assess, slot in (*_NAMES, "damaged"))


def strand_of(telegram: Telegram) -> Strand:
    strand = _strand(interests.family_of(telegram))
    return next((known for known in QUAKE_STRANDS if known == strand), strand)


QUAKE_STRANDS = TSUNAMI, SHAKING, EARLY_WARNING = tuple(map(_strand, interests.OF_A_QUAKE))
