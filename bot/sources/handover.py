"""Fetched files on their way into the inbox. They are kept, and offered again, for as long as it raises."""

import asyncio
import logging
import time
from collections.abc import Callable, Mapping
from contextlib import suppress

from bot.sources.inbox import Arrival, Inbox
from bot.sources.tasks import Tasks
from bot.sources.waits import Waits
from bot.sources.wanted import Wanted

log = logging.getLogger(__name__)

TRIES_TOGETHER = 3  # after that, one telegram may be the cause, and must not hold up the rest


def store_trouble(error: Exception) -> str:
    cause = str(error).partition("\n")[0][:200] or type(error).__name__
    return f"cannot store what the feed lists: {cause}; yurebot keeps trying"


class Handover:
    """`report` is told which entries are finished with, and which need another fetch."""

    def __init__(
        self, inbox: Inbox, waits: Waits, report: Callable[[list[Wanted], list[Wanted]], None]
    ) -> None:
        self.trouble: str | None = None
        self._inbox = inbox
        self._waits = waits
        self._report = report
        self._waiting: dict[Wanted, Arrival] = {}
        self._more = asyncio.Event()
        self._tasks = Tasks()
        self._draining = False

    def offer(self, arrivals: Mapping[Wanted, Arrival]) -> None:
        self._waiting.update(arrivals)
        self._more.set()
        if not self._draining:
            self._draining = True
            self._tasks.start(self._drain())

    async def close(self, patience: float) -> None:
        self._more.set()
        await self._tasks.wait(self._waits.first_retry if self.trouble else patience)
        await self._tasks.stop()

    async def _drain(self) -> None:
        failures, since = 0, time.monotonic()
        while self._waiting:
            self._more.clear()
            batch = sorted(self._waiting, key=lambda wanted: wanted.issued)
            if await self._store(batch, split=failures >= TRIES_TOGETHER):
                failures, since, self.trouble = 0, time.monotonic(), None
                continue
            failures += 1
            # A warning may be among them, so the pause stays short however long the store is away.
            pause = min(self._waits.backoff(time.monotonic() - since), 10 * self._waits.first_retry)
            with suppress(TimeoutError):
                async with asyncio.timeout(pause):
                    await self._more.wait()
        self._draining = False

    async def _store(self, batch: list[Wanted], *, split: bool) -> bool:
        try:
            unreadable = await self._inbox.receive([self._waiting[wanted] for wanted in batch])
        except Exception as error:
            if not self.trouble:
                log.exception("feed: the fetched telegrams were not stored, and are kept")
            self.trouble = store_trouble(error)
        else:
            again = {arrival.entry for arrival in unreadable if not arrival.last_try}
            for wanted in batch:
                del self._waiting[wanted]
            self._report([w for w in batch if w.entry not in again], [w for w in batch if w.entry in again])
            return True
        if not split or len(batch) == 1:
            return False
        middle = len(batch) // 2
        return all([await self._store(half, split=True) for half in (batch[:middle], batch[middle:])])
