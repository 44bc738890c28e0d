"""Ending tasks that run other people's code."""

import asyncio
from collections.abc import Collection
from typing import Any


async def stop_tasks(tasks: Collection[asyncio.Task[Any]], *, again_after: float) -> None:
    """Cancels until they end: in Python 3.11, the SDKs' `wait_for` drops a cancel that meets its result.

    A further cancel cuts a task's clean-up short, so `again_after` must be longer than that should take.
    """
    while running := [task for task in tasks if not task.done()]:
        for task in running:
            task.cancel()
        await asyncio.wait(running, timeout=again_after)
    await asyncio.gather(*tasks, return_exceptions=True)
