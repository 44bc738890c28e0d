"""The difference between what a channel was told and what stands."""

from collections.abc import Iterable
from enum import StrEnum
from typing import NamedTuple

from bot.alerts.statements import Statement, Weight


class Trend(StrEnum):
    BEGAN = "began"
    ROSE = "rose"
    WIDENED = "widened"  # a further place has what another of the channel's had already
    FELL = "fell"
    ENDED = "ended"
    WITHDRAWN = "withdrawn"  # JMA cancelled the telegram
    NONE = "none"  # the level is the same, and only the details are new


RISES = frozenset({Trend.BEGAN, Trend.ROSE, Trend.WIDENED})
FALLS = frozenset({Trend.FELL, Trend.ENDED, Trend.WITHDRAWN})


class Change(NamedTuple):
    trend: Trend
    before: Statement | None  # what was told of this place: a level, a reassurance or an early warning
    after: Statement

    @property
    def weight(self) -> Weight:
        """A fall matters as much as what had been told."""
        if self.trend is Trend.NONE:
            return min(self.after.weight or Weight.LESSER, Weight.LESSER)
        if self.before is None:
            return self.after.weight
        if self.before.hazard is self.after.hazard:
            return self.after.weight if self.trend in RISES else self.before.weight
        return max(self.before.weight, self.after.weight)

    @property
    def is_higher_level(self) -> bool:
        """A greater height at the same grade is a rise too, but not this."""
        before = self.before
        same = before is not None and (before.hazard, before.level) == (self.after.hazard, self.after.level)
        return self.trend in RISES and not same


def compare(before: Statement | None, after: Statement, worst_told: int = 0) -> Change | None:
    """`worst_told` is the highest level of this hazard that the channel knew of, anywhere."""
    if before is None:
        if not (after.level and after.weight):
            return None
        return Change(Trend.WIDENED if after.level <= worst_told else Trend.BEGAN, None, after)
    if before.hazard is not after.hazard:  # what was feared has been answered
        return Change(Trend.BEGAN if after.level else Trend.ENDED, before, after)
    told = before.level
    if after.level > told and after.weight:
        trend = Trend.WIDENED if after.level <= worst_told else Trend.ROSE if before.in_force else Trend.BEGAN
    elif not (told and before.weight):
        return None
    elif after.level < told:
        trend = Trend.FELL if after.in_force else Trend.ENDED
    elif after.figure > before.figure > 0 or _may_be_worse(before, after):
        trend = Trend.ROSE
    elif after.details != before.details:
        trend = Trend.NONE
    else:
        return None
    return Change(trend, before, after)


def _may_be_worse(before: Statement, after: Statement) -> bool:
    """At the same level, where one of the two only counts as that."""
    return (before.unknown or after.unknown) and before.words != after.words


def gravest_first(changes: Iterable[Change]) -> tuple[Change, ...]:
    return tuple(sorted(changes, key=_order))


def _order(change: Change) -> tuple[bool, int, bool, int]:
    trend, before, after = change
    if before is None and trend in RISES:  # as below, for the commonest change
        return False, -after.weight, False, -after.level
    moved = before if trend in FALLS and before else after
    return trend is Trend.NONE, -change.weight, trend in FALLS, -moved.level


def combine(earlier: Iterable[Change], later: Iterable[Change]) -> tuple[Change, ...]:
    """Two steps as one, for a channel that never heard of the first."""
    steps = {change.after.key: change for change in earlier}
    for change in later:
        first = steps.pop(change.after.key, None)
        if first is None or (first.trend is Trend.NONE and change.trend is not Trend.NONE):
            steps[change.after.key] = change
        elif change.trend is Trend.NONE:
            steps[change.after.key] = first._replace(after=change.after)
        elif whole := compare(first.before, change.after):
            withdrawn = change.trend is Trend.WITHDRAWN and whole.trend in FALLS
            steps[change.after.key] = whole._replace(trend=Trend.WITHDRAWN) if withdrawn else whole
    return gravest_first(steps.values())
