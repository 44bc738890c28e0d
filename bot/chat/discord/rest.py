"""Requests through discord.py: one try each, with a time-out, and answered as soon as Discord answers.

Left alone, the SDK sleeps and repeats after a 429 or 5xx, which would double a forum post and hide the
limit from `pace`, and it keeps back the last answer of a bucket until the bucket refills. So its requests
run as tasks, and a trace callback hands over each answer and stops the repeats. None of those tasks ever
sleeps behind the SDK's global gate, which makes them safe to cancel.
"""

import asyncio
import json
from collections.abc import AsyncIterator, Coroutine
from contextlib import asynccontextmanager, nullcontext
from dataclasses import dataclass
from typing import Any

import aiohttp
import discord
from discord.http import Route

from bot import network
from bot.chat.discord.answers import failure, read_json
from bot.chat.discord.buckets import Buckets
from bot.chat.discord.client import Client
from bot.chat.discord.errors import BAD_TOKEN, Refusal, RouteLimited
from bot.chat.discord.payload import PICTURE_NAME
from bot.delivery.pace import Pace
from bot.delivery.platform import Passing, RateLimited, TokenRefused
from bot.stopping import stop_tasks

_CLOSED = "the connection to Discord was closed"
_CANCEL_AGAIN = 0.05  # seconds; the SDK may wait for a bucket even on the way out


@dataclass(frozen=True)
class _Call:
    outcome: asyncio.Future[Any]
    route: Route | None  # of its one request, whose answer is the outcome; None for the login


class Rest:
    def __init__(
        self, token: str, api_url: str, gateway_url: str | None, pace: Pace, trace: aiohttp.TraceConfig | None
    ) -> None:
        own_trace = _copy(trace or aiohttp.TraceConfig())
        own_trace.on_request_end.append(self._on_answer)
        self.client = Client(api_url, gateway_url, own_trace)
        self.pace = pace
        self.timeout = 12.0
        self._token = token.strip()
        self._buckets = Buckets()
        self._calls: dict[asyncio.Task[Any] | None, _Call] = {}
        self._login: asyncio.Task[Exception | None] | None = None
        self._closed = False

    @property
    def logged_in(self) -> bool:
        login = self._login
        return bool(login and login.done() and not login.result() and not self._closed)

    async def login(self) -> None:
        """Callers that come together share one attempt."""
        if self._closed:
            raise Passing(_CLOSED)
        if self.logged_in:
            return
        if self._login is None or self._login.done():
            self._login = asyncio.create_task(self._try_login())
        if error := await asyncio.shield(self._login):
            raise error

    async def request(self, route: Route, *, paced: bool, png: bytes | None = None, **options: Any) -> Any:
        if png is not None:
            options["form"] = [
                {"name": "payload_json", "value": json.dumps(options.pop("json"))},
                {"name": "files[0]", "value": png, "filename": PICTURE_NAME, "content_type": "image/png"},
            ]
        await self._buckets.wait(route)
        async with self._in_time(), self.pace.posts.request() if paced else nullcontext():
            if not self.logged_in:
                raise Passing(_CLOSED)
            return await self._run(self.client.http.request(route, **options), route)

    async def close(self) -> None:
        self._closed = True
        await stop_tasks([task for task in self._calls if task], again_after=_CANCEL_AGAIN)
        if self._login:
            await self._login
            await self.client.shut_down()

    async def _try_login(self) -> Exception | None:
        client = self.client
        await client.__aenter__()
        if self._closed:
            return Passing(_CLOSED)
        if not (self._token.isascii() and self._token.isprintable()):
            return TokenRefused(BAD_TOKEN)
        # Counted, but not queued: the window may be full of the very calls that wait for this login.
        slots = [self.pace.posts.take(), self.pace.posts.take()]
        client.http.connector = network.Connector()  # an earlier session took its connector with it
        client.aim()
        try:
            async with self._in_time():
                await self._run(client.login(self._token), None)
        except Exception as error:
            await client.http.close()
            if isinstance(error, RateLimited):
                self.pace.posts.hold(error.seconds)
            if isinstance(error, Refusal | KeyError | TypeError):
                return Passing(f"cannot log in at {client.api_url.host}; check discord.api_url ({error})")
            return error
        finally:
            for slot in slots:
                slot.answered()
        return None

    @asynccontextmanager
    async def _in_time(self) -> AsyncIterator[None]:
        host = self.client.api_url.host
        try:
            async with asyncio.timeout(self.timeout):
                yield
        except TimeoutError:
            raise Passing(f"no answer from {host} in {self.timeout:g} s") from None
        except (aiohttp.ClientError, OSError) as error:
            raise Passing(f"the connection to {host} failed ({network.cause(error)})") from None
        except discord.RateLimited as error:
            raise RouteLimited(error.retry_after) from None

    async def _run(self, work: Coroutine[Any, Any, Any], route: Route | None) -> Any:
        task = asyncio.create_task(work)
        call = self._calls[task] = _Call(asyncio.get_running_loop().create_future(), route)
        task.add_done_callback(self._on_done)
        try:
            return await call.outcome
        except asyncio.CancelledError:
            task.cancel()
            raise

    def _on_done(self, task: asyncio.Task[Any]) -> None:
        outcome = self._calls.pop(task).outcome
        error = Passing("the request to Discord was cancelled") if task.cancelled() else task.exception()
        if isinstance(error, RuntimeError) and self.client.is_closed():
            error = Passing(_CLOSED)
        if outcome.done():
            return
        if error:
            outcome.set_exception(error)
        else:
            outcome.set_result(task.result())

    async def _on_answer(
        self, _session: object, _context: object, end: aiohttp.TraceRequestEndParams
    ) -> None:
        response = end.response
        call = self._calls.get(asyncio.current_task())
        if call is None and response.status != 429:
            return
        body = await read_json(response)
        error = failure(response, body)
        if isinstance(error, RateLimited) and not isinstance(error, RouteLimited):
            self.pace.posts.hold(error.seconds)
            # A command's request, cancelled while it waits this out, would leave the SDK's gate shut.
            asyncio.get_running_loop().call_later(error.seconds, self.client.http._global_over.set)
        if call is None:
            return
        if call.route and isinstance(error, RouteLimited):
            self._buckets.refused(call.route, error)
        elif call.route and response.status != 429:
            self._buckets.answered(call.route, response.headers)
        if not call.outcome.done():
            if error:
                call.outcome.set_exception(error)
            elif call.route:
                call.outcome.set_result(body)
        if response.status == 429 or response.status >= 500:
            raise Passing("not to be repeated by the SDK")


def _copy(trace: aiohttp.TraceConfig) -> aiohttp.TraceConfig:
    """The SDK takes one trace, and the caller's may be frozen or shared."""
    factory: Any = trace.trace_config_ctx
    copy = aiohttp.TraceConfig(factory)
    for signal in dir(trace):
        if signal.startswith("on_"):
            getattr(copy, signal).extend(getattr(trace, signal))
    return copy
