"""Discord, through discord.py. `payload` does not import the SDK, so a preview starts quickly."""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import aiohttp

    from bot.config import Config
    from bot.delivery.platform import Platform


def from_config(config: Config, trace: aiohttp.TraceConfig | None = None) -> list[Platform]:
    from bot.chat.discord.platform import DiscordPlatform

    if not (discord := config.discord):
        return []
    return [
        DiscordPlatform(discord.token.get_secret_value(), discord.api_url, discord.gateway_url, trace=trace)
    ]
