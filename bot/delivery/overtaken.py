"""What later telegrams do to a post that has had to wait, as it does while a platform is down."""

from datetime import datetime

from bot.alerts.decide import Kind
from bot.alerts.event import Event
from bot.alerts.filing import SHAKING_TYPES, TSUNAMI_TYPES, slot_of
from bot.delivery.composer import LATE
from bot.delivery.queues import Queue
from bot.jma import Grade, Telegram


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
    """Whether the head of the queue has waited long, and a newer edition waits behind it to say as much."""
    item = queue.items[0]
    if item.page or now - item.cause.received_at <= LATE:
        return False
    if item.mention and not has_ended(telegram, present):
        return False
    newest = present.newest.get(slot_of(telegram), telegram).digest
    return newest != telegram.digest and any(
        later.cause.digest == newest and later.kind in (Kind.ANNOUNCE, item.kind) for later in queue.items
    )
