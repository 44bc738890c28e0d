"""A platform that accepts everything and shows nothing, for a replay that must not post."""

from datetime import datetime

from bot.delivery.pace import Pace, Window
from bot.delivery.platform import Finding, Letter, Receipt


class SilentPlatform:
    room = 1_000_000

    def __init__(self, name: str) -> None:
        self.name = name
        unlimited = Window(1000, 0.0)
        self.pace = Pace(posts=unlimited, edits=unlimited, per_channel=(10, 0.0))

    async def post(self, letter: Letter) -> Receipt:
        return {"key": letter.key}

    async def edit(self, letter: Letter) -> Receipt:
        return {"key": letter.key}

    async def find(self, letter: Letter, since: datetime) -> Receipt | None:
        return None

    async def check(self, channels: list[str]) -> list[Finding]:
        return []

    async def close(self) -> None:
        pass
