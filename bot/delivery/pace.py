"""Rate limits, kept on our side so that the most urgent message gets the next free request."""

import asyncio
import time
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from dataclasses import dataclass, field

# A request with no answer after this long has reached the platform, or never will.
_LONGEST_TRANSIT = 0.5


@dataclass
class Slot:
    """One request's share of a window.

    It counts from the answer, not from the call: only then is the platform sure to have counted it too.
    """

    counted_at: float

    def answered(self) -> None:
        self.counted_at = min(self.counted_at, time.monotonic())


class Window:
    """At most `count` requests in any `seconds`.

    Minor ones leave `reserved` of them free, or a burst of replies would shut out the next minute's warning.
    """

    def __init__(self, count: int, seconds: float, *, reserved: int = 0) -> None:
        self.reserved = reserved
        self._count = count
        self._seconds = seconds
        self._slots: list[Slot] = []
        self._held_until = 0.0

    def delay(self, *, minor: bool = False, spare: int = 0) -> float:
        """Seconds until a request may be allowed, with `spare` more left over; 0 if one is now."""
        now, count = time.monotonic(), max(1, self._count - spare - (self.reserved if minor else 0))
        if len(self._slots) >= count:
            self._slots = [slot for slot in self._slots if slot.counted_at + self._seconds > now]
        free_at = now
        if len(self._slots) >= count:
            free_at = min(now, *(slot.counted_at for slot in self._slots)) + self._seconds
        return max(free_at, self._held_until) - now

    def half(self) -> "Window":
        """A new window with half the rate, spread evenly, so that a burst is not followed by a long wait."""
        if not self._seconds:
            return Window(self._count, 0.0)
        rate = self._count / self._seconds / 2
        return Window(burst := max(3, int(rate)), burst / rate)

    def take(self) -> Slot:
        slot = Slot(time.monotonic() + _LONGEST_TRANSIT)
        self._slots.append(slot)
        return slot

    def hold(self, seconds: float) -> None:
        """Obey a Retry-After."""
        self._held_until = max(self._held_until, time.monotonic() + seconds)

    async def free(self) -> None:
        while (delay := self.delay()) > 0:  # noqa: ASYNC110 (time is what frees a slot)
            await asyncio.sleep(delay)

    @asynccontextmanager
    async def request(self) -> AsyncIterator[None]:
        """Wait for room, then count one request."""
        await self.free()
        slot = self.take()
        try:
            yield
        finally:
            slot.answered()


@dataclass
class Pace:
    """A platform's limits. `posts` and `edits` are one window where the platform counts them together."""

    posts: Window
    edits: Window
    per_channel: tuple[int, float]
    edits_per_channel: tuple[int, float] = (1, 0.0)  # no limit
    _channels: dict[tuple[str, bool], Window] = field(default_factory=dict)

    def channel(self, channel: str, *, edits: bool = False) -> Window:
        """The window for posts to one channel, or for its edits."""
        if (channel, edits) not in self._channels:
            self._channels[channel, edits] = Window(*(self.edits_per_channel if edits else self.per_channel))
        return self._channels[channel, edits]
