"""Telegrams on their way into the inbox. They are kept, and offered again, for as long as it raises."""

import asyncio
import logging
import time
from collections.abc import Callable, Mapping
from contextlib import suppress
from typing import Any, Generic, Protocol, TypeVar

from bot.sources.inbox import Arrival, Inbox
from bot.sources.tasks import Tasks

log = logging.getLogger(__name__)

TRIES_TOGETHER = 3  # after that, one telegram may be the cause, and must not hold up the rest


class _Ordered(Protocol):
    def __lt__(self, other: Any, /) -> bool: ...


Key = TypeVar("Key", bound=_Ordered)


def store_trouble(error: Exception) -> str:
    cause = str(error).partition("\n")[0][:200] or type(error).__name__
    return f"cannot store what has come: {cause}; yurebot keeps trying"


class Handover(Generic[Key]):
    """A queue of telegrams to be stored, which tries again until the store takes them.

    Hands over all that waits at once, in order of key.

    `pause` gives the seconds until the next try, from how long the inbox has been failing. `stored` is told
    what the inbox took and which of it was unreadable. `tried` is called when `trouble` may have changed.
    """

    def __init__(
        self,
        source: str,
        inbox: Inbox,
        pause: Callable[[float], float],
        *,
        stored: Callable[[Mapping[Key, Arrival], list[Arrival]], None] = lambda *_: None,
        tried: Callable[[], None] = lambda: None,
    ) -> None:
        self.trouble: str | None = None
        self.waiting: dict[Key, Arrival] = {}
        self._source = source
        self._inbox = inbox
        self._pause = pause
        self._stored = stored
        self._tried = tried
        self._more = asyncio.Event()
        self._tasks = Tasks()
        self._draining: asyncio.Task[None] | None = None

    def offer(self, arrivals: Mapping[Key, Arrival]) -> None:
        self.waiting.update(arrivals)
        self._more.set()
        if self._draining is None or self._draining.done():
            self._draining = self._tasks.start(self._drain())

    async def close(self, patience: float) -> None:
        """Gives what is in hand a last moment to be stored."""
        self._more.set()
        try:
            await self._tasks.wait(min(self._pause(0), patience) if self.trouble else patience)
        finally:
            await self._tasks.stop()

    async def _drain(self) -> None:
        failures, since = 0, time.monotonic()
        while self.waiting:
            self._more.clear()
            batch = [(key, self.waiting[key]) for key in sorted(self.waiting)]
            if await self._store(batch, split=failures >= TRIES_TOGETHER):
                failures, since, self.trouble = 0, time.monotonic(), None
                self._tried()
                continue
            failures += 1
            self._tried()
            with suppress(TimeoutError):
                async with asyncio.timeout(self._pause(time.monotonic() - since)):
                    await self._more.wait()

    async def _store(self, batch: list[tuple[Key, Arrival]], *, split: bool) -> bool:
        try:
            unreadable = await self._inbox.receive([arrival for _, arrival in batch])
        except Exception as error:
            if not self.trouble:
                log.exception("%s: the telegrams were not stored, and are kept", self._source)
            self.trouble = store_trouble(error)
        else:
            for key, _ in batch:
                self.waiting.pop(key, None)
            self._stored(dict(batch), unreadable)
            return True
        if not split or len(batch) == 1:
            return False
        middle = len(batch) // 2
        return all([await self._store(half, split=True) for half in (batch[:middle], batch[middle:])])
