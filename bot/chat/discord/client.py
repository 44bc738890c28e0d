"""The discord.py client: small, sharded, and tied to the addresses that it was given."""

import asyncio
from contextlib import suppress
from weakref import WeakSet

import discord
from aiohttp import TraceConfig
from discord.gateway import DiscordWebSocket
from discord.http import Ratelimit, Route
from yarl import URL

from bot.chat.discord.errors import BAD_TOKEN
from bot.delivery.platform import TokenRefused

_DISCORD_HOST = "discord.com"
_CLOSING_SECONDS = 2.0

# Or each start warns that voice will not work.
discord.VoiceClient.warn_nacl = discord.VoiceClient.warn_dave = False


class Client(discord.AutoShardedClient):
    def __init__(self, api_url: str, gateway_url: str | None, trace: TraceConfig) -> None:
        super().__init__(
            intents=discord.Intents(guilds=True),
            allowed_mentions=discord.AllowedMentions.none(),
            max_messages=None,
            member_cache_flags=discord.MemberCacheFlags.none(),
            chunk_guilds_at_startup=False,
            max_ratelimit_timeout=30,
            http_trace=trace,
        )
        # A new one for each request, so that none is held back by another. `Buckets` keeps the account.
        self.http.get_ratelimit = lambda key: Ratelimit(self.http.max_ratelimit_timeout)  # type: ignore[method-assign]
        self.api_url = URL(api_url.rstrip("/"))
        self._gateway_url = URL(gateway_url) if gateway_url else None
        self.aim()
        # The sharded client needs READY to name its shard, which Discord documents as optional.
        parsers = self._connection.parsers
        ready = parsers["READY"]
        parsers["READY"] = lambda data: ready({"shard": [0, 1]} | data)
        # A socket's heartbeat thread starts at HELLO, but the SDK lists it as a shard only after IDENTIFY,
        # which may have to wait. This is its one call with each new socket.
        self._sockets: WeakSet[DiscordWebSocket] = WeakSet()
        self._connection._update_references = self._sockets.add  # type: ignore[method-assign,assignment]

    def aim(self) -> None:
        """discord.py keeps its addresses on classes, for the whole process: make them this client's."""
        Route.BASE = str(self.api_url)
        # Until the API has named a gateway, the SDK's default must not be left to fall back on.
        DiscordWebSocket.DEFAULT_GATEWAY = self._gateway_url or self.api_url

    async def connect(self, *, reconnect: bool = True) -> None:
        await self.__aenter__()  # a fresh queue of events: the last connection's may hold another shard's end
        await super().connect(reconnect=reconnect)

    async def close(self) -> None:
        """The gateway alone. The SDK calls this on a fatal close code, which must not cut off a post."""
        with suppress(TimeoutError):
            async with asyncio.timeout(_CLOSING_SECONDS):
                shards = [shard.disconnect() for shard in self.shards.values()]
                sockets = [socket.close(code=1000) for socket in self._sockets]
                await asyncio.gather(*shards, *sockets, return_exceptions=True)

    async def shut_down(self) -> None:
        await self.close()
        await super().close()

    async def launch_shards(self) -> None:
        self.aim()
        try:
            offer = await self.http.request(Route("GET", "/gateway/bot"))
        except discord.NotFound:
            offer = {}
        except discord.HTTPException as error:
            if error.status == 401:
                raise TokenRefused(BAD_TOKEN) from None
            raise
        self._gateway_url = self._gateway_url or self._trusted(offer.get("url"))
        self.shard_count = offer.get("shards", 1)
        self.aim()
        await super().launch_shards()

    def _trusted(self, offered: str | None) -> URL:
        """Only Discord's own API may send us to a gateway on another host."""
        if not offered or self.api_url.host not in (_DISCORD_HOST, URL(offered).host):
            raise discord.ClientException(
                f"{self.api_url.host} offers no gateway of its own: set discord.gateway_url"
            )
        return URL(offered)
