"""HTTP and WebSocket connections that follow no redirect, quote no URL and notice silence."""

from collections.abc import AsyncIterator, Awaitable, Callable, Iterator, Sequence
from contextlib import asynccontextmanager, contextmanager

import aiohttp
from aiohttp import WSMsgType
from yarl import URL

from bot import network
from bot.jma.document import MAX_BYTES
from bot.sources.clock import Clock, steady
from bot.sources.http import HEADERS, FetchError
from bot.sources.push.waits import PushWaits

Socket = aiohttp.ClientWebSocketResponse

MAX_FRAME_BYTES = MAX_BYTES * 3 // 2  # the largest telegram in base64, and its envelope


class Closed(FetchError):
    def __init__(self, code: int | None) -> None:
        super().__init__("the connection was closed")
        self.code = code


def session_for(url: URL, waits: PushWaits, clock: Clock | None = None) -> aiohttp.ClientSession:
    async def note_the_time(
        request: aiohttp.ClientRequest, send: aiohttp.ClientHandlerType
    ) -> aiohttp.ClientResponse:
        asked_at, response = steady(), await send(request)
        if clock and response.status == 101:
            clock.hear_relay(response.headers, asked_at)
        return response

    return network.session(
        headers=HEADERS,
        timeout=aiohttp.ClientTimeout(total=waits.answer),  # a socket is free of it once it is open
        middlewares=[_refuse_redirects, note_the_time],
    )


@contextmanager
def in_our_words(waits: PushWaits) -> Iterator[None]:
    """aiohttp's errors quote the URL, which may hold a ticket."""
    try:
        yield
    except TimeoutError:
        raise FetchError(f"no answer within {waits.answer:g} s") from None
    except aiohttp.WSServerHandshakeError as error:
        raise FetchError(f"the server answered HTTP {error.status} instead of opening a WebSocket") from None
    except (aiohttp.ClientError, OSError, ValueError) as error:
        raise FetchError(network.cause(error)) from None


@asynccontextmanager
async def open_socket(
    url: URL, waits: PushWaits, protocols: Sequence[str] = (), clock: Clock | None = None
) -> AsyncIterator[Socket]:
    with in_our_words(waits):
        async with (
            session_for(url, waits, clock) as session,
            session.ws_connect(
                url,
                protocols=protocols,
                timeout=aiohttp.ClientWSTimeout(ws_close=waits.closing),
                autoping=False,  # `listen` must see the pongs
                max_msg_size=MAX_FRAME_BYTES,
            ) as socket,
        ):
            yield socket


async def listen(socket: Socket, ping: Callable[[], Awaitable[None]], waits: PushWaits) -> str | bytes | None:
    """The next frame, or None for a mere sign of life. Raises FetchError once the socket is dead."""
    try:
        message = await socket.receive(waits.quiet)
    except TimeoutError:
        await ping()
        try:
            message = await socket.receive(waits.answer)
        except TimeoutError:
            raise FetchError("the connection fell silent, and a ping went unanswered") from None
    match message.type:
        case WSMsgType.TEXT | WSMsgType.BINARY:
            data: str | bytes = message.data
            return data
        case WSMsgType.PING:
            await socket.pong(message.data)
        case WSMsgType.ERROR if socket.close_code == aiohttp.WSCloseCode.MESSAGE_TOO_BIG:
            raise FetchError(f"a frame was larger than the limit of {MAX_FRAME_BYTES:,} bytes")
        case WSMsgType.CLOSE | WSMsgType.CLOSING | WSMsgType.CLOSED | WSMsgType.ERROR:
            raise Closed(socket.close_code)
    return None


async def _refuse_redirects(
    request: aiohttp.ClientRequest, send: aiohttp.ClientHandlerType
) -> aiohttp.ClientResponse:
    """A redirect could lead a key or a ticket elsewhere, or off TLS; `ws_connect` has no switch for it."""
    response = await send(request)
    if 300 <= response.status < 400:
        response.close()
        raise FetchError("the server redirects, which is never followed; check the URL in the config")
    return response
