"""Connections that follow the environment's proxy and certificate settings, whoever makes the request."""

from typing import Any

import aiohttp
from aiohttp.connector import Connection

from bot.network.causes import cause
from bot.network.certificates import private_context
from bot.network.errors import SettingError
from bot.network.proxies import Proxy, proxy_for


class Connector(aiohttp.TCPConnector):
    """It chooses the proxy for each request, redirects and WebSockets too, and overrules an SDK's choice."""

    def __init__(self) -> None:
        try:
            context = private_context()
        except SettingError:
            context = None  # the system's authorities may be enough; the start and `check` report it
        super().__init__(limit=0, ssl=context or True)  # no request queues behind hung ones
        self._troubles: dict[str | None, str] = {}

    @property
    def trouble(self) -> str | None:
        """Why a host was last out of reach, for SDKs that swallow the error."""
        return next(reversed(self._troubles.values()), None)

    async def connect(self, req: aiohttp.ClientRequest, *args: Any, **kwargs: Any) -> Connection:
        try:
            connection = await self._connect_through(proxy_for(req.url), req, *args, **kwargs)
        except (aiohttp.ClientError, OSError) as error:
            self._troubles[req.url.host] = cause(error)
            raise
        self._troubles.pop(req.url.host, None)
        return connection

    async def _connect_through(
        self, proxy: Proxy | None, request: aiohttp.ClientRequest, *args: Any, **kwargs: Any
    ) -> Connection:
        for_tunnel: dict[str, str] = {}
        if proxy and proxy.authorization:
            # Inside a tunnel, the request's own headers would carry the password to the far end.
            (for_tunnel if request.is_ssl() else request.headers)["Proxy-Authorization"] = proxy.authorization
        request.update_proxy(proxy.url if proxy else None, None, for_tunnel)
        try:
            return await super().connect(request, *args, **kwargs)
        except aiohttp.ClientConnectorDNSError:
            if proxy:
                raise SettingError(f"the proxy's host name in {proxy.variable} was not found") from None
            raise


def session(**options: Any) -> aiohttp.ClientSession:
    """An aiohttp session with a Connector of its own."""
    return aiohttp.ClientSession(connector=Connector(), **options)
