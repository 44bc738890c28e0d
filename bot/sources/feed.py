"""Polls JMA's short feed, and turns to the long one after a start or a gap."""

import asyncio
import logging
import time
from collections.abc import Iterable
from contextlib import suppress
from datetime import UTC, datetime, timedelta

from apscheduler.job import Job
from apscheduler.jobstores.base import JobLookupError
from apscheduler.schedulers.asyncio import AsyncIOScheduler

from bot.health import Pulse
from bot.jma.errors import Unreadable
from bot.sources.atom import Feed, is_routine_ash_forecast
from bot.sources.backlog import Backlog
from bot.sources.clock import Clock
from bot.sources.collector import Collector
from bot.sources.handover import store_trouble
from bot.sources.http import FetchError
from bot.sources.inbox import Entry, Inbox, Timing
from bot.sources.reader import Edition, FeedReader
from bot.sources.tasks import Tasks
from bot.sources.timing import PollTiming
from bot.sources.waits import Waits

log = logging.getLogger(__name__)

ROUTINE_ASH_LIFETIME = timedelta(hours=4)
PROMISED_DEPTH = timedelta(minutes=10)  # of the short feed


class FeedPoller:
    def __init__(
        self,
        url: str,
        long_url: str | None,
        inbox: Inbox,
        pulse: Pulse,
        *,
        interval: float,
        timeout: float,
        stale_after: timedelta,
        waits: Waits | None = None,
        clock: Clock | None = None,
    ) -> None:
        self._clock = clock or Clock()
        self._short = FeedReader(url, timeout, self._clock)
        self._long = FeedReader(long_url, timeout) if long_url else None
        self._pulse = pulse
        self._interval = interval
        self._timing = PollTiming(interval)
        self._stale_after = stale_after
        self._waits = waits or Waits.for_interval(interval)
        self._backlog = Backlog(inbox, self._clock)
        self._collector = Collector(inbox, self._waits)
        self._tasks = Tasks()
        self._polling = asyncio.Lock()
        self._job: Job | None = None
        self._following_long: asyncio.Task[None] | None = None
        self._last_read = 0.0  # by the wall clock, which also runs while the machine sleeps
        self._stale = False
        self._previous: Feed | None = None

    def schedule(self, scheduler: AsyncIOScheduler) -> None:
        self._job = scheduler.add_job(
            self._tick,
            "interval",
            name="feed",
            seconds=self._interval,
            next_run_time=datetime.now(UTC),
            misfire_grace_time=None,
            coalesce=True,
            max_instances=10,  # a tick returns at once, but a busy loop can be handed the next one first
        )

    async def close(self) -> None:
        """Stops for good, after a few seconds at most for what is in flight."""
        job, self._job = self._job, None
        if job:
            with suppress(JobLookupError):
                job.remove()
        await self._tasks.stop()
        await self._collector.close()
        await self._short.site.close()
        if self._long:
            await self._long.site.close()

    async def _tick(self) -> None:
        # The poll is a task of ours: APScheduler would log each run that a slow one made it skip.
        if self._job and not self._polling.locked():
            self._tasks.start(self._poll())

    async def _poll(self) -> None:
        async with self._polling:
            try:
                await self._read_short()
            except Exception as error:
                self._pulse.fail(_trouble(self._short, error))
                return
            self._stale = self._short.unchanged_for > self._stale_after.total_seconds()
            if self._stale:
                minutes = self._stale_after / timedelta(minutes=1)
                self._pulse.fail(
                    f"{self._short.name} is stale: it has not changed for over {minutes:g} minutes; "
                    "yurebot keeps trying"
                )
            elif self._collector.trouble:
                self._pulse.fail(self._collector.trouble)
            else:
                self._pulse.ok()

    async def _read_short(self) -> None:
        edition = await self._short.read()
        after_gap = time.time() - self._last_read > self._waits.outage or bool(edition and self._stale)
        leapt = False
        if edition:
            await self._backlog.note_short_feed(edition.feed)
            await self._adopt(
                self._short, edition.feed.entries, Timing.CATCH_UP if after_gap else Timing.LIVE
            )
            self._short.keep(edition)
            leapt, self._previous = _leaps(self._previous, edition.feed), edition.feed
        self._last_read = time.time()
        self._time_next_poll(changed=edition is not None)
        if (after_gap or leapt) and self._long:
            if self._following_long:
                self._following_long.cancel()
            self._following_long = self._tasks.start(self._follow_long(self._long))

    def _time_next_poll(self, *, changed: bool) -> None:
        """Brings it forward if a new copy is due. The job's interval runs on from there."""
        self._timing.note(*self._short.last_answer, changed=changed)
        now = time.monotonic()
        if self._job and (moment := self._timing.early_poll(now)):
            self._job.modify(next_run_time=datetime.now(UTC) + timedelta(seconds=moment - now))

    async def _follow_long(self, long: FeedReader) -> None:
        """It can be an hour behind, so the end of a gap may show only in its next edition."""
        await self._read_long(long)
        while True:
            await asyncio.sleep(self._waits.long_feed)
            if await self._read_long(long):
                return

    async def _read_long(self, long: FeedReader) -> bool:
        """Tries until it has been read, and says whether it had changed."""
        since, logged = time.monotonic(), False
        while True:
            try:
                if edition := await long.read():
                    await self._adopt_long(long, edition)
                return edition is not None
            except Exception as error:
                if not logged:
                    log.warning("long feed: %s", _trouble(long, error))
                logged = True
            await asyncio.sleep(max(self._interval, self._waits.backoff(time.monotonic() - since)))

    async def _adopt_long(self, long: FeedReader, edition: Edition) -> None:
        # The short feed goes first: a fresh warning must not wait in a large batch, and an old one
        # must not be stored before its lifting.
        await asyncio.wait([self._tasks.start(self._poll())])
        await self._collector.settled()
        await self._backlog.note_long_feed(edition.feed)
        now = self._clock()
        await self._adopt(long, (e for e in edition.feed.entries if not _outdated(e, now)), Timing.CATCH_UP)
        long.keep(edition)

    async def _adopt(self, reader: FeedReader, entries: Iterable[Entry], timing: Timing) -> None:
        timed = {entry: Timing.BACKLOG if entry in self._backlog else timing for entry in entries}
        await self._collector.adopt(timed, reader.site)


def _leaps(previous: Feed | None, feed: Feed) -> bool:
    """Whether entries may have come and gone unseen, as when a cache has served one edition for long."""
    if not (previous and previous.updated and feed.updated):
        return False
    joined = {entry.id for entry in previous.entries} & {entry.id for entry in feed.entries}
    return not joined and feed.updated - previous.updated > PROMISED_DEPTH


def _outdated(entry: Entry, now: datetime) -> bool:
    old = entry.updated is not None and now - entry.updated > ROUTINE_ASH_LIFETIME
    return old and is_routine_ash_forecast(entry)


def _trouble(reader: FeedReader, error: Exception) -> str:
    if isinstance(error, FetchError | Unreadable):
        # The parser's detail, in brackets, can differ from one try to the next.
        return f"cannot read {reader.name}: {str(error).partition(' (')[0]}; yurebot keeps trying"
    return store_trouble(error)
