"""GET from one site and no other, within limits of time and size."""

import zlib
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass

import aiohttp
from yarl import URL

from bot import __version__, network
from bot.jma.document import MAX_BYTES, TOO_LARGE
from bot.sources.clock import Clock, steady

MAX_REDIRECTS = 3
_REDIRECTS = {301, 302, 303, 307, 308}
HEADERS = {"User-Agent": f"yurebot/{__version__}", "Accept-Encoding": "gzip"}

# Released names.
is_loopback, network_cause = network.is_loopback, network.cause


class FetchError(Exception):
    """The text names the cause, in the same words each time and with no secret."""


class Refused(FetchError):
    """Asking again would not help."""


@dataclass(frozen=True)
class Download:
    body: bytes  # as far as it came, if the connection broke
    validators: Mapping[str, str]  # the request headers that ask whether it has changed since


class Site:
    """The scheme, host and port of a feed's URL."""

    def __init__(self, url: str, timeout: float) -> None:
        self._home = URL(url)
        self._timeout = timeout
        self._session: aiohttp.ClientSession | None = None

    def holds(self, url: str) -> bool:
        try:
            return _origin(URL(url)) == _origin(self._home)
        except ValueError:
            return False

    async def get(
        self,
        url: str,
        validators: Mapping[str, str] | None = None,
        *,
        clock: Clock | None = None,
        method: str = "GET",
        on_headers: Callable[[Mapping[str, str]], None] | None = None,
    ) -> Download | None:
        """None if the validators still hold. The clock is set by a good answer."""
        if not self.holds(url):
            raise Refused("the link is not on the feed's own scheme, host and port")
        try:
            for _ in range(MAX_REDIRECTS + 1):
                asked_at = steady()
                request = self._open().request(method, url, headers=validators, allow_redirects=False)
                async with request as response:
                    if clock and response.status in (200, 304):  # an error page may be a proxy's
                        clock.hear_jma(response.headers, asked_at)
                    if on_headers and response.status in (200, 304):
                        on_headers(response.headers)
                    if response.status == 200:
                        return Download(await _body(response), _validators(response.headers))
                    if response.status == 304 and validators:
                        return None
                    if response.status not in _REDIRECTS:
                        raise FetchError(f"the server answered HTTP {response.status}")
                    url = str(response.url.join(URL(response.headers.get("Location", ""))))
                if not self.holds(url):
                    raise FetchError("it redirects away from the feed's own scheme, host and port")
        except TimeoutError:
            raise FetchError(f"no complete answer within {self._timeout:g} s") from None
        except (aiohttp.ClientError, OSError, ValueError, zlib.error) as error:
            raise FetchError(network.cause(error)) from None
        raise FetchError("too many redirects")

    async def close(self) -> None:
        if self._session:
            await self._session.close()

    def _open(self) -> aiohttp.ClientSession:
        self._session = self._session or network.session(
            headers=HEADERS,
            timeout=aiohttp.ClientTimeout(total=self._timeout),
            auto_decompress=False,  # _body does it, up to the limit
        )
        return self._session


def _origin(url: URL) -> tuple[str, str | None, int | None]:
    return url.scheme, url.host, url.port


async def _body(response: aiohttp.ClientResponse) -> bytes:
    if (response.content_length or 0) > MAX_BYTES:
        raise Refused(TOO_LARGE)
    received = bytearray()
    with suppress(aiohttp.ClientPayloadError):
        async for chunk in response.content.iter_any():
            received += chunk
            if len(received) > MAX_BYTES:
                raise Refused(TOO_LARGE)
    if response.headers.get("Content-Encoding", "").lower() != "gzip":
        return bytes(received)
    body = zlib.decompressobj(wbits=zlib.MAX_WBITS | 16).decompress(received, MAX_BYTES + 1)
    if len(body) > MAX_BYTES:
        raise Refused(TOO_LARGE)
    return body


def _validators(headers: Mapping[str, str]) -> dict[str, str]:
    if etag := headers.get("ETag"):
        return {"If-None-Match": etag}
    modified = headers.get("Last-Modified")
    # A date in the present second would hide a second change within it.
    return {"If-Modified-Since": modified} if modified and modified != headers.get("Date") else {}
