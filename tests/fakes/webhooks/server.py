"""What the fake webhooks share: a port, a secret URL, rate limits, faults on demand, and a record."""

import asyncio
import json
import secrets
import time
from collections import deque
from dataclasses import dataclass, field

from aiohttp import web


@dataclass
class Post:
    """A message as its reader has it."""

    text: str
    body: dict
    pings: list = field(default_factory=list)
    thread: str | None = None  # the thread that it is a reply in
    picture: bytes | None = None
    edits: int = 0
    id: str = ""

    @property
    def headline(self):
        return self.text.split("\n")[0]


class Invalid(Exception):
    """A request that the service would refuse, or would show wrongly."""


def require(condition, fault):
    if not condition:
        raise Invalid(fault)


class FakeHook:
    """Every error page quotes the whole URL, as a careless server's does."""

    kind = ""
    limits = ()  # each a count and its seconds
    most_bytes = 1 << 20

    def __init__(self, speed=1):
        """`speed` divides the seconds of its limits, to go with `tests.hurry`."""
        self.secret = "k" + secrets.token_hex(14)
        self.posts, self.violations = [], []
        self.requests = []  # of any method and path, each with its time
        self.statuses = []
        self.deleted = False
        self.flowing = asyncio.Event()  # while it is clear, requests are done and then hang
        self.flowing.set()
        self._speed, self._faults, self._times, self._shut_until = speed, deque(), [], 0.0

    async def __aenter__(self):
        app = web.Application(client_max_size=1 << 25)
        app.router.add_route("*", "/{any:.*}", self._serve)
        self._runner = web.AppRunner(app, access_log=None, shutdown_timeout=0.1)
        await self._runner.setup()
        await web.TCPSite(self._runner, "127.0.0.1", 0).start()
        self.origin = f"http://127.0.0.1:{self._runner.addresses[0][1]}"
        return self

    async def __aexit__(self, *_):
        self.flowing.set()
        await self._runner.cleanup()

    @property
    def url(self):
        return self.origin + self.path

    @property
    def settings(self):
        return {"url": self.url, "kind": self.kind}

    @property
    def headlines(self):
        """Of what is in the channel itself."""
        return [post.headline for post in self.posts if not post.thread]

    def fail_next(self, *faults, **headers):
        """Each is a status, or `lost`: done, and never answered."""
        self._faults += [(fault, headers) for fault in faults]

    def mend(self):
        self._faults.clear()

    def is_ours(self, request):
        return request.method == "POST" and request.raw_path == self.path

    async def read(self, request):
        require(request.content_type == "application/json", "the body must be JSON")
        raw = await request.read()
        require(len(raw) <= self.most_bytes, f"{len(raw)} bytes is too large")
        return json.loads(raw.decode())

    def error(self, status, **headers):
        return web.Response(status=status, text=f"error at {self.url}", headers=headers)

    def too_many(self, seconds):
        self._shut_until = time.monotonic() + seconds
        return self.error(429, **{"Retry-After": f"{seconds:g}"})

    def elsewhere(self, request):
        return self.error(404)

    def invalid(self):
        return self.error(400)

    async def _serve(self, request):
        self.requests.append((request.method, request.path, time.monotonic()))
        response = await self._answer(request)
        self.statuses.append(response.status)
        return response

    async def _answer(self, request):
        if not self.is_ours(request):
            return self.elsewhere(request)
        await request.read()  # so that the request is whole even if its sender dies
        if self.deleted:
            return self.gone()
        now = time.monotonic()
        if now < self._shut_until:
            self.violations.append("a 429's wait was not kept")
        fault, headers = self._faults.popleft() if self._faults else (None, {})
        if isinstance(fault, int):
            return self.too_many(1) if fault == 429 and not headers else self.error(fault, **headers)
        for count, seconds in self.limits:
            if sum(now - earlier < seconds / self._speed for earlier in self._times) >= count:
                self.violations.append(f"more than {count} in {seconds} s")
                return self.too_many(1)
        self._times.append(now)
        try:
            response = await self.receive(request, await self.read(request))
        except (Invalid, ValueError, KeyError, TypeError) as error:
            self.violations.append(repr(error))
            return self.invalid()
        await self.flowing.wait()
        if fault == "lost":
            request.transport.abort()
        return response
