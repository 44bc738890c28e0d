"""When to poll early, so as to ask just after the feed's cached copy is renewed.

It does no I/O, and times are arguments: seconds on any steady clock. It can only bring a poll forward, so
`interval` stays the longest wait.
"""

import math
from collections import deque

from bot.sources.freshness import Freshness
from bot.sources.rhythm import Rhythm, Span, find_rhythm

_EXTRA = 0.32  # early polls add less than a third to the requests
_MOST_SAVED = 4.0  # requests
_CLOSE_ENOUGH = 0.9  # seconds
_MARGIN = 0.05
_SHORTEST_LIFETIME = 2
_SHORT_LIFETIME = 30  # a mirror that renews this often is followed whatever the interval
_LONGEST_OVERDUE = 4.0
_CHANGES_KEPT = 8


class PollTiming:
    def __init__(self, interval: float) -> None:
        self._interval = interval
        self._asked: float | None = None
        self._saved = 0.0  # requests that may still be spent on early polls
        self._lifetime: int | None = None
        self._expiry: Span | None = None  # of the present copy, by its Age
        self._overdue = -1  # seconds for which the cache has kept it too long
        self._ages_until = (
            -math.inf
        )  # a copy that was fetched for us has no Age, so one answer proves nothing
        self._changes: deque[Span] = deque(maxlen=_CHANGES_KEPT)
        self._rhythm: Rhythm | None = None

    def note(self, request: Span, freshness: Freshness, *, changed: bool) -> None:
        """A good answer, to a request that took this span."""
        if self._interval <= 1:
            return  # the mean wait is short as it is
        if freshness.lifetime is not None:
            self._lifetime = freshness.lifetime if freshness.lifetime >= _SHORTEST_LIFETIME else None
        if self._asked is not None:
            gap = request.start - self._asked
            self._saved = min(self._saved + self._earned(gap), _MOST_SAVED)
            if changed:
                self._changes.append(Span(self._asked, request.end))
                self._rhythm = find_rhythm(self._changes, self._lifetime, math.ceil(1.2 * self._interval))
        self._asked = request.start
        self._note_age(request, freshness.age)

    def early_poll(self, now: float) -> float | None:
        """When to poll next, if that is sooner than `interval` after the last."""
        if (asked := self._asked) is None:
            return None
        for moment, reserve in self._wishes(asked):
            moment = max(moment, now + _MARGIN)
            gap = moment - asked
            if gap < self._interval and self._saved + self._earned(gap) >= reserve:
                return moment
        return None

    def _earned(self, gap: float) -> float:
        """What is allowed for this long a wait, less the request that ends it."""
        rate = (1 + _EXTRA) / self._interval
        if self._lifetime and self._lifetime <= _SHORT_LIFETIME:
            rate = max(rate, 3 / self._lifetime)
        return gap * rate - 1

    def _note_age(self, request: Span, age: int) -> None:
        if not self._lifetime or age > self._lifetime + _LONGEST_OVERDUE:
            self._expiry, self._ages_until = None, -math.inf
            return
        left = self._lifetime - age
        self._overdue = -left
        expiry = Span(request.start + left - 1, request.end + left)  # Age is rounded down
        self._expiry = (self._expiry and self._expiry.overlap(expiry)) or expiry
        if age:
            self._ages_until = request.end + 2 * self._lifetime

    def _wishes(self, asked: float) -> list[tuple[float, float]]:
        """Moments to poll at, soonest first, each with the requests that it must leave saved."""
        if self._expiry and (asked < self._ages_until or not self._rhythm):
            if self._overdue >= 0:
                return [(asked + 1 + self._overdue, -1)]
            return self._within(self._expiry, asked, _CLOSE_ENOUGH * 0.8)
        if not (rhythm := self._rhythm):
            return []
        due, wishes = rhythm.next_after(asked), list[tuple[float, float]]()
        overdue = asked - rhythm.last.later(1, rhythm.period).end
        if 0 <= overdue < _LONGEST_OVERDUE:
            wishes.append((asked + 1 + overdue, 0))
        if due.width <= _CLOSE_ENOUGH and asked < due.start - 1:
            wishes.append((due.start - 0.3, 1))  # or changes that came sooner would never show
        due = Span(max(due.start, due.end - rhythm.period), due.end)
        return wishes + self._within(due, asked, _CLOSE_ENOUGH)

    def _within(self, due: Span, asked: float, step: float) -> list[tuple[float, float]]:
        """At even steps through the span, as many as can be afforded, and at its end."""
        start = max(due.start, asked)
        width = due.end - start
        steps = range(min(math.ceil(width / step), 4), 1, -1)
        return [*((start + width / count, count - 2.0) for count in steps), (due.end + _MARGIN, -1)]
