"""P2PQuake's WebSocket on loopback, over a plain push server that DMDATA's fake also builds on."""

import asyncio
import json
import secrets
import time
from collections import deque
from contextlib import suppress
from datetime import datetime
from xml.etree import ElementTree

from aiohttp import WSMsgType, web

from tests.fakes.feed import JST

SCALES = {
    "0": 0,
    "1": 10,
    "2": 20,
    "3": 30,
    "4": 40,
    "5-": 45,
    "5+": 50,
    "6-": 55,
    "6+": 60,
    "7": 70,
    "over": 99,
}


class Peer:
    def __init__(self, socket, transport):
        self.socket, self.transport = socket, transport
        self.silent = False

    @classmethod
    async def accept(cls, request, *protocols):
        socket = web.WebSocketResponse(protocols=protocols, autoping=False, autoclose=False, timeout=0.1)
        await socket.prepare(request)
        return cls(socket, request.transport)

    async def send(self, frame):
        if not isinstance(frame, str | bytes):
            frame = json.dumps(frame, ensure_ascii=False)
        with suppress(ConnectionError):
            if not self.silent:
                await (self.socket.send_str if isinstance(frame, str) else self.socket.send_bytes)(frame)


class PushServer:
    """`violations` lists what the real service would never accept."""

    def __init__(self):
        self.violations = []
        self.peers = []  # the sockets that are open and not silenced
        self.connections = 0  # ever opened
        self.clean_closes = 0  # by the client
        self.port = 0
        self._faults = deque()

    async def __aenter__(self):
        await self.come_up()
        return self

    async def __aexit__(self, *_):
        await self.go_down()

    async def until(self, condition, seconds=30):
        deadline = asyncio.get_running_loop().time() + seconds
        while not condition():
            assert asyncio.get_running_loop().time() < deadline, f"not so; violations: {self.violations}"
            await asyncio.sleep(0.002)

    async def connected(self):
        await self.until(lambda: self.peers)

    async def send(self, frame):
        """Any frame as it is: text, bytes, or a value to send as JSON."""
        for peer in list(self.peers):
            await peer.send(frame)

    def drop(self):
        """Cuts the sockets with no closing frame."""
        for peer in self._take_peers():
            peer.transport.abort()

    def silence(self):
        """The sockets stay open, but nothing gets through either way."""
        for peer in self._take_peers():
            peer.silent = True

    async def close(self, code=1001):
        for peer in list(self.peers):
            await self._close(peer, code)

    def fail(self, *faults):
        """The next tries to connect meet these, one each: an HTTP status, or a response."""
        self._faults.extend(faults)

    async def go_down(self):
        """Connections are refused until `come_up()`."""
        self.drop()
        await self._runner.cleanup()

    async def come_up(self):
        app = web.Application()
        app.add_routes([*self._routes(), web.route("*", "/{path:.*}", self._unknown)])
        self._runner = web.AppRunner(app, access_log=None, shutdown_timeout=0.1)
        await self._runner.setup()
        await web.TCPSite(self._runner, "127.0.0.1", self.port).start()
        self.port = self._runner.addresses[0][1]

    async def _unknown(self, request):
        self.violations.append(f"no such route: {request.method} {request.path}")
        return web.Response(status=404)

    def _fault(self, response_for):
        fault = self._faults.popleft() if self._faults else None
        return response_for(fault) if isinstance(fault, int) else fault

    def _take_peers(self):
        peers, self.peers = self.peers, []
        return peers

    async def _close(self, peer, code):
        if peer in self.peers:
            self.peers.remove(peer)
        if not peer.silent:
            await peer.socket.close(code=code)

    async def _serve(self, peer):
        """True if the client ended it with a closing frame."""
        self.connections += 1
        self.peers.append(peer)
        ends = (WSMsgType.CLOSE, WSMsgType.CLOSING, WSMsgType.CLOSED, WSMsgType.ERROR)
        with suppress(ConnectionError):
            while (message := await peer.socket.receive()).type not in ends:
                if peer.silent or message.type is WSMsgType.PONG:
                    continue
                ping = message.type is WSMsgType.PING
                await (peer.socket.pong(message.data) if ping else self._heard(peer, message))
        clean = message.type is WSMsgType.CLOSE and peer in self.peers
        self.clean_closes += clean
        if peer in self.peers:
            self.peers.remove(peer)
        return clean


class FakeP2pquake(PushServer):
    """Give the bot `url`. What is pushed also enters the history, `history_lag` seconds later."""

    def __init__(self):
        super().__init__()
        self.history_lag = 1.0
        self.history_faults = deque()  # for the next reads, one each: an HTTP status, or a response
        self.history_reads = []  # when
        self._history = []

    @property
    def url(self):
        return f"ws://127.0.0.1:{self.port}/v2/ws"

    async def push(self, raw, **changes):
        """Relays a VXSE43 as code 556."""
        frame = warning_frame(raw) | changes
        entry = {"id" if key == "_id" else key: value for key, value in frame.items()}
        self._history.append((time.monotonic() + self.history_lag, entry))
        await self.send(frame)

    def _routes(self):
        return [web.get("/v2/ws", self._socket), web.get("/v2/history", self._read_history)]

    async def _read_history(self, request):
        now, limit = time.monotonic(), int(request.query.get("limit", 10))
        self.history_reads.append(now)
        if limit > 100 or sum(now - then < 60 for then in self.history_reads) > 60:
            self.violations.append("the history gives 100 entries at most, 60 times a minute")
            return web.Response(status=400 if limit > 100 else 429)
        if self.history_faults:
            fault = self.history_faults.popleft()
            return web.Response(status=fault) if isinstance(fault, int) else fault
        codes = request.query.getall("codes", None)
        listed = [e for at, e in self._history if at <= now and (not codes or str(e["code"]) in codes)]
        return web.json_response(listed[::-1][:limit])

    async def _socket(self, request):
        if fault := self._fault(lambda status: web.Response(status=status)):
            return fault
        if len(self.peers) >= 2:
            self.violations.append("more than two sockets from one address")
            return web.Response(status=429)
        peer = await Peer.accept(request)
        await self._serve(peer)
        return peer.socket

    async def _heard(self, peer, message):
        self.violations.append(f"it takes no messages, but got {message.data!r}")


def warning_frame(raw):
    """Code 556 for a VXSE43, read here without the bot's reader. Each call draws a new id."""
    root = ElementTree.fromstring(raw)
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]
    frame = {
        "_id": secrets.token_hex(12),
        "code": 556,
        "time": f"{datetime.now(JST):%Y/%m/%d %H:%M:%S.%f}"[:-3],
        "test": root.findtext("Control/Status") != "通常",
        "cancelled": root.findtext("Head/InfoType") == "取消",
        "issue": {
            "time": _time(root, "Head/ReportDateTime"),
            "eventId": root.findtext("Head/EventID"),
            "serial": root.findtext("Head/Serial"),
        },
        "areas": [_area(pref, area) for pref in root.iter("Pref") for area in pref.iter("Area")],
    }
    quake = root.find("Body/Earthquake")
    return frame if quake is None else frame | {"earthquake": _earthquake(quake)}


def _earthquake(quake):
    point = (
        quake.findtext("Hypocenter/Area/Coordinate").strip("/").replace("+", " ").replace("-", " ").split()
    )
    latitude, longitude, metres = [*map(float, point), *[-200, -200, -1000][len(point) :]]
    return {
        "originTime": _time(quake, "OriginTime"),
        "arrivalTime": _time(quake, "ArrivalTime"),
        "condition": quake.findtext("Condition", ""),
        "hypocenter": {
            "name": quake.findtext("Hypocenter/Area/Name"),
            "reduceName": quake.findtext("Hypocenter/Area/ReduceName"),
            "latitude": latitude,
            "longitude": longitude,
            "depth": metres / 1000,
            "magnitude": float(quake.findtext("Magnitude").replace("NaN", "-1")),
        },
    }


def _area(prefecture, area):
    return {
        "pref": prefecture.findtext("Name"),
        "name": area.findtext("Name"),
        "scaleFrom": float(SCALES.get(area.findtext("ForecastInt/From"), -1)),
        "scaleTo": float(SCALES.get(area.findtext("ForecastInt/To"), -1)),
        "kindCode": area.findtext("Category/Kind/Code"),
        "arrivalTime": _time(area, "ArrivalTime"),
    }


def _time(parent, path):
    value = parent.findtext(path)
    return f"{datetime.fromisoformat(value).astimezone(JST):%Y/%m/%d %H:%M:%S}" if value else None
