"""Keeps one platform's check-in messages true, with the requests that alerts leave free."""

import asyncio
import time
from collections.abc import Coroutine
from contextlib import suppress
from typing import Any

from bot.checkin.notice import Notice
from bot.checkin.turns import Turns
from bot.delivery.dispatcher import Dispatcher
from bot.delivery.pace import Slot
from bot.delivery.platform import Letter, Platform, Receipt

_LOOK_EVERY = 0.05  # seconds, while something waits for its turn
_CLOSING_SECONDS = 2.0


class Publisher:
    def __init__(self, platform: Platform, dispatcher: Dispatcher) -> None:
        self.platform = platform
        self.notices: dict[int, Notice] = {}
        self.stirred = asyncio.Event()
        self._turns = Turns(platform, dispatcher)
        self._in_flight: set[asyncio.Task[None]] = set()

    async def run(self) -> None:
        """Until cancelled. What is in flight then may still finish and be recorded."""
        try:
            while True:
                self.stirred.clear()
                if notice := self._next():
                    await self._serve(notice)
                    continue
                waiting = any(notice.stale for notice in self.notices.values())
                with suppress(TimeoutError):
                    async with asyncio.timeout(_LOOK_EVERY if waiting else None):
                        await self.stirred.wait()
        finally:
            if self._in_flight:
                await asyncio.wait(self._in_flight, timeout=_CLOSING_SECONDS)
            for task in self._in_flight:
                task.cancel()

    async def post(self, channel: str, letter: Letter) -> Receipt:
        """One try at a further message, in its turn."""
        turns = self._turns
        while not (turns.is_free(edits=False, minor=False) and turns.is_free_in(channel, edits=False)):  # noqa: ASYNC110 (time frees a slot)
            await asyncio.sleep(_LOOK_EVERY)
        slots = turns.take(channel, edits=False)
        try:
            return await self.platform.post(letter)
        finally:
            for slot in slots:
                slot.answered()

    def _next(self) -> Notice | None:
        now, turns, free = time.monotonic(), self._turns, dict[tuple[bool, bool], bool]()
        for notice in sorted((n for n in self.notices.values() if n.is_due(now)), key=lambda n: n.rank):
            edits, minor = kind = notice.edits, notice.edits and not notice.urgent
            if kind not in free:
                free[kind] = turns.is_free(edits=edits, minor=minor)
            if free[kind] and turns.is_free_in(notice.checkin.channel, edits=edits):
                return notice
        return None

    async def _serve(self, notice: Notice) -> None:
        channel, edits, urgent, turns = notice.checkin.channel, notice.edits, notice.urgent, self._turns
        try:
            letter = await notice.prepare()
        except Exception as error:
            notice.fail(error)
            return
        if letter is None:
            self._release(notice)
        elif turns.is_free(edits=edits, minor=False) and turns.is_free_in(channel, edits=edits):
            notice.busy = True
            self._spawn(self._fly(notice, letter, turns.take(channel, edits=edits), urgent=urgent))
        else:  # an alert came while the store was asked
            notice.touch(urgent=urgent)

    async def _fly(self, notice: Notice, letter: Letter, slots: list[Slot], *, urgent: bool) -> None:
        try:
            await notice.send(letter)
        finally:
            for slot in slots:
                slot.answered()
            notice.urgent |= urgent and notice.has_failed
            self._release(notice)

    def _release(self, notice: Notice) -> None:
        notice.busy = False
        if notice.progress.finished:
            del self.notices[notice.checkin.id]
            notice.attempted.set()
        self.stirred.set()

    def _spawn(self, work: Coroutine[Any, Any, None]) -> None:
        self._in_flight.add(task := asyncio.create_task(work))
        task.add_done_callback(self._in_flight.discard)
