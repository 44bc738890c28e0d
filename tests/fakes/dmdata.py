"""DMDATA.JP's v2 API and WebSocket on loopback."""

import base64
import gzip
import hashlib
import io
import itertools
import json
import secrets
import zipfile
from datetime import UTC, datetime

from aiohttp import WSMsgType, web

from bot.jma import types
from tests.fakes.feed import _find
from tests.fakes.p2pquake import Peer, PushServer

CLASSIFICATIONS = ("telegram.earthquake", "telegram.volcano", "eew.warning", "eew.forecast", "eew.realtime")
_EARLY = {"VXSE43": "eew.warning", "VXSE47": "eew.realtime"} | dict.fromkeys(
    ["VXSE42", "VXSE44", "VXSE45"], "eew.forecast"
)


def data_frame(raw, *, compression="gzip", encoding="base64", test=None, **changes):
    """Unless `test` is given, it follows the telegram's status."""
    text = raw[:2000].decode(errors="replace")
    code = types.type_by_title(_find(r"<Title>([^<]*)", text))
    test = _find(r"<Status>([^<]*)", text) in ("訓練", "試験") if test is None else test
    packed = {"gzip": gzip.compress, "zip": zipped, None: bytes}[compression](raw)
    family = "telegram.volcano" if code.startswith(("VF", "VZVO")) else "telegram.earthquake"
    return {
        "type": "data",
        "version": "2.0",
        "id": hashlib.sha384(raw).hexdigest(),
        "classification": _EARLY.get(code, family),
        "passing": [{"name": "websocket-01", "time": _now()}],
        "head": {"type": code, "author": "RJTD", "time": _now(), "test": test, "xml": True},
        "format": "xml",
        "compression": compression,
        "encoding": encoding,
        "body": (base64.b64encode(packed) if encoding == "base64" else packed).decode(),
    } | changes


def zipped(raw, method=zipfile.ZIP_DEFLATED):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", method) as archive:
        archive.writestr("telegram.xml", raw)
    return buffer.getvalue()


class FakeDmdata(PushServer):
    """Give the bot `api_key` and `api_url`. A socket that ends without a closing frame keeps its slot."""

    api_key = "AKe.0123456789abcdef-not-a-real-key"

    def __init__(self, slots=1):
        super().__init__()
        self.slots = slots
        self.contract = set(CLASSIFICATIONS)
        self.scopes = {"socket.start", "socket.close", "telegram.list"}
        self.held = set()  # ids of the sockets that hold a slot
        self.starts = []  # the body of each socket start, whatever the answer
        self.deleted = []  # ids, whatever the answer
        self.tickets = []
        self.full_at_start = True  # else a full account is told only on the socket, by 4409
        self.id_type = int  # or str
        self.socket_base = None  # such as wss://HOST:PORT, if the sockets are reached by another address
        self._ids = itertools.count(1001)
        self._unused = {}
        self._foreign = set()
        self._pings = {}

    @property
    def api_url(self):
        return f"http://127.0.0.1:{self.port}/v2"

    async def push(self, raw, **options):
        """Sends a telegram to the sockets that asked for its kind, and says how many did."""
        frame = data_frame(raw, **options)
        peers = [
            peer
            for peer in self.peers
            if frame["classification"] in peer.wish["classifications"]
            and (peer.wish.get("test") == "including" or not frame["head"]["test"])
        ]
        for peer in peers:
            await peer.send(frame)
        return len(peers)

    async def ping(self):
        """Returns when every socket has answered."""
        for peer in self.peers:
            self._pings[peer] = secrets.token_hex(4)
            await peer.send({"type": "ping", "pingId": self._pings[peer]})
        await self.until(lambda: not self._pings.keys() & set(self.peers))

    async def error(self, code, *, close=True):
        for peer in list(self.peers):
            await self._error(peer, code, close)

    def occupy(self):
        """Another program of the same account takes a slot."""
        socket_id = str(next(self._ids))
        self.held.add(socket_id)
        self._foreign.add(socket_id)
        return socket_id

    def _routes(self):
        return [
            web.post("/v2/socket", self._start),
            web.delete("/v2/socket/{id}", self._delete),
            web.get("/v2/telegram", self._list),
            web.get("/v2/websocket", self._socket),
        ]

    def _refusal(self, request, scope):
        if request.headers.get("Authorization") != "Basic " + base64.b64encode(self._login).decode():
            return _failure(401)
        return None if scope in self.scopes else _failure(403)

    @property
    def _login(self):
        return f"{self.api_key}:".encode()

    async def _start(self, request):
        wish = await request.json() if request.content_type == "application/json" else {}
        self.starts.append(wish)
        if (refusal := self._fault(_failure) or self._refusal(request, "socket.start")) is not None:
            return refusal
        if not _is_valid(wish):
            self.violations.append(f"a bad socket start: {wish}")
            return _failure(400)
        granted = wish | {"classifications": [c for c in wish["classifications"] if c in self.contract]}
        if not granted["classifications"]:
            return _failure(402)
        if self.full_at_start and len(self.held) >= self.slots:
            return _failure(409)
        ticket, socket_id = secrets.token_urlsafe(24), next(self._ids)
        self.tickets.append(ticket)
        self._unused[ticket] = str(socket_id), granted
        base = self.socket_base or f"ws://127.0.0.1:{self.port}"
        url = f"{base}/v2/websocket?ticket={ticket}"
        websocket = {"id": self.id_type(socket_id), "url": url, "protocol": ["dmdata.v2"], "expiration": 300}
        return _success(ticket=ticket, websocket=websocket, **granted)

    async def _delete(self, request):
        socket_id = request.match_info["id"]
        self.deleted.append(socket_id)
        if (refusal := self._refusal(request, "socket.close")) is not None:
            return refusal
        if socket_id in self._foreign:
            self.violations.append(f"closed socket {socket_id}, which is another program's")
        if socket_id not in self.held:
            return _failure(404)
        self.held.discard(socket_id)
        for peer in [peer for peer in self.peers if peer.id == socket_id]:
            await self._error(peer, 4808)
        return _success()

    async def _list(self, request):
        return self._fault(_failure) or self._refusal(request, "telegram.list") or _success(items=[])

    async def _socket(self, request):
        if "Authorization" in request.headers or self.api_key in str(request.url):
            self.violations.append("the key was sent to the socket")
        peer = await Peer.accept(request, "dmdata.v2")
        if peer.socket.ws_protocol != "dmdata.v2":
            self.violations.append("the subprotocol dmdata.v2 was not asked for")
        ticket = request.query.get("ticket")
        peer.id, peer.wish = self._unused.pop(ticket, (None, None))
        if peer.id is None:
            self.violations.append("a ticket was missing, unknown or used twice")
            await self._error(peer, 4404 if ticket else 4400)
        elif len(self.held) >= self.slots:
            await self._error(peer, 4409)
        else:
            self.held.add(peer.id)
            await peer.send({"type": "start", "socketId": int(peer.id), "time": _now(), **peer.wish})
            if await self._serve(peer):
                self.held.discard(peer.id)
        return peer.socket

    async def _heard(self, peer, message):
        try:
            frame = dict(json.loads(message.data)) if message.type is WSMsgType.TEXT else {}
        except (ValueError, TypeError):
            frame = {}
        if frame.get("type") == "ping" and len(frame.get("pingId", "").encode()) <= 64:
            await peer.send(frame | {"type": "pong"})
        elif frame.get("type") != "pong":
            self.violations.append(f"a bad message: {message.data!r}")
            await self._error(peer, 4641, close=False)
        elif peer not in self._pings or frame.get("pingId") != self._pings.pop(peer):
            self.violations.append(f"a pong with the wrong id: {frame}")
            await self._error(peer, 4640)

    async def _error(self, peer, code, close=True):
        await peer.send({"type": "error", "error": "Something is wrong.", "code": code, "close": close})
        if close:
            self.held.discard(peer.id)
            await self._close(peer, code)


def _is_valid(wish):
    return (
        wish.keys() <= {"classifications", "types", "test", "appName", "formatMode"}
        and isinstance(wish.get("classifications"), list)
        and set() < set(wish["classifications"]) <= set(CLASSIFICATIONS)
        and len(wish.get("types", ())) <= 30
        and wish.get("test", "no") in ("no", "including")
        and len(wish.get("appName", "").encode()) <= 24
        and wish.get("formatMode", "raw") == "raw"
    )


def _now():
    return datetime.now(UTC).isoformat(timespec="milliseconds").replace("+00:00", "Z")


def _success(**fields):
    return web.json_response(
        {"responseId": secrets.token_hex(8), "responseTime": _now(), "status": "ok"} | fields
    )


def _failure(status):
    return web.json_response({"status": "error", "error": {"message": "No.", "code": status}}, status=status)
