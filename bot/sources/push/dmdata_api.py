"""DMDATA's HTTP API: the only place that the key is sent to."""

import base64
import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from yarl import URL

from bot.sources.http import FetchError, Refused
from bot.sources.push.dmdata_faults import http_fault
from bot.sources.push.frames import Frame, Garbled, part, read_frame, words
from bot.sources.push.link import in_our_words, session_for
from bot.sources.push.waits import PushWaits

MAX_REPLY_BYTES = 100_000
SOCKET_ID = re.compile(r"[0-9A-Za-z_-]{1,64}")  # it goes into a path

_NOT_DMDATA = "the answer is not one that DMDATA gives. Check dmdata.api_url"


@dataclass(frozen=True)
class Ticket:
    """The id and address of a WebSocket that DMDATA has just granted."""

    socket_id: str
    url: URL = field(repr=False)


class DmdataApi:
    def __init__(self, api_key: str, api_url: str, waits: PushWaits) -> None:
        self._headers = {"Authorization": "Basic " + base64.b64encode(f"{api_key}:".encode()).decode()}
        self._url = URL(api_url)
        self._waits = waits

    async def start_socket(self, classifications: Sequence[str]) -> Ticket:
        wish = {"classifications": list(classifications), "test": "including", "appName": "yurebot"}
        status, reply = await self._call("POST", self._url / "socket", wish)
        if status != 200:
            raise http_fault(status)
        return read_ticket(reply, self._url)

    async def close_socket(self, socket_id: str) -> bool:
        """False if it was gone already."""
        status, _ = await self._call("DELETE", self._url / "socket" / socket_id)
        if status == 403:
            raise FetchError(
                "DMDATA has no connection free, and the key may not close the one that yurebot lost. "
                "Give it the scope socket.close in DMDATA's control panel"
            )
        if status not in (200, 204, 404):
            raise http_fault(status)
        return status != 404

    async def check(self) -> str:
        status, reply = await self._call("GET", (self._url / "telegram").with_query(limit=1))
        if status not in (200, 402, 403):
            raise http_fault(status)
        if reply.get("status") not in ("ok", "error"):
            raise FetchError(_NOT_DMDATA)
        if status == 200:
            return "DMDATA accepts the key"
        # A key that is good for the socket need not be good for the list.
        doubt = "contract" if status == 402 else "scopes and allowed IP addresses"
        return f"DMDATA knows the key but lists no telegrams for it, so its {doubt} could not be checked"

    async def _call(self, method: str, url: URL, body: Frame | None = None) -> tuple[int, Frame]:
        received = bytearray()
        with in_our_words(self._waits):
            async with (
                session_for(url, self._waits) as session,
                session.request(method, url, json=body, headers=self._headers) as response,
            ):
                async for chunk in response.content.iter_any():
                    received += chunk
                    if len(received) > MAX_REPLY_BYTES:
                        break
        try:
            return response.status, read_frame(bytes(received))
        except Garbled:
            return response.status, {}


def read_ticket(reply: Frame, api_url: URL) -> Ticket:
    websocket = part(reply, "websocket")
    socket_id = words(websocket, "id")
    try:
        url = URL(str(websocket.get("url")))
    except ValueError:
        raise FetchError(_NOT_DMDATA) from None
    if url.scheme not in ("ws", "wss") or not url.host or not SOCKET_ID.fullmatch(socket_id):
        raise FetchError(_NOT_DMDATA)
    if api_url.scheme == "https" and url.scheme == "ws":
        raise Refused("DMDATA named a socket without TLS, which is never followed. Check dmdata.api_url")
    return Ticket(socket_id, url)


async def check_dmdata(api_key: str, api_url: str) -> str:
    """Says what is known of the key, or raises FetchError. It only reads, and takes no connection."""
    return await DmdataApi(api_key, api_url, PushWaits()).check()
