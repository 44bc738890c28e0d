"""What one telegram means for one channel: a card, an edit, a reply, an announcement, or nothing."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from enum import StrEnum
from functools import cached_property
from typing import NamedTuple

from bot.alerts.event import Event
from bot.alerts.filing import edition_of, is_endless, slot_of, topic_of
from bot.alerts.reasons import Reason, because
from bot.alerts.strands import EARLY_WARNING, QUAKE_STRANDS, SHAKING, TSUNAMI, strand_of
from bot.alerts.strands.early_warning import CANCELLED_AT
from bot.alerts.strands.standing import ENDED, Levels, Standing, Strand, Urgency
from bot.alerts.subscription import Subscription, Topic
from bot.jma import Telegram

EARLY_WARNING_LIFE = timedelta(minutes=2)
# For an EventID that is a volcano's code, or empty, and so never ends.
CARD_LIFE = timedelta(hours=24)


class Kind(StrEnum):
    CARD = "card"
    EDIT = "edit"
    REPLY = "reply"
    ANNOUNCE = "announce"


class Action(NamedTuple):
    kind: Kind
    reason: Reason
    urgency: int
    mention: tuple[str, ...] = ()


class Told(NamedTuple):
    """A channel's memory of an event."""

    strands: Mapping[str, Levels]  # those that it follows
    slots: Mapping[str, str]  # the edition of each telegram that it knows


class Card(NamedTuple):
    opened_at: datetime
    told: Told


class Decision(NamedTuple):
    reason: Reason
    actions: tuple[Action, ...] = ()
    told: Told | None = None  # None: as before


@dataclass(frozen=True)
class News:
    """A telegram that has just joined its event. What is the same for every channel is worked out once."""

    event: Event
    telegram: Telegram
    now: datetime
    max_age: timedelta
    backlog: bool = False

    @cached_property
    def strand(self) -> Strand:
        return strand_of(self.telegram)

    @cached_property
    def slot(self) -> str:
        return slot_of(self.telegram)

    @cached_property
    def edition(self) -> str:
        return edition_of(self.telegram)

    @cached_property
    def stale(self) -> bool:
        return self.edition != edition_of(self.event.newest[self.slot])

    @cached_property
    def too_old(self) -> Reason | None:
        if self.backlog:
            return because("backlog")
        life = min(EARLY_WARNING_LIFE, self.max_age) if self.strand is EARLY_WARNING else self.max_age
        return because("too_old") if self.now - self.telegram.issued_at > life else None

    @cached_property
    def on_the_card(self) -> dict[Strand, Telegram]:
        """The strands that a new card would show, each with its newest telegram."""
        shown = {self.strand: self.telegram}
        for strand in QUAKE_STRANDS if self.strand in QUAKE_STRANDS else ():
            newest = self.event.live(*strand.slots)
            if strand is EARLY_WARNING and newest and self.now - newest.issued_at > EARLY_WARNING_LIFE:
                continue
            if strand is TSUNAMI and newest and set(newest.event_ids) - {self.event.id}:
                continue  # it may have been told under another id, and must not start a second thread
            # The size of a great earthquake comes first in its tsunami warning.
            if newest or (strand is SHAKING and self.event.quake):
                shown.setdefault(strand, newest or self.telegram)
        return shown

    @cached_property
    def editions(self) -> dict[str, str]:
        return {slot: edition_of(t) for slot, t in self.event.newest.items() if not t.cancelled}


def decide(news: News, subscriptions: Sequence[Subscription], card: Card | None) -> Decision:
    if news.telegram.drill:
        subscriptions = [subscription for subscription in subscriptions if subscription.drills]
    if not subscriptions:
        return Decision(because("drill") if news.telegram.drill else _topic_off(news))
    if card is None:
        decision = _open(news, subscriptions)
    else:
        decision = (
            _cancel(news, subscriptions, card.told)
            if news.telegram.cancelled
            else _follow(news, subscriptions, card.told)
        )
        decision = _on_card(news, decision, card)
    if news.telegram.drill:
        return decision._replace(actions=tuple(action._replace(mention=()) for action in decision.actions))
    return decision


def _topic_off(news: News) -> Reason:
    return because("topic_off", Topic.DISTANT if news.telegram.distant else topic_of(news.telegram.type))


def _assess(
    news: News, strand: Strand, telegram: Telegram, subscriptions: Sequence[Subscription], before: Levels
) -> Standing | None:
    """None where the channel has none of the strand's topics."""
    interested = [subscription for subscription in subscriptions if subscription.topics & strand.topics]
    return strand.assess(news.event, telegram, interested, before) if interested else None


def _open(news: News, subscriptions: Sequence[Subscription]) -> Decision:
    if news.stale or news.telegram.cancelled:
        return Decision(because("stale" if news.stale else "never_told"))
    matches: dict[Strand, Standing] = {}
    refusal = None
    for strand, telegram in news.on_the_card.items():
        standing = _assess(news, strand, telegram, subscriptions, {})
        if standing and standing.matched:
            matches[strand] = standing
        elif standing and strand is news.strand and not telegram.distant:
            refusal = standing.reason
    if not matches:
        return Decision(refusal or _topic_off(news))
    if news.too_old and not any(standing.in_force for standing in matches.values()):
        return Decision(news.too_old)

    worst = max(matches.values(), key=lambda standing: standing.urgency)
    mention = tuple(dict.fromkeys(ping for standing in matches.values() for ping in standing.pings))
    told = Told(
        {strand.name: standing.levels for strand, standing in matches.items()},
        {slot: news.editions[slot] for strand in matches for slot in strand.slots if slot in news.editions},
    )
    return Decision(worst.reason, (Action(Kind.CARD, worst.reason, worst.urgency, mention),), told)


def _follow(news: News, subscriptions: Sequence[Subscription], told: Told) -> Decision:
    strand = news.strand
    if news.stale or told.slots.get(news.slot) == news.edition:
        return Decision(because("stale"))
    before = told.strands.get(strand.name)
    standing = _assess(news, strand, news.telegram, subscriptions, before or {})
    if standing is None:
        return Decision(_topic_off(news))
    follows = before is not None and (
        news.telegram.corrected or (strand.follows_through and ENDED not in before)
    )
    if not (follows or standing.matched):
        return Decision(standing.reason)
    # A first start does tell of a tsunami, so it must tell of its lifting too.
    owed = follows and strand is not EARLY_WARNING and (strand is TSUNAMI or not news.backlog)
    if news.too_old and not (standing.in_force or owed):
        return Decision(news.too_old)

    known = strand.slots if before is None else (news.slot,)
    after = Told(
        {**told.strands, strand.name: standing.levels},
        {**told.slots, **{slot: news.editions[slot] for slot in known if slot in news.editions}},
    )
    urgent = standing.news or (because("ping") if standing.pings else None)
    if strand is SHAKING and before is None and EARLY_WARNING.name in told.strands:
        urgent = urgent or because("observed_after_warning")
    if urgent:
        return Decision(
            urgent, (Action(Kind.ANNOUNCE, urgent, standing.urgency, tuple(standing.pings)),), after
        )
    reason = because("follow") if follows else standing.reason
    return Decision(
        reason, () if strand is EARLY_WARNING else (Action(Kind.REPLY, reason, Urgency.REPLY),), after
    )


def _cancel(news: News, subscriptions: Sequence[Subscription], told: Told) -> Decision:
    strand = news.strand
    if news.stale or strand.name not in told.strands:
        return Decision(because("stale" if news.stale else "never_told"))
    before = told.strands[strand.name]
    standing = _assess(news, strand, news.telegram, subscriptions, before)
    after = Told(
        {**told.strands, strand.name: standing.levels if standing else {}},
        {slot: edition for slot, edition in told.slots.items() if slot != news.slot},
    )
    # VTSE51 repeats the grades, so a channel may know a warning whose VTSE41 never reached us.
    known = news.slot in told.slots or (
        news.slot == "VTSE41" and news.event.tsunami_withdrawn and any(before.values())
    )
    # The three kinds of early warning are cancelled together. Say so once, but always for the warning itself.
    if not known or (CANCELLED_AT in before and news.slot != "VXSE43"):
        return Decision(because("never_told"), (), after)
    urgency = Urgency.EARLY_WARNING if strand is EARLY_WARNING else Urgency.WARNING + 50
    return Decision(because("cancelled"), (Action(Kind.ANNOUNCE, because("cancelled"), urgency),), after)


def _on_card(news: News, decision: Decision, card: Card) -> Decision:
    """Keep the card true, or replace it if it has grown old."""
    worn_out = news.now - card.opened_at >= CARD_LIFE and is_endless(news.event.id)
    if worn_out and not decision.actions:
        return decision
    if worn_out and decision.told and not (news.telegram.cancelled or news.too_old):
        action = decision.actions[0]
        fresh = action._replace(kind=Kind.CARD, urgency=max(action.urgency, Urgency.CARD))
        # Older telegrams stay known, so that their cancellation is told, but are not this card's subject.
        slots = dict.fromkeys(decision.told.slots, "") | {news.slot: news.edition}
        return Decision(decision.reason, (fresh,), Told(decision.told.strands, slots))
    return decision._replace(actions=(*decision.actions, keep_true(news)))


def keep_true(news: News) -> Action:
    if news.strand is EARLY_WARNING:
        urgency = Urgency.EARLY_WARNING - 1
    else:  # a card that still shows a withdrawn warning misleads, so its edit does not wait with the rest
        urgency = Urgency.WARNING if news.telegram.cancelled else Urgency.EDIT
    return Action(Kind.EDIT, because("keep_true"), urgency)
