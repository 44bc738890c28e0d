"""Discord's limit for each route and channel, as its answers state it.

discord.py's own account is not used. It turns a request away whenever the bucket refills in over 30 seconds,
however much is left in it, and it counts a request that failed as spent.
"""

import asyncio
import time
from collections.abc import Mapping
from contextlib import suppress

from discord.http import Route

from bot.chat.discord.errors import RouteLimited

_LONGEST_WAIT = 5.0  # within a call; delivery can use a longer one for other messages


class Buckets:
    def __init__(self) -> None:
        self._empty_until: dict[tuple[str, str], float] = {}

    async def wait(self, route: Route) -> None:
        """Until the route may be used. Raises RouteLimited if that is far off."""
        seconds = self._empty_until.get((route.key, route.major_parameters), 0.0) - time.monotonic()
        if seconds > _LONGEST_WAIT:
            raise RouteLimited(round(seconds, 3))
        if seconds > 0:
            await asyncio.sleep(seconds)

    def answered(self, route: Route, headers: Mapping[str, str]) -> None:
        if headers.get("X-RateLimit-Remaining") == "0":
            with suppress(KeyError, ValueError):
                self._empty(route, float(headers["X-RateLimit-Reset-After"]))

    def refused(self, route: Route, limit: RouteLimited) -> None:
        # A refused edit may concern its message alone, though the route is that of the channel's edits.
        if route.method != "PATCH":
            self._empty(route, limit.seconds)

    def _empty(self, route: Route, seconds: float) -> None:
        now = time.monotonic()
        self._empty_until = {key: until for key, until in self._empty_until.items() if until > now}
        self._empty_until[route.key, route.major_parameters] = now + seconds
