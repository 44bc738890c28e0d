"""How hard a letter should interrupt, where the sender must say."""

from enum import IntEnum

from bot.alerts.actions import Kind, Urgency
from bot.alerts.changes import RISES, Change, Trend
from bot.alerts.statements import LASTING, Hazard, Weight
from bot.delivery.platform import Letter, Occasion
from bot.jma import Intensity


class Loudness(IntEnum):
    """These are ntfy's priorities."""

    SILENT = 2
    ORDINARY = 3
    HIGH = 4
    URGENT = 5


_OF_WEIGHT = {Weight.GRAVE: Loudness.URGENT, Weight.SERIOUS: Loudness.HIGH}


def loudness(letter: Letter) -> Loudness:
    if not (occasion := letter.occasion):
        return Loudness.ORDINARY
    item = occasion.item
    if occasion.telegram.drill or occasion.replay or item.kind is Kind.REPLY:
        return Loudness.SILENT
    # A row that an earlier release left has no changes.
    pressing = letter.mention or (not item.changes and item.urgency >= Urgency.WARNING)
    least = Loudness.HIGH if pressing else Loudness.ORDINARY
    return max([least, *(_of_change(change, occasion) for change in item.changes)])


def _of_change(change: Change, occasion: Occasion) -> Loudness:
    """A danger that has ended or passed while the letter waited wakes nobody."""
    after, weight = change.after, change.after.weight
    if after.hazard in LASTING:
        weight = min(weight, occasion.situation.present_of(after).weight)
    elif occasion.late_minutes or after.hazard is Hazard.ASHFALL:
        return Loudness.ORDINARY
    if occasion.telegram.damaged and not occasion.telegram.cancelled:
        weight = max(weight, Weight.SERIOUS)  # only warnings are salvaged, and their grade is lost
    if change.trend is Trend.FELL and weight is Weight.GRAVE:
        return Loudness.HIGH
    if change.trend not in RISES:
        return Loudness.ORDINARY
    if after.hazard is Hazard.SHAKING and after.level >= Intensity.SIX_LOWER:
        return Loudness.URGENT
    return _OF_WEIGHT.get(weight, Loudness.ORDINARY)
