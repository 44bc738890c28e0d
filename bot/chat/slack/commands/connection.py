"""Keeps one Socket Mode connection up. Posting does not depend on it."""

import asyncio
import logging
import time
from contextlib import suppress

from aiohttp import ClientSession
from slack_sdk.socket_mode.aiohttp import SocketModeClient
from slack_sdk.socket_mode.async_client import AsyncBaseSocketModeClient
from slack_sdk.socket_mode.request import SocketModeRequest
from slack_sdk.socket_mode.response import SocketModeResponse
from slack_sdk.web.async_client import AsyncWebClient

from bot import network
from bot.chat.slack.commands.requests import Requests
from bot.chat.slack.commands.web import Failed, Web
from bot.chat.slack.errors import BAD_APP_TOKEN, refuses_app_token
from bot.chat.slack.payload import Json
from bot.commands import Commands
from bot.config.model import Slack
from bot.health import Pulse
from bot.sources.push.waits import PushWaits

log = logging.getLogger(__name__)

_WAITS = PushWaits(first_retry=0.5)
_LOOK_EVERY = 0.5

# The SDK logs each failed try with a traceback and the socket's ticket. The pulse says it once.
_SILENT = logging.getLogger(f"{__name__}.sdk")
_SILENT.disabled = True


class _Socket(SocketModeClient):
    """One connection. Left alone, the SDK would try again at a fixed pace for ever, whatever the cause."""

    spent = False

    async def connect_to_new_endpoint(self, force: bool = False) -> None:
        self.spent = True

    async def disconnect(self) -> None:
        with suppress(TimeoutError):
            await asyncio.wait_for(super().disconnect(), _WAITS.closing)  # type: ignore[no-untyped-call]

    async def end(self) -> None:
        await self.close()  # type: ignore[no-untyped-call]


class SlackCommands:
    def __init__(self, commands: Commands, client: AsyncWebClient, config: Slack, pulse: Pulse) -> None:
        self._web = Web(client)
        self._token = config.app_token.get_secret_value() if config.app_token else ""
        self._requests = Requests(commands, self._web, config.managers, self._token)
        self._pulse = pulse
        self._working: set[asyncio.Task[None]] = set()

    async def run(self) -> None:
        """Until cancelled."""
        socket, failures = None, 0
        try:
            while True:
                try:
                    fresh = await self._open()
                except Failed as failure:
                    await asyncio.sleep(self._report(failure, failures))
                    failures += 1
                    continue
                # Slack warns before it closes a socket, so the old one takes commands until the new is up.
                old, socket, began = socket, fresh, time.monotonic()
                if old:
                    await old.end()
                self._pulse.ok()
                while not socket.spent and await socket.is_connected():  # noqa: ASYNC110 (the SDK has no event)
                    await asyncio.sleep(_LOOK_EVERY)
                failures = 0 if time.monotonic() - began > _WAITS.steady else failures + 1
                await asyncio.sleep(_WAITS.backoff(failures - 1) if failures else 0)
        finally:
            for task in self._working:
                task.cancel()
            await asyncio.gather(*self._working, *([socket.end()] if socket else []), return_exceptions=True)

    def _report(self, failure: Failed, failures: int) -> float:
        """Returns how long to wait."""
        if refuses_app_token(failure.code):
            self._pulse.fail(f"Slack refused the app token ({failure}): {BAD_APP_TOKEN}")
            return _WAITS.operator_retry
        self._pulse.fail(f"Socket Mode cannot connect ({failure}); yurebot keeps trying")
        return max(_WAITS.backoff(failures), failure.retry_after)

    async def _open(self) -> _Socket:
        client = self._web.client
        offer = await self._web.ask(client.apps_connections_open(app_token=self._token))
        socket = _Socket(self._token, _SILENT, client)
        socket.proxy, socket.wss_uri = None, offer.get("url", "")
        connector = network.Connector()
        unused, socket.aiohttp_client_session = (
            socket.aiohttp_client_session,
            ClientSession(connector=connector),
        )
        socket.socket_mode_request_listeners.append(self._receive)
        try:
            await unused.close()
            await asyncio.wait_for(socket.connect(), _WAITS.answer)  # type: ignore[no-untyped-call]
        except BaseException as error:
            await socket.end()
            if isinstance(error, TimeoutError):
                raise Failed(connector.trouble or "the socket did not open") from None
            raise
        return socket

    async def _receive(self, socket: AsyncBaseSocketModeClient, request: SocketModeRequest) -> None:
        async def acknowledge(payload: Json | None) -> None:
            await socket.send_socket_mode_response(SocketModeResponse(request.envelope_id, payload))

        async def work() -> None:
            try:
                await self._requests.handle(request.type, request.payload, acknowledge)
            except (Failed, ConnectionError) as error:
                log.warning("a Slack command could not be answered: %s", error)
            except Exception:
                log.exception("a Slack command failed because of a fault in yurebot")

        self._working.add(task := asyncio.create_task(work()))
        task.add_done_callback(self._working.discard)
