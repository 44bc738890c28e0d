"""The chat platforms that the config has tokens for. An SDK is loaded only if it is needed."""

import asyncio
import logging
from collections.abc import AsyncIterator, Collection
from contextlib import AsyncExitStack, asynccontextmanager

import aiohttp

from bot.alerts.roster import platform_of
from bot.chat.console import ConsolePlatform
from bot.config import Config
from bot.delivery.platform import Passing, Platform
from bot.health import Pulse
from bot.store.database import Database

log = logging.getLogger(__name__)

_TOKEN_KEYS = {"slack": "slack.bot_token", "discord": "discord.token"}
_CHECK_EVERY = 3600.0
_CHECK_AGAIN = 60.0


@asynccontextmanager
async def open_platforms(
    config: Config, trace: aiohttp.TraceConfig | None = None
) -> AsyncIterator[dict[str, Platform]]:
    platforms: dict[str, Platform] = {"console": ConsolePlatform()}
    if slack := config.slack:
        from bot.chat.slack.platform import SlackPlatform

        platforms["slack"] = SlackPlatform(slack.bot_token.get_secret_value(), slack.api_url, trace=trace)
    if discord := config.discord:
        from bot.chat.discord.platform import DiscordPlatform

        token = discord.token.get_secret_value()
        platforms["discord"] = DiscordPlatform(token, discord.api_url, discord.gateway_url, trace=trace)
    async with AsyncExitStack() as stack:
        for platform in platforms.values():
            stack.push_async_callback(platform.close)
        yield platforms


def lacking_tokens(config: Config, channels: Collection[str]) -> dict[str, str]:
    """What to say of each platform that has channels but no token."""
    found = {}
    for name, key in _TOKEN_KEYS.items():
        stranded = [to for to in channels if platform_of(to) == name]
        if stranded and not getattr(config, name):
            others = f" and {len(stranded) - 1} more" if stranded[1:] else ""
            found[name] = f"nothing can be posted to {stranded[0]}{others}: set {key}"
    return found


def console_only(config: Config) -> str | None:
    """What to say if nothing can be posted anywhere else."""
    if config.slack or config.discord:
        return None
    return "console only: there is no Slack or Discord token. Put one in .env, as in .env.example"


def fence(database: Database) -> aiohttp.TraceConfig:
    """Stops each request, as late as can be, if another node may have taken over."""

    async def check(*_: object) -> None:
        if not database.leased:
            raise Passing("this node may no longer be the active one")

    trace = aiohttp.TraceConfig()
    for signal in (trace.on_request_start, trace.on_request_headers_sent, trace.on_request_chunk_sent):
        signal.append(check)
    return trace


async def watch_token(platform: Platform, pulse: Pulse) -> None:
    """A revoked token must come to light on a quiet day."""
    last, connected = None, False
    while True:
        token, *_ = await platform.check([])
        if token.ok and not connected:
            log.info("%s: connected. %s", platform.name, token.text)
        connected = token.ok
        if not token.ok:
            pulse.fail(last := token.text)
        elif pulse.trouble in (None, last):  # any other trouble is delivery's to clear
            pulse.ok()
        wait = _CHECK_EVERY if token.ok else _CHECK_AGAIN
        await asyncio.sleep(wait)
