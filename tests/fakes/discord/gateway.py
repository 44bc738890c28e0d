"""The gateway: hello, identify, shards, heartbeats and resuming."""

import json
from contextlib import suppress
from dataclasses import dataclass, field

from aiohttp import WSMsgType, web

from tests.fakes.discord.model import APPLICATION_ID, BOT

_PRIVILEGED_INTENTS = 1 << 1 | 1 << 8 | 1 << 15
_DISPATCH, _HEARTBEAT, _IDENTIFY, _RESUME, _RECONNECT, _INVALID_SESSION, _HELLO, _ACK = (
    0,
    1,
    2,
    6,
    7,
    9,
    10,
    11,
)


@dataclass
class _Session:
    shard: tuple
    socket: web.WebSocketResponse
    events: list = field(default_factory=list)

    def serves(self, guild):
        return (int(guild or 0) >> 22) % self.shard[1] == self.shard[0]

    async def dispatch(self, name, data):
        """Kept for a resume, whether or not the socket is up."""
        self.events.append({"op": _DISPATCH, "t": name, "s": len(self.events) + 1, "d": data})
        with suppress(ConnectionError):
            await self.socket.send_json(self.events[-1])


class Gateway:
    def __init__(self, fake):
        self.identifies = []  # the [shard, count] of each
        self.resumes = 0
        self.accepting = True  # False: new sockets get a 503
        self._fake = fake
        self._sessions = {}
        self._transports = {}

    def session_for(self, guild):
        """The newest session that hears this server (None: direct messages), if its socket is up."""
        live = [each for each in self._sessions.values() if each.socket in self._transports]
        return next((each for each in reversed(live) if each.serves(guild)), None)

    async def drop(self, code=None):
        """Cut every socket: with a close code, or else with no word at all."""
        sockets, self._transports = self._transports, {}
        for socket, transport in sockets.items():
            if code:
                await socket.close(code=code)
            else:
                transport.abort()

    async def ask_to_reconnect(self):
        for socket in list(self._transports):
            await socket.send_json({"op": _RECONNECT, "d": None})

    def forget_sessions(self):
        """The next resume is refused, and the client must identify again."""
        self._sessions.clear()

    async def handle(self, request):
        if not self.accepting:
            return web.Response(status=503)
        socket = web.WebSocketResponse(timeout=0.5)
        await socket.prepare(request)
        self._transports[socket] = request.transport
        try:
            with suppress(ConnectionError):
                await socket.send_json({"op": _HELLO, "d": {"heartbeat_interval": 41250}})
                async for frame in socket:
                    if frame.type == WSMsgType.TEXT:
                        await self._receive(socket, frame.data)
        finally:
            self._transports.pop(socket, None)
        return socket

    async def _receive(self, socket, text):
        frame = json.loads(text)
        op, data = frame["op"], frame.get("d")
        if len(text.encode()) > 4096:
            await self._turn_away(socket, 4002, "a gateway frame is over 4096 bytes")
        elif op == _HEARTBEAT:
            await socket.send_json({"op": _ACK})
        elif op in (_IDENTIFY, _RESUME) and not self._fake.accepts(data["token"]):
            await socket.close(code=4004)
        elif op == _IDENTIFY:
            await self._identify(socket, data)
        elif op == _RESUME:
            await self._resume(socket, data)

    async def _identify(self, socket, data):
        shard = tuple(data.get("shard", (0, 1)))
        if data["intents"] & _PRIVILEGED_INTENTS:
            return await self._turn_away(socket, 4014, "a privileged intent was asked for")
        if not 0 <= shard[0] < shard[1] or shard[1] < self._fake.shards:
            return await self._turn_away(socket, 4011, f"shard {shard} where {self._fake.shards} are needed")
        self.identifies.append(list(shard))
        session_id, session = self._fake.new_id(), _Session(shard, socket)
        guilds = [guild for guild in self._fake.roles if session.serves(guild)]
        ready = {
            "v": 10,
            "user": BOT,
            "guilds": [{"id": guild, "unavailable": True} for guild in guilds],
            "session_id": session_id,
            "resume_gateway_url": self._fake.gateway_url,
            "shard": shard,
            "application": {"id": APPLICATION_ID, "flags": 0},
        }
        if self._fake.minimal:
            del ready["shard"]
        await session.dispatch("READY", ready)
        for guild in guilds:
            await session.dispatch("GUILD_CREATE", self._fake.guild_json(guild))
        self._sessions[session_id] = session
        return None

    async def _resume(self, socket, data):
        session = self._sessions.get(data["session_id"])
        if session is None:
            await socket.send_json({"op": _INVALID_SESSION, "d": False})
            return
        session.socket = socket
        for event in session.events[data["seq"] or 0 :]:
            await socket.send_json(event)
        await session.dispatch("RESUMED", {})
        self.resumes += 1

    async def _turn_away(self, socket, code, violation):
        self._fake.violations.append(violation)
        await socket.close(code=code)
