"""Background tasks that can be waited for or stopped together."""

import asyncio
import logging
from collections.abc import Coroutine
from typing import Any, TypeVar

from bot.stopping import stop_tasks

log = logging.getLogger(__name__)
T = TypeVar("T")

_TIDYING_SECONDS = 5.0  # for a task to close its socket


class Tasks:
    """Unlike in a TaskGroup, one that fails is logged and leaves the others running."""

    def __init__(self) -> None:
        self._running: set[asyncio.Task[Any]] = set()

    def start(self, work: Coroutine[Any, Any, T]) -> asyncio.Task[T]:
        task = asyncio.create_task(work)
        self._running.add(task)
        task.add_done_callback(self._forget)
        return task

    async def wait(self, at_most: float) -> None:
        if self._running:
            await asyncio.wait(self._running, timeout=at_most)

    async def stop(self) -> None:
        while tasks := set(self._running):  # one may start another on its way out
            await stop_tasks(tasks, again_after=_TIDYING_SECONDS)
            self._running -= tasks

    def _forget(self, task: asyncio.Task[Any]) -> None:
        self._running.discard(task)
        if not task.cancelled() and (error := task.exception()):
            log.error("a source met an unexpected error", exc_info=error)
