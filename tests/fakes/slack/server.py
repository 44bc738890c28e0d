"""The HTTP side: tokens, the wire format, the request log and injected faults."""

import asyncio
import json
import time
from contextlib import suppress
from dataclasses import dataclass, field

from aiohttp import web

from tests.fakes.slack.faults import Fault, Faults, RateLimits
from tests.fakes.slack.methods import METHODS
from tests.fakes.slack.sockets import SocketMode
from tests.fakes.slack.workspace import SlackError, Workspace

_JSON_FIELDS = {"blocks", "attachments", "metadata", "view", "files"}
_FLAGS = {"include_all_metadata", "reply_broadcast", "link_names"}
_AFTER_SUCCESS = {"partial", "drop", "hang_after"}


@dataclass
class Request:
    method: str  # "upload" for a file's bytes
    args: dict
    at: float = field(default_factory=time.monotonic)
    error: str | None = None  # Slack's code
    fault: str | int | None = None  # the injected one


class FakeSlack(Workspace):
    """`async with FakeSlack() as slack:` serves on a free loopback port. Commands go through `.socket`."""

    def __init__(self, *, rate_limits=True, latency=0.0):
        super().__init__()
        self.rate_limits = rate_limits
        self.latency = latency  # seconds, half on the way in and half on the way out
        self.hang_seconds = 60.0
        self.rate_limited = 0  # 429s that the client earned; injected ones are not counted
        self.requests: list[Request] = []
        self.socket = SocketMode(self)
        self.methods = METHODS | self.socket.methods  # remove one, and it answers unknown_method
        self._limits = RateLimits()
        self._faults = Faults()
        self._closing = asyncio.Event()

    async def __aenter__(self):
        app = web.Application(client_max_size=20 * 2**20)
        app.router.add_route("*", "/api/{method}", self._serve_method)
        app.router.add_post("/upload/{id}", self._serve_upload)
        app.router.add_post("/respond/{id}", self.socket.serve_response_url)
        app.router.add_get("/socket", self.socket.serve_socket)
        self._runner = web.AppRunner(app, access_log=None, shutdown_timeout=1)
        await self._runner.setup()
        await web.TCPSite(self._runner, "127.0.0.1", 0).start()
        self.url = f"http://127.0.0.1:{self._runner.addresses[0][1]}"
        self.api_url = f"{self.url}/api/"
        return self

    async def __aexit__(self, *exception):
        self._closing.set()
        self.socket.drop()
        await self._runner.cleanup()

    def calls(self, method):
        return [request for request in self.requests if request.method == method]

    def fail_next(self, kind, method="chat.postMessage", *, channel=None, times=1, retry_after=1):
        """Fail the next requests to `method` (None: any). `times` may be `math.inf`.

        Nothing is done: an HTTP status such as 429 or 503, any Slack error code, "reset" or "hang".
        The request takes effect first: "partial" (internal_error), "drop" (no answer) or "hang_after".
        """
        self._faults.scripted.append(Fault(kind, method, channel, times, retry_after))

    def fail_randomly(
        self, seed, rate, kinds=(429, 500, 503, "partial", "drop"), methods=None, retry_after=1
    ):
        """Fail this share of requests. Add "hang" to `kinds` with a short `hang_seconds`."""
        self._faults.randomise(seed, rate, kinds, methods, retry_after)

    def calm(self):
        """Stop injecting faults."""
        self._faults = Faults()

    async def _serve_method(self, http):
        request = Request(http.match_info["method"], await _arguments(http))
        token = http.headers.get("Authorization", "").removeprefix("Bearer ") or request.args.get("token")
        return await self._serve(http, request, lambda: self._call(request, token))

    async def _serve_upload(self, http):
        data, file = await http.read(), self.files[http.match_info["id"]]

        def store():
            if len(data) != file.length:
                self.violations.append(f"upload: {len(data)} bytes, but {file.length} were announced")
                return web.Response(status=400)
            file.data = data
            return web.Response(text=f"OK - {len(data)}")

        return await self._serve(http, Request("upload", {"id": http.match_info["id"]}), store)

    async def _serve(self, http, request, act):
        self.requests.append(request)
        await asyncio.sleep(self.latency / 2)
        fault = self._faults.draw(request.method, request.args.get("channel"))
        request.fault = fault and fault.kind
        response = act() if fault is None or fault.kind in _AFTER_SUCCESS else None
        await asyncio.sleep(self.latency / 2)
        return await self._fail(http, fault) if fault else response

    async def _fail(self, http, fault):
        if fault.kind == 429:
            return _too_many(fault.retry_after)
        if isinstance(fault.kind, int):
            return web.Response(status=fault.kind, text="<h1>Error</h1>", content_type="text/html")
        if fault.kind in ("hang", "hang_after"):
            with suppress(TimeoutError):
                await asyncio.wait_for(self._closing.wait(), self.hang_seconds)
        elif fault.kind not in ("drop", "reset"):
            code = "internal_error" if fault.kind == "partial" else fault.kind
            return web.json_response(
                {"ok": False, "error": code}, status=500 if "/upload/" in http.path else 200
            )
        if http.transport:
            http.transport.abort()
        return web.Response()

    def _call(self, request, token):
        try:
            if request.method not in self.methods:
                raise SlackError("unknown_method")
            self._authorise(request.method, token)
            handler, per_minute = self.methods[request.method]
            channel = request.args.get("channel")
            if self.rate_limits and (wait := self._limits.admit(request.method, per_minute, channel)):
                self.rate_limited += 1
                request.error = "ratelimited"
                return _too_many(wait)
            try:
                body = {"ok": True, **handler(self, request.args)}
            except (KeyError, TypeError, AttributeError, ValueError) as error:
                self.refuse([f"invalid_arguments: {request.method}: {error!r}"])
        except SlackError as error:
            body = error.body
            request.error = body["error"]
        return web.json_response(body, headers={"x-oauth-scopes": ",".join(sorted(self.scopes))})

    def _authorise(self, method, token):
        if not token:
            raise SlackError("not_authed")
        if token not in (self.bot_token, self.app_token):
            raise SlackError("invalid_auth")
        if (token == self.app_token) != (method == "apps.connections.open"):
            raise SlackError("not_allowed_token_type")
        if token == self.app_token and "connections:write" not in self.app_token_scopes:
            raise SlackError("missing_scope", needed="connections:write")
        if self.revoked and token == self.bot_token:
            raise SlackError("token_revoked")
        if token.startswith("xoxe.") and self.hours_passed >= 12:  # a rotating token
            raise SlackError("token_expired")


async def _arguments(http):
    if http.content_type == "application/json":
        return await http.json()
    args = {**http.query, **await http.post()}
    args |= {key: json.loads(args[key]) for key in args.keys() & _JSON_FIELDS}
    return args | {key: args[key] in ("1", "true") for key in args.keys() & _FLAGS}


def _too_many(seconds):
    return web.json_response(
        {"ok": False, "error": "ratelimited"}, status=429, headers={"Retry-After": f"{seconds:g}"}
    )
