"""The chat platforms that the config has tokens or URLs for. An SDK is loaded only if it is needed."""

import asyncio
import logging
from collections.abc import AsyncIterator, Collection
from contextlib import AsyncExitStack, asynccontextmanager
from importlib import import_module
from typing import Protocol, runtime_checkable

import aiohttp

from bot.alerts.roster import platform_of
from bot.chat.console import ConsolePlatform
from bot.config import Config
from bot.config.platforms import CONSOLE, PLATFORMS
from bot.delivery.platform import Passing, Platform
from bot.health import Pulse
from bot.sources.clock import Clock
from bot.store.database import Database

log = logging.getLogger(__name__)

_CHECK_EVERY = 3600.0
_CHECK_AGAIN = 60.0


@runtime_checkable
class _SendsTheTime(Protocol):
    def use_clock(self, clock: Clock) -> None: ...


@asynccontextmanager
async def open_platforms(
    config: Config, trace: aiohttp.TraceConfig | None = None, clock: Clock | None = None
) -> AsyncIterator[dict[str, Platform]]:
    platforms: dict[str, Platform] = {CONSOLE: ConsolePlatform()}
    for name, row in PLATFORMS.items():
        if getattr(config, row.section):
            opened: list[Platform] = import_module(f"bot.chat.{name}").from_config(config, trace)
            platforms |= {platform.name: platform for platform in opened}
    async with AsyncExitStack() as stack:
        for platform in platforms.values():
            stack.push_async_callback(platform.close)
            if clock and isinstance(platform, _SendsTheTime):
                platform.use_clock(clock)
        yield platforms


def lacking_tokens(config: Config, channels: Collection[str]) -> dict[str, str]:
    """What to say of each platform that has channels but no token."""
    found = {}
    for name, row in PLATFORMS.items():
        stranded = [to for to in channels if platform_of(to) == name]
        if stranded and not getattr(config, row.section):
            others = f" and {len(stranded) - 1} more" if stranded[1:] else ""
            found[name] = f"nothing can be posted to {stranded[0]}{others}: set {row.section}.{row.secret}"
    return found


def console_only(config: Config) -> str | None:
    """What to say if nothing can be posted anywhere else."""
    if any(getattr(config, row.section) for row in PLATFORMS.values()):
        return None
    return "console only: there is no token and no webhook URL. Put one in .env, as in .env.example"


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
