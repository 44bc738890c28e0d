"""The server: authentication, limits, faults and the log, around the routes."""

import asyncio
import json
import time
from functools import partial

from aiohttp import web

from tests.fakes.discord.channel_api import ChannelApi
from tests.fakes.discord.faults import Faults
from tests.fakes.discord.gateway import Gateway
from tests.fakes.discord.interactions import Interactions
from tests.fakes.discord.model import APPLICATION_ID, BOT, USER, PublishedLimit, Refused, Request, member_json
from tests.fakes.discord.rates import Rates, published_too_often
from tests.fakes.discord.world import World

_PREFIX = "/api/v10"
_APPLICATION = {
    "id": APPLICATION_ID,
    "name": "yurebot",
    "description": "",
    "icon": None,
    "bot_public": False,
    "bot_require_code_grant": False,
    "owner": USER,
    "verify_key": "",
}


class FakeDiscord(World):
    """`async with FakeDiscord() as fake`. Every setting is also an attribute that may change at any time.

    See `World` for channels and messages, `Faults` for `fail_next` and `fail_randomly`, `Interactions` for
    `command` and `autocomplete`, and `Gateway` for `.gateway`.

    `violations` lists the requests that Discord would refuse in any state: a bad body, an unknown route, a
    late answer. A refusal that the test arranged, such as a missing permission, shows only in `requests`.
    """

    def __init__(
        self,
        *,
        latency=0.0,  # seconds, there and back
        rate_limits=True,
        validate_schema=True,
        nonce_window=120.0,
        shards=1,
        minimal=False,  # only the fields that discord.py needs, and 404 for every look-up
        drops_forbidden_embeds=False,  # without Embed Links: drop the embed, rather than refuse the message
    ):
        super().__init__()
        self.latency, self.rate_limits, self.validate_schema = latency, rate_limits, validate_schema
        self.nonce_window, self.shards, self.minimal = nonce_window, shards, minimal
        self.drops_forbidden_embeds = drops_forbidden_embeds
        self.thread_cap = 1000
        self.thread_limits = False  # the buckets for new threads hold even without `rate_limits`
        self.published_limit = (3, 3600.0)  # edits of one published message, and in how many seconds
        self.interaction_deadline = 3.0
        self.token = "fake.discord.token"
        self.requests = []
        self.violations = []
        self.rate_limited = 0  # 429s that were earned, not injected

        self.gateway = Gateway(self)
        self.interactions = Interactions(self)
        self.command, self.autocomplete = self.interactions.command, self.interactions.autocomplete
        self._faults = Faults()
        self.fail_next, self.fail_randomly = self._faults.fail_next, self._faults.fail_randomly
        self._rates = Rates()
        self._revoked = False
        self._stopping = asyncio.Event()
        self._released = asyncio.Event()

    async def __aenter__(self):
        channels = ChannelApi(self)
        self._look_ups = channels.look_ups | {
            "GET /gateway/bot": self._gateway_offer,
            "GET /guilds/{guild}/roles": lambda _, guild: (200, list(self.roles[guild].values())),
            "GET /guilds/{guild}/members": self._members,
            "GET /guilds/{guild}/members/{user}": lambda _, guild, user: (
                200,
                member_json(BOT | {"id": user}),
            ),
        }
        login = {
            "GET /users/@me": lambda _: (200, BOT),
            "GET /oauth2/applications/@me": lambda _: (200, _APPLICATION),
        }
        app = web.Application(client_max_size=25 * 2**20)
        app.router.add_get("/gateway", self.gateway.handle)
        for route, handler in (login | channels.routes | self.interactions.routes | self._look_ups).items():
            method, path = route.split()
            app.router.add_route(method, _PREFIX + path, partial(self._serve, route, handler))
        app.router.add_route("*", "/{path:.*}", partial(self._serve, "unknown", _unknown_route))
        self._runner = web.AppRunner(app, access_log=None, shutdown_timeout=1)
        await self._runner.setup()
        await web.TCPSite(self._runner, "127.0.0.1", 0, backlog=1024).start()
        port = self._runner.addresses[0][1]
        self.api_url = f"http://127.0.0.1:{port}{_PREFIX}"
        self.gateway_url = f"ws://127.0.0.1:{port}/gateway"
        return self

    async def __aexit__(self, *_):
        self._stopping.set()
        self.release()
        await self.gateway.drop()
        await self._runner.cleanup()

    def release(self):
        self._released.set()

    def revoke_token(self):
        self._revoked = True

    def restore_token(self):
        self._revoked = False

    def accepts(self, token):
        return token == self.token and not self._revoked

    async def until(self, condition, seconds=30.0):
        """Wait for `condition()` to be true, and return its value."""
        deadline = time.monotonic() + seconds
        while not (value := condition()):
            assert time.monotonic() < deadline, f"not so after {seconds} s; violations: {self.violations}"
            await asyncio.sleep(0.01)
        return value

    async def _serve(self, route, handler, http):
        try:
            body, files = await _read(http)
        except ConnectionError:
            return web.Response(status=400)  # the client died halfway through its request
        await asyncio.sleep(self.latency / 2)
        request = Request(
            http.method, http.path.removeprefix(_PREFIX), dict(http.query), time.monotonic(), body, files
        )
        self.requests.append(request)
        fault = self._faults.draw(request)
        if not fault or fault.accepted:
            status, body, headers = self._answer(route, handler, http, request)
        await asyncio.sleep(self.latency / 2)
        if fault and fault.kind in ("drop", "hang"):
            if fault.kind == "hang":
                await self._stopping.wait()
            if http.transport:
                http.transport.abort()
            return web.Response()
        if fault and fault.kind == "late":
            await self._released.wait()
        elif fault:
            status, body, headers = fault.answer()
        request.status = status
        if isinstance(body, str):
            return web.Response(status=status, text=body, content_type="text/html", headers=headers)
        # discord.py wants exactly this content type, and takes a 429 with no Via for a ban.
        headers |= {"Content-Type": "application/json", "Via": "1.1 google"} if body is not None else {}
        return web.Response(
            status=status, body=None if body is None else json.dumps(body).encode(), headers=headers
        )

    def _answer(self, route, handler, http, request):
        ids, headers = http.match_info, {}
        try:
            if "token" not in ids:  # an interaction needs no bot token, and is not rate limited
                scheme, _, token = http.headers.get("Authorization", "").partition(" ")
                if scheme != "Bot" or not self.accepts(token):
                    raise Refused(401, 0, "401: Unauthorized")
                if self.rate_limits or (self.thread_limits and route.endswith("/threads")):
                    admit = self._rates.admit if self.rate_limits else self._rates.admit_to_bucket
                    refusal, headers = admit(route, ids.get("channel") or ids.get("guild"))
                    if refusal:
                        self.rate_limited += 1
                        return refusal
            if self.minimal and route in self._look_ups:
                raise Refused(404, 0, "404: Not Found")
            if request.body is None and request.method in ("POST", "PATCH", "PUT"):
                raise Refused(400, 50109, "The request body contains invalid JSON", violation=True)
            return *handler(request, **ids), headers
        except PublishedLimit as limit:
            return published_too_often(limit.seconds, headers)
        except Refused as refused:
            if refused.violation:
                self.violations.append(f"{request.method} {request.path}: {refused}")
            return refused.status, {"code": refused.code, "message": str(refused)}, headers

    def _members(self, request, guild):
        if not self.members_intent:
            raise Refused(403, 50001, "Missing Access")
        limit, after = int(request.query.get("limit", 1)), int(request.query.get("after", 0))
        if not 1 <= limit <= 1000:
            raise Refused(400, 50035, f"Invalid Form Body: limit is {limit}", violation=True)
        everyone = [member_json(BOT | {"bot": True}), *self.members.values()]
        return 200, [member for member in everyone if int(member["user"]["id"]) > after][:limit]

    def _gateway_offer(self, _):
        limit = {"total": 1000, "remaining": 1000 - len(self.gateway.identifies), "reset_after": 86_400_000}
        offer = {"url": self.gateway_url, "shards": self.shards}
        return 200, offer | {"session_start_limit": limit | {"max_concurrency": 1}}


def _unknown_route(_, path):
    raise Refused(404, 0, "404: Not Found", violation=True)


async def _read(http):
    """The JSON, or None if there is none, and the uploaded files."""
    files = {}
    text = await http.read() if http.content_type == "application/json" else ""
    if http.content_type == "multipart/form-data":
        async for part in await http.multipart():
            if part.name == "payload_json":
                text = await part.text()
            else:
                files[part.name] = (part.filename, bytes(await part.read()))
    try:
        return json.loads(text), files
    except ValueError:
        return None, files
