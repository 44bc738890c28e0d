"""Discord resets the token of a bot that identifies 1000 times in a day. This count outlives a restart."""

import asyncio
import json
import time
from contextlib import suppress

from bot.intake import Intake
from bot.store.errors import StoreError

MEMORY = "discord.identifies"
MOST_IN_AN_HOUR = 40
_HOUR = 3600.0
_GAP = 5.0  # Discord's, between two identifies


class Identifies:
    def __init__(self, intake: Intake) -> None:
        self._intake = intake
        self._times: list[float] = []
        self.overdrawn = False  # the SDK wants one that it cannot have yet

    async def load(self) -> None:
        self._times = json.loads(await self._intake.recall(MEMORY) or "[]")

    def wait(self) -> float:
        """Seconds until the next is allowed."""
        now = time.time()
        self._times = [then for then in self._times if abs(now - then) < _HOUR]
        return self._times[-MOST_IN_AN_HOUR] + _HOUR - now if len(self._times) >= MOST_IN_AN_HOUR else 0.0

    async def take(self, *, spaced: bool) -> None:
        try:
            while wait := self.wait():
                self.overdrawn = True
                await asyncio.sleep(wait)
        finally:
            self.overdrawn = False
        if spaced and self._times:
            await asyncio.sleep(min(self._times[-1] + _GAP - time.time(), _GAP))
        self._times.append(time.time())
        with suppress(StoreError):
            await self._intake.remember(MEMORY, json.dumps(self._times))
