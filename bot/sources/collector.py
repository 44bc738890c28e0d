"""Fetches the files of new entries, each once, and hands over together what was found together."""

import asyncio
import itertools
import time
from collections.abc import Mapping

from bot.sources.atom import is_warning
from bot.sources.handover import Handover
from bot.sources.http import Site
from bot.sources.inbox import Arrival, Entry, Inbox, Timing
from bot.sources.tasks import Tasks
from bot.sources.waits import Waits
from bot.sources.wanted import SOURCE, Wanted

CONCURRENCY = 6  # for each batch, so that a live telegram never queues behind a backlog
QUICK_RETRIES = 2
CLOSING_SECONDS = 2.0  # for the downloads in flight, and as much again for storing them

Fetches = dict[asyncio.Task[None], Wanted]


class Collector:
    """The downloader of the files that a feed lists."""

    def __init__(self, inbox: Inbox, waits: Waits) -> None:
        self._inbox = inbox
        self._waits = waits
        self._handover = Handover(SOURCE, inbox, waits.store_retry, stored=self._stored)
        self._wanted: set[str] = set()
        self._order = itertools.count()
        self._adopting = asyncio.Lock()
        self._new_batches = Tasks()
        self._tasks = Tasks()

    @property
    def trouble(self) -> str | None:
        return self._handover.trouble

    async def adopt(self, entries: Mapping[Entry, Timing], site: Site) -> None:
        """Takes charge of the new ones among a feed's entries, without waiting for their files."""
        async with self._adopting:
            # In this order: an entry that is stored while the inbox answers must not look new.
            candidates = {entry.id for entry in entries} - self._wanted
            unseen = await self._inbox.unseen(candidates) if candidates else set()
            self._wanted |= unseen
        batch = [
            Wanted(entry, entries[entry], site, self._waits, next(self._order))
            for entry in reversed(list(entries))
            if entry.id in unseen
        ]
        if batch:
            self._new_batches.start(self._gather(self._start(batch, QUICK_RETRIES)))

    async def settled(self) -> None:
        """Waits until what was adopted has been passed on, stragglers aside."""
        await self._new_batches.wait(self._waits.catch_up_grace)

    async def close(self) -> None:
        await self._new_batches.wait(CLOSING_SECONDS)
        await self._new_batches.stop()
        await self._tasks.stop()
        await self._handover.close(CLOSING_SECONDS)
        await self._tasks.stop()  # retries that the last handover asked for

    def _start(self, batch: list[Wanted], quick_retries: int) -> Fetches:
        slots = asyncio.Semaphore(CONCURRENCY)
        # Newest first, so that a warning is not in hand while its lifting still queues.
        queue = sorted(batch, key=lambda wanted: (is_warning(wanted.entry), wanted.issued), reverse=True)
        return {self._tasks.start(self._fetch(wanted, slots, quick_retries)): wanted for wanted in queue}

    async def _fetch(self, wanted: Wanted, slots: asyncio.Semaphore, quick_retries: int) -> None:
        for retries_left in range(quick_retries, -1, -1):
            async with slots:
                fetch = self._tasks.start(wanted.fetch())
                # A slow file carries on, but gives up its slot.
                await asyncio.wait([fetch], timeout=self._waits.live_grace)
            if await fetch or not retries_left:
                return
            await asyncio.sleep(self._waits.quick_retry)

    async def _gather(self, fetches: Fetches) -> None:
        live = any(wanted.timing is Timing.LIVE for wanted in fetches.values())
        _, running = await asyncio.wait(fetches, return_when=asyncio.FIRST_COMPLETED)
        deadline = time.monotonic() + (self._waits.live_grace if live else self._waits.catch_up_grace)
        while running and (left := deadline - time.monotonic()) > 0:
            done, running = await asyncio.wait(running, timeout=min(left, self._waits.catch_up_lull))
            if not done:
                break
        arrivals = {wanted: wanted.arrival() for task, wanted in fetches.items() if task not in running}
        self._handover.offer({wanted: arrival for wanted, arrival in arrivals.items() if arrival})
        self._retry([wanted for wanted, arrival in arrivals.items() if not arrival])
        if running:
            self._tasks.start(self._gather({task: fetches[task] for task in running}))

    def _stored(self, batch: Mapping[Wanted, Arrival], unreadable: list[Arrival]) -> None:
        again = {arrival.entry for arrival in unreadable if not arrival.last_try}
        self._wanted -= {wanted.entry.id for wanted in batch if wanted.entry not in again}
        self._retry([wanted for wanted in batch if wanted.entry in again])

    def _retry(self, batch: list[Wanted]) -> None:
        async def later() -> None:
            await asyncio.sleep(min(wanted.retry_in for wanted in batch))
            await self._gather(self._start(batch, quick_retries=0))

        if batch:
            self._tasks.start(later())
