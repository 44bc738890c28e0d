"""What the push sources share: connect, hand over, report, and connect again."""

import asyncio
import logging
import time
from abc import ABC, abstractmethod
from collections.abc import Iterator
from contextlib import contextmanager
from typing import ClassVar, NoReturn

from bot.health import Pulse
from bot.sources.clock import Clock
from bot.sources.http import FetchError, Refused
from bot.sources.inbox import Inbox
from bot.sources.push.forwarder import Forwarder
from bot.sources.push.frames import Garbled
from bot.sources.push.waits import PushWaits
from bot.sources.tasks import Tasks

log = logging.getLogger(__name__)


class Throttled(FetchError):
    """The server wants fewer requests."""


class PushSource(ABC):
    name: ClassVar[str]

    def __init__(
        self, inbox: Inbox, pulse: Pulse, waits: PushWaits | None, clock: Clock | None = None
    ) -> None:
        self._clock = clock or Clock()
        self._pulse = pulse
        self._waits = waits or PushWaits()
        self._forwarder = Forwarder(self.name, inbox, self._waits, self._report)
        self._tasks = Tasks()
        self._trouble: str | None = None  # of the connection

    async def run(self) -> None:
        """Until it is cancelled."""
        try:
            await self._stay_connected()
        finally:
            try:
                await self._forwarder.close(self._waits.closing)
            finally:
                await self._tasks.stop()

    @abstractmethod
    async def _follow(self) -> NoReturn:
        """One connection, to its end: a FetchError, or Refused if only the operator can mend it."""

    async def _stay_connected(self) -> NoReturn:
        failures = 0
        while True:
            since, least = time.monotonic(), 0.0
            try:
                await self._follow()
            except Refused as error:
                cause, least = str(error), self._waits.operator_retry
            except Throttled as error:
                cause, least = str(error), self._waits.longest_retry
            except FetchError as error:
                cause = str(error)
            except Exception:
                log.exception("%s: unexpected error", self.name)
                cause = "an unexpected error, which is in the log"
            self._note(f"{cause}; yurebot keeps trying")
            if time.monotonic() - since > self._waits.steady:
                failures = 0
            await asyncio.sleep(least + self._waits.backoff(failures))
            failures += 1

    @contextmanager
    def _skipping_garbage(self) -> Iterator[None]:
        try:
            yield
        except Garbled as error:
            log.warning("%s: skipped a frame: %s", self.name, error)

    def _note(self, trouble: str | None) -> None:
        self._trouble = trouble
        self._report()

    def _report(self) -> None:
        if trouble := self._trouble or self._forwarder.trouble:
            self._pulse.fail(trouble)
        else:
            self._pulse.ok()
