"""The period and phase of a feed's changes, from the pairs of polls between which they came."""

import math
from collections.abc import Sequence
from typing import NamedTuple

_LONGEST_PERIOD = 300
_DRIFT, _MOST_DRIFT = 0.1, 1.0  # seconds that a rhythm may wander in one period, and in many


class Span(NamedTuple):
    """Something happens after `start`, and no later than `end`."""

    start: float
    end: float

    @property
    def width(self) -> float:
        return self.end - self.start

    def overlap(self, other: "Span") -> "Span | None":
        common = Span(max(self.start, other.start), min(self.end, other.end))
        return common if common.width > 0 else None

    def later(self, periods: int, period: int) -> "Span":
        drift = min(periods * _DRIFT, _MOST_DRIFT)
        return Span(self.start + periods * period - drift, self.end + periods * period + drift)


class Rhythm(NamedTuple):
    period: int
    last: Span  # the newest change
    explained: int  # how many of the newest changes fit
    periods: int  # between the first and the last of those

    def next_after(self, moment: float) -> Span:
        """A period may pass with no change, as on a quiet night."""
        periods = max(1, math.floor((moment - self.last.end) / self.period))
        while (span := self.last.later(periods, self.period)).end <= moment:
            periods += 1
        return span


def find_rhythm(changes: Sequence[Span], likely: int | None, shortest: int) -> Rhythm | None:
    """`likely` is taken for the period unless another clearly fits better. Changes are oldest first."""
    expected = _fit(changes, likely) if likely else None
    needed = (expected.explained if expected else 1) + 2
    if needed > len(changes):
        return expected
    best = max(
        (_fit(changes, period) for period in range(shortest, _LONGEST_PERIOD + 1)),
        key=lambda fit: (fit.explained, -fit.periods, fit.last.width),
        default=None,
    )
    return best if best and best.explained >= needed else expected


def _fit(changes: Sequence[Span], period: int) -> Rhythm:
    *earlier, last = changes
    explained, periods = 1, 0
    for change in reversed(earlier):
        apart = max(round((sum(last) - sum(change)) / 2 / period), periods + 1)
        if not (common := last.overlap(change.later(apart, period))):
            break
        last, explained, periods = common, explained + 1, apart
    return Rhythm(period, last, explained, periods)
