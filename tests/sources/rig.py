"""An inbox in memory, made-up telegrams, and a poller on a real scheduler."""

import asyncio
from contextlib import asynccontextmanager
from dataclasses import replace
from datetime import UTC, datetime, timedelta

from apscheduler.schedulers.asyncio import AsyncIOScheduler

from bot.health import Pulse
from bot.jma.document import parse_xml
from bot.jma.errors import Unreadable
from bot.sources.feed import FeedPoller
from bot.sources.waits import Waits

INTERVAL = 0.02
STALE_AFTER = timedelta(hours=7)
WAITS = replace(Waits.for_interval(INTERVAL), outage=60, long_feed=0.05, missing_file=60)


def telegram(text="", title="震源・震度に関する情報", minutes_ago=0):
    issued = datetime.now(UTC) - timedelta(minutes=minutes_ago)
    return (
        f'<?xml version="1.0" encoding="UTF-8"?>\n<Report><Control><Title>{title}</Title>'
        f"<DateTime>{issued:%Y-%m-%dT%H:%M:%SZ}</DateTime></Control>"
        f"<Head><Headline><Text>{text}</Text></Headline></Head></Report>\n"
    ).encode()


async def until(condition):
    async with asyncio.timeout(20):
        while not condition():  # noqa: ASYNC110
            await asyncio.sleep(0.005)


async def polls(feed, count=3):
    goal = feed.requests[feed.url] + count
    await until(lambda: feed.requests[feed.url] >= goal)


class MemoryInbox:
    def __init__(self):
        self.batches = []
        self.stored = {}
        self.seen = set()
        self.memory = {}
        self.broken = set()  # names of the methods that raise
        self.poison = None
        self.refusals = 0

    def offers(self, entry_id):
        return [arrival for batch in self.batches for arrival in batch if arrival.entry.id == entry_id]

    def ids(self):
        return [[arrival.entry.id for arrival in batch] for batch in self.batches]

    async def timing(self, entry_id):
        await self.has(entry_id)
        return self.stored[entry_id].timing

    async def has(self, *entry_ids):
        await until(lambda: self.stored.keys() >= set(entry_ids))

    async def receive(self, arrivals):
        await self._enter("receive", any(arrival.raw == self.poison for arrival in arrivals))
        self.batches.append(list(arrivals))
        unreadable = []
        for arrival in arrivals:
            try:
                parse_xml(arrival.raw)
                self.stored[arrival.entry.id] = arrival
            except Unreadable:
                unreadable.append(arrival)
            if arrival.last_try or arrival.entry.id in self.stored:
                self.seen.add(arrival.entry.id)
        return unreadable

    async def unseen(self, entry_ids):
        answer = set(entry_ids) - self.seen
        await self._enter("unseen")
        return answer

    async def recall(self, name):
        await self._enter("recall")
        return self.memory.get(name)

    async def remember(self, name, value):
        await self._enter("remember")
        self.memory[name] = value

    async def _enter(self, method, poisoned=False):
        await asyncio.sleep(0)
        if method in self.broken or poisoned:
            self.refusals += 1
            raise OSError("disk is full")


@asynccontextmanager
async def polling(feed, inbox, *, long=True, ready=True, patience=30, stale_after=STALE_AFTER, **waits):
    """Yields the pulse; if `ready`, once the first read is over."""
    pulse = Pulse("feed")
    poller = FeedPoller(
        feed.url,
        feed.long_url if long else None,
        inbox,
        pulse,
        interval=INTERVAL,
        timeout=patience,
        stale_after=stale_after,
        waits=replace(WAITS, **waits),
    )
    scheduler = AsyncIOScheduler(timezone=UTC)
    poller.schedule(scheduler)
    scheduler.start()
    try:
        if ready:
            await until(lambda: pulse.last_ok)
        yield pulse
    finally:
        await poller.close()
        scheduler.shutdown(wait=False)
