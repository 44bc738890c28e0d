"""Keeps other sites from reading the page, and the page from running or loading anything."""

from collections.abc import Iterable
from ipaddress import ip_address

from aiohttp import web
from aiohttp.typedefs import Handler

_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; style-src 'self'; img-src 'self'; "
        "form-action 'self'; base-uri 'none'; frame-ancestors 'none'"
    ),
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "no-referrer",
    "Cross-Origin-Resource-Policy": "same-origin",
}


class Guard:
    """The check of each request's Host header.

    Any site can point its own name at 127.0.0.1, and then have a visitor's browser read from there.
    """

    def __init__(self, own_name: str) -> None:
        self._own_name = own_name
        self._local_only = True

    def bound_to(self, addresses: Iterable[str]) -> None:
        self._local_only = all(map(_is_loopback, addresses))

    @web.middleware
    async def check_host(self, request: web.Request, handler: Handler) -> web.StreamResponse:
        host = request.headers.get("Host", "localhost").lower()  # a browser always sends one
        name = host[1:].partition("]")[0] if host.startswith("[") else host.partition(":")[0].rstrip(".")
        if self._local_only and name not in ("localhost", self._own_name) and not _is_loopback(name):
            raise web.HTTPForbidden(
                text="yurebot listens on loopback, so it answers only to localhost or a loopback address. "
                "Have a proxy send `Host: localhost`, or change http.listen.\n"
            )
        return await handler(request)


async def add_headers(request: web.Request, response: web.StreamResponse) -> None:
    response.headers.update(_HEADERS)
    response.headers["Server"] = "yurebot"
    response.headers.setdefault("Cache-Control", "no-store")


def _is_loopback(address: str) -> bool:
    try:
        return ip_address(address).is_loopback
    except ValueError:
        return False
