"""DMDATA.JP, which pushes JMA's XML unchanged."""

from collections.abc import Sequence
from typing import NoReturn

from bot.health import Pulse
from bot.sources.clock import Clock
from bot.sources.inbox import Inbox
from bot.sources.push.dmdata_api import DmdataApi
from bot.sources.push.dmdata_body import telegram_in
from bot.sources.push.dmdata_faults import Full, socket_fault
from bot.sources.push.dmdata_sockets import OwnSockets
from bot.sources.push.frames import Frame, flag, read_frame
from bot.sources.push.link import Closed, Socket, listen, open_socket
from bot.sources.push.source import PushSource
from bot.sources.push.waits import PushWaits

PROTOCOL = "dmdata.v2"


class DmdataSource(PushSource):
    name = "dmdata"

    def __init__(
        self,
        api_key: str,
        api_url: str,
        classifications: Sequence[str],
        inbox: Inbox,
        pulse: Pulse,
        *,
        waits: PushWaits | None = None,
        clock: Clock | None = None,
    ) -> None:
        super().__init__(inbox, pulse, waits, clock)
        self._classifications = classifications
        self._api = DmdataApi(api_key, api_url, self._waits)
        self._own = OwnSockets(self._api, inbox, self._waits)
        self._shortfall: str | None = None

    async def run(self) -> None:
        self._tasks.start(self._own.keep_saved())
        await super().run()

    async def _follow(self) -> NoReturn:
        try:
            await self._connect()
        except Full:
            # A connection that died without closing holds its place until DMDATA's ping times out.
            if not await self._own.free():
                raise
        await self._connect()

    async def _connect(self) -> NoReturn:
        ticket = await self._api.start_socket(self._classifications)
        self._own.add(ticket.socket_id)
        try:
            async with open_socket(ticket.url, self._waits, [PROTOCOL], self._clock) as socket:
                while True:
                    data = await listen(socket, lambda: socket.send_json({"type": "ping"}), self._waits)
                    if data is not None:
                        with self._skipping_garbage():
                            await self._handle(read_frame(data), socket)
        except Closed as closed:
            if closed.code and closed.code >= 4000:
                raise socket_fault(closed.code) from None
            raise

    async def _handle(self, frame: Frame, socket: Socket) -> None:
        match frame.get("type"):
            case "data":
                if raw := telegram_in(frame):
                    self._forwarder.forward(raw)
            case "ping":
                await socket.send_json({"type": "pong", "pingId": frame.get("pingId")})
            case "start":
                self._shortfall = self._not_granted(frame.get("classifications"))
            case "error":
                fault = socket_fault(code if isinstance(code := frame.get("code"), int) else 0)
                if flag(frame, "close"):
                    raise fault
                self._note(str(fault))
                return
        self._note(self._shortfall)

    def _not_granted(self, granted: object) -> str | None:
        """A socket that lacks a classification would look healthy, and never bring its warnings."""
        missing = [
            name for name in self._classifications if isinstance(granted, list) and name not in granted
        ]
        if not missing:
            return None
        return (
            f"DMDATA does not send {', '.join(missing)}. Add it to the contract and the key's scopes, "
            "or take it out of dmdata.classifications; then restart yurebot"
        )
