"""The lines that compete for one rate limit, the most urgent first."""

import asyncio
import heapq
import itertools
from contextlib import suppress

from bot.alerts.actions import Urgency
from bot.delivery.pace import Window
from bot.delivery.platform import Platform
from bot.delivery.queues import Line, Queue

_tickets = itertools.count(1)


class Lane:
    """A priority queue of the channels that wait for one of a platform's rate limits."""

    def __init__(self, platform: Platform, window: Window) -> None:
        self.platform = platform
        self.window = window
        self._heap: list[tuple[bool, tuple[int, int], int, Line]] = []
        self._stirred = asyncio.Event()

    def own_window(self, line: Line) -> Window:
        return self.platform.pace.channel(line.channel.partition(":")[2], edits=line.edits)

    def join(self, best: Queue, *, paused: bool) -> None:
        """Any earlier place of that line is void."""
        line = best.line
        line.ticket = next(_tickets)
        heapq.heappush(self._heap, (paused, best.rank, line.ticket, line))
        self._stirred.set()

    async def next(self) -> Line:
        """Waits until the window has room for the first in the lane."""
        while (wait := self._wait()) != 0:
            self._stirred.clear()
            with suppress(TimeoutError):
                async with asyncio.timeout(wait):
                    await self._stirred.wait()
        return heapq.heappop(self._heap)[-1]

    def _wait(self) -> float | None:
        while self._heap:
            _, rank, ticket, line = self._heap[0]
            if ticket == line.ticket:
                minor = -rank[0] <= (Urgency.MAP if line.edits else Urgency.REPLY)
                return self.window.delay(minor=minor)
            heapq.heappop(self._heap)
        return None
