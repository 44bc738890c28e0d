"""A platform that accepts everything and shows nothing, for a replay that must not post."""

from datetime import datetime

from bot.config import Config
from bot.config.platforms import CONSOLE, PLATFORMS
from bot.delivery.abilities import Abilities
from bot.delivery.pace import Pace, Window
from bot.delivery.platform import Finding, Letter, Platform, Receipt


class SilentPlatform:
    room = 1_000_000
    abilities = Abilities()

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


def silent_platforms(config: Config) -> dict[str, Platform]:
    """One for each that a channel could name. A webhook's can do no more than the webhook."""
    from bot.chat.webhook.platform import kind_of

    platforms = [SilentPlatform(name) for name in (*PLATFORMS, CONSOLE) if name != "webhook"]
    for name, webhook in config.webhooks.items():
        platforms.append(SilentPlatform(f"webhook:{name}"))
        platforms[-1].abilities = kind_of(webhook).abilities
    return {platform.name: platform for platform in platforms}
