"""What later telegrams do to a post that has had to wait, as it does while a platform is down."""

from collections.abc import Sequence
from datetime import datetime, timedelta

from bot.alerts.actions import Kind
from bot.alerts.changes import FALLS, RISES, Change, Trend, combine, gravest_first
from bot.alerts.event import Event
from bot.alerts.filing import SHAKING_TYPES, TSUNAMI_TYPES, slot_of
from bot.alerts.interests.shaking import STRONG
from bot.alerts.situation import Situation
from bot.alerts.statements import LASTING, Hazard, Weight
from bot.alerts.summary import summary_of
from bot.delivery.composer import LATE
from bot.delivery.queues import Queue
from bot.jma import Grade, Telegram
from bot.store.outbox import Item
from bot.store.told import decode, encode_changes

# Shorter waits are the usual pace of delivery, in which each post is still news.
_HELD_UP = timedelta(seconds=3)
_ON_A_QUAKES_CARD = {Hazard.TSUNAMI, Hazard.EARLY_WARNING, Hazard.SHAKING, Hazard.LONG_PERIOD, Hazard.QUAKE}
_STATES = _ON_A_QUAKES_CARD | LASTING  # a later message about one of these says all that an earlier would


def merge_overtaken(queue: Queue, now: datetime, *, in_doubt: bool = False) -> tuple[Item, Item] | None:
    """Makes two waiting posts one, from what the channel last heard. Gives the one to send first.

    `in_doubt`: it may have heard the first of them too, so no ending may be lost in the merge.
    """
    head, *rest = queue.items
    if not (rest and _is_mergeable(head)) or now - head.cause.received_at < _HELD_UP:
        return None
    hazards = _hazards(head)
    if head.kind is Kind.CARD:  # it shows the present, whenever it goes
        shown = _ON_A_QUAKES_CARD if hazards & _ON_A_QUAKES_CARD else hazards
        later = rest[0] if _is_mergeable(rest[0]) and _hazards(rest[0]) <= shown else None
    else:
        later = next((item for item in rest if _replaces(item, head)), None)
    if later is None or later.card is not head.card or later.tried_at:
        return None
    falls = [change for change in later.changes if in_doubt and change.trend in FALLS]
    if falls and head.kind is Kind.CARD:
        return None  # a card says how things stand, and not always what has ended
    kept, dropped = (head, later) if head.kind is Kind.CARD else (later, head)
    changes = combine(head.changes, later.changes) or later.changes
    kept.stored_changes = encode_changes(_with_falls(changes, falls) if falls else changes)
    kept.mention = tuple(dict.fromkeys((*head.mention, *later.mention)))
    kept.urgency = max(head.urgency, later.urgency)
    return kept, dropped


def _with_falls(changes: Sequence[Change], falls: Sequence[Change]) -> tuple[Change, ...]:
    """A danger that still stands stays a rise, for the channel that never heard of it."""
    by_key = {change.after.key: change for change in changes}
    for fall in falls:
        whole = by_key.get(fall.after.key)
        if not (whole and (whole.trend in FALLS or (whole.trend in RISES and whole.after.in_force))):
            by_key[fall.after.key] = fall
    return gravest_first(by_key.values())


def is_worth_a_ping(item: Item, present: Event, situation: Situation) -> bool:
    """Whether any of the rises that it tells of still stands."""
    told = decode(item.card.told, item.card.event_key)
    for after in (change.after for change in item.changes if change.trend in RISES):
        if after.hazard in LASTING:
            stands = min(after.weight, situation.present_of(after).weight) is Weight.GRAVE
        elif after.hazard is Hazard.EARLY_WARNING:
            stands = any(until > situation.now for until in summary_of(present).periods.values())
        elif after.hazard is Hazard.SHAKING:
            stands = bool(told.pings) or any(
                s.key == after.key and s.level >= STRONG for s in told.statements
            )
        else:
            stands = after.weight is Weight.GRAVE
        if stands:
            return True
    return not item.changes  # a row from format 0001


def _is_mergeable(item: Item) -> bool:
    """A cancellation is always told."""
    changes = item.changes
    return (
        bool(changes) and _hazards(item) <= _STATES and all(c.trend is not Trend.WITHDRAWN for c in changes)
    )


def _replaces(later: Item, earlier: Item) -> bool:
    if later.kind not in (Kind.ANNOUNCE, earlier.kind):
        return False
    if _is_mergeable(later):
        return bool(_hazards(later) & _hazards(earlier))
    withdrawn = {change.after.key for change in later.changes if change.trend is Trend.WITHDRAWN}
    return all(change.after.key in withdrawn for change in earlier.changes)


def _hazards(item: Item) -> set[Hazard]:
    return {change.after.hazard for change in item.changes}


def has_ended(telegram: Telegram, present: Event) -> bool:
    """Whether what it would ping for has since been cancelled or lifted."""
    newest = present.newest.get(slot_of(telegram), telegram)
    if newest.digest == telegram.digest:
        return False
    if newest.type in TSUNAMI_TYPES:
        return all(coast.grade < Grade.WARNING for coast in present.coasts)
    if newest.cancelled and newest.type in SHAKING_TYPES:
        # A report from before the cancellation counted on this ping. A later one makes its own.
        standing = present.live("VXSE51", "VXSE53")
        return not standing or standing.issued_at > newest.issued_at
    return newest.cancelled


def is_superseded(queue: Queue, telegram: Telegram, present: Event, now: datetime) -> bool:
    """Whether a report has waited long, and a newer edition waits behind it to say as much."""
    item = queue.items[0]
    if item.page or _hazards(item) & _STATES or now - item.cause.received_at <= LATE:
        return False
    if item.mention and not has_ended(telegram, present):
        return False
    newest = present.newest.get(slot_of(telegram), telegram).digest
    return newest != telegram.digest and any(
        later.cause.digest == newest and later.kind in (Kind.ANNOUNCE, item.kind) for later in queue.items
    )
