"""How hard a letter should interrupt, where the sender must say."""

from enum import IntEnum

from bot.alerts.actions import Kind, Urgency
from bot.delivery.platform import Letter


class Loudness(IntEnum):
    """These are ntfy's priorities."""

    SILENT = 2
    ORDINARY = 3
    HIGH = 4
    URGENT = 5


def loudness(letter: Letter) -> Loudness:
    if not (occasion := letter.occasion):
        return Loudness.ORDINARY
    item = occasion.item
    if occasion.telegram.drill or occasion.replay or item.kind is Kind.REPLY:
        return Loudness.SILENT
    if occasion.telegram.cancelled or item.urgency <= Urgency.WARNING:
        return Loudness.HIGH if letter.mention else Loudness.ORDINARY
    return Loudness.URGENT if item.urgency >= Urgency.WARNING + 60 else Loudness.HIGH
