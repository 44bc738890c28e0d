"""Pushed telegrams on their way into the inbox, so that reading the socket never waits for the store."""

import asyncio
import itertools
import logging
from collections.abc import Callable
from contextlib import suppress

from bot.sources.handover import TRIES_TOGETHER
from bot.sources.inbox import Arrival, Inbox
from bot.sources.push.waits import PushWaits

log = logging.getLogger(__name__)

MAX_KEPT = 1000
MAX_KEPT_BYTES = 32_000_000


class Forwarder:
    """`report` is called whenever `trouble` may have changed."""

    def __init__(self, source: str, inbox: Inbox, waits: PushWaits, report: Callable[[], None]) -> None:
        self.trouble: str | None = None
        self._source = source
        self._inbox = inbox
        self._waits = waits
        self._report = report
        self._waiting: dict[int, Arrival] = {}
        self._bytes = 0
        self._order = itertools.count()
        self._more = asyncio.Event()
        self._idle = asyncio.Event()
        self._overflowed = False

    def offer(self, raw: bytes) -> None:
        self._waiting[next(self._order)] = Arrival(self._source, raw)
        self._bytes += len(raw)
        while len(self._waiting) > MAX_KEPT or self._bytes > MAX_KEPT_BYTES:
            if not self._overflowed:
                log.warning("%s: too many telegrams wait to be stored; the oldest are dropped", self._source)
            self._overflowed = True
            self._forget(next(iter(self._waiting)))
        self._idle.clear()
        self._more.set()

    async def run(self) -> None:
        failures = 0
        while True:
            self._more.clear()
            if not self._waiting:
                self._overflowed = False
                self._idle.set()
                await self._more.wait()
            elif await self._store(dict(self._waiting), split=failures >= TRIES_TOGETHER):
                failures, self.trouble = 0, None
                self._report()
            else:
                failures += 1
                self._report()
                with suppress(TimeoutError):
                    async with asyncio.timeout(self._waits.store_retry):
                        await self._more.wait()

    async def finish(self) -> None:
        """Gives what is in hand a moment to be stored."""
        if self._waiting and not self.trouble:
            with suppress(TimeoutError):
                async with asyncio.timeout(self._waits.closing):
                    await self._idle.wait()

    async def _store(self, batch: dict[int, Arrival], *, split: bool) -> bool:
        try:
            await self._inbox.receive(list(batch.values()))
        except Exception as error:
            if not self.trouble:
                log.exception("%s: the pushed telegrams were not stored, and are kept", self._source)
            cause = str(error).partition("\n")[0][:200] or type(error).__name__
            self.trouble = f"cannot store what was pushed: {cause}; yurebot keeps trying"
        else:
            for number in batch:
                self._forget(number)
            return True
        if not split or len(batch) == 1:
            return False
        items, middle = list(batch.items()), len(batch) // 2
        return all([await self._store(dict(half), split=True) for half in (items[:middle], items[middle:])])

    def _forget(self, number: int) -> None:
        if arrival := self._waiting.pop(number, None):
            self._bytes -= len(arrival.raw)
