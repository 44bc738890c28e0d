"""Keeps the gateway up and the commands synced. Posting depends on neither."""

import asyncio
import logging
import time

import aiohttp
import discord

from bot import network
from bot.chat.discord.commands import checkin
from bot.chat.discord.commands.identifies import Identifies
from bot.chat.discord.commands.tree import Tree
from bot.chat.discord.platform import DiscordPlatform
from bot.commands import Commands
from bot.delivery.platform import DeliveryError, TokenRefused
from bot.health import Pulse
from bot.sources.push.waits import PushWaits
from bot.stopping import stop_tasks

_WAITS = PushWaits(first_retry=2.0, longest_retry=120.0, operator_retry=900.0)
_LOOK_EVERY = 0.25
_GRACE = 8.0  # seconds without a socket before that is trouble: Discord asks for a resume every so often
_PATIENCE = 45.0  # and before we start afresh, since the SDK's own waits grow to a quarter of an hour
_PASSING = (DeliveryError, discord.DiscordException, aiohttp.ClientError, OSError)
_FATAL = (TokenRefused, discord.ClientException)  # the latter covers the close codes that bar a new try


class DiscordCommands:
    def __init__(self, commands: Commands, platform: DiscordPlatform, pulse: Pulse) -> None:
        self._platform, self._client, self._pulse = platform, platform.client, pulse
        self._tree = Tree(self._client, commands)
        self._checkins = commands.checkins
        self._identifies = Identifies(commands.pipeline.intake)
        self._up: set[int] = set()  # shards
        self._sync_trouble: str | None = None
        self._was_steady = False
        for hook in (self.on_shard_connect, self.on_shard_resumed, self.on_shard_disconnect):
            self._client.event(hook)
        self._client.event(self.before_identify_hook)
        self._client.event(self.on_interaction)
        # It logs each failed try with a traceback. The pulse says it once.
        logging.getLogger("discord.shard").setLevel(logging.CRITICAL)

    async def on_shard_connect(self, shard: int) -> None:
        self._up.add(shard)

    async def on_shard_resumed(self, shard: int) -> None:
        self._up.add(shard)

    async def on_shard_disconnect(self, shard: int) -> None:
        self._up.discard(shard)

    async def on_interaction(self, interaction: discord.Interaction) -> None:
        await checkin.handle(self._checkins, interaction)

    async def before_identify_hook(self, shard: int | None, *, initial: bool = False) -> None:
        await self._identifies.take(spaced=not initial)

    async def run(self) -> None:
        """Until cancelled."""
        await self._identifies.load()
        failures = 0
        while True:
            try:
                await self._platform.login()
                await self._serve()
            except _FATAL as error:
                self._pulse.fail(
                    f"{_cause(error)}; yurebot tries again every {_WAITS.operator_retry / 60:g} minutes"
                )
                await asyncio.sleep(_WAITS.operator_retry)
            except _PASSING as error:
                self._pulse.fail(f"the gateway cannot be reached ({_cause(error)}); yurebot keeps trying")
            failures, self._was_steady = 0 if self._was_steady else failures + 1, False
            await asyncio.sleep(_WAITS.backoff(failures))

    async def _serve(self) -> None:
        if wait := self._identifies.wait():
            self._pulse.fail("too many logins in the last hour; waiting, or Discord would reset the token")
            await asyncio.sleep(wait)
            return
        self._up.clear()
        connection, syncing = asyncio.create_task(self._client.connect()), asyncio.create_task(self._sync())
        try:
            await self._watch(connection)
        finally:
            await stop_tasks([connection, syncing], again_after=_LOOK_EVERY)
            await self._client.close()

    async def _watch(self, connection: asyncio.Task[None]) -> None:
        """Returns when the connection has to be made afresh."""
        began = progress_at = time.monotonic()
        before = 0
        while not (await asyncio.wait([connection], timeout=_LOOK_EVERY))[0]:
            now, whole = time.monotonic(), len(self._up) >= (self._client.shard_count or 1)
            if whole or len(self._up) > before:
                progress_at = now
            before = len(self._up)
            if whole:
                self._was_steady = now - began > _WAITS.steady
                if not self._sync_trouble:
                    self._pulse.ok()
                elif self._pulse.trouble != self._sync_trouble:
                    self._pulse.fail(self._sync_trouble)
            elif now - progress_at > _PATIENCE or self._identifies.overdrawn:
                return
            elif now - progress_at > _GRACE and not self._pulse.trouble:
                connector = self._client.http.connector
                why = connector.trouble if isinstance(connector, network.Connector) else None
                self._pulse.fail(
                    f"the gateway is not connected{f' ({why})' if why else ''}; yurebot keeps trying"
                )
        connection.result()

    async def _sync(self) -> None:
        failures = 0
        while True:
            try:
                await self._tree.sync_if_changed()
            except Exception as error:
                self._sync_trouble = f"/yure could not be registered ({_cause(error)}); yurebot keeps trying"
                # Discord allows 200 new commands a day.
                await asyncio.sleep(min(2.0 * 2**failures, _WAITS.operator_retry))
                failures = min(failures + 1, 20)
            else:
                self._sync_trouble = None
                return


def _cause(error: Exception) -> str:
    if isinstance(error, discord.ConnectionClosed):
        return f"Discord closed the gateway with code {error.code}"
    if isinstance(error, discord.HTTPException):
        return f"Discord answered {error.status}, code {error.code}"
    if isinstance(error, aiohttp.ClientError | OSError):
        return network.cause(error)
    return str(error) if isinstance(error, DeliveryError | discord.DiscordException) else type(error).__name__
