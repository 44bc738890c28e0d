"""The ids of the sockets that this database's bot opened: the only ones that it may close."""

import asyncio
from contextlib import suppress

from bot.sources.inbox import Inbox
from bot.sources.push.dmdata_api import SOCKET_ID, DmdataApi
from bot.sources.push.waits import PushWaits

MEMORY = "dmdata.sockets"
MAX_IDS = 8


class OwnSockets:
    """They are saved in the background, because connecting must not depend on the store."""

    def __init__(self, api: DmdataApi, inbox: Inbox, waits: PushWaits) -> None:
        self._api = api
        self._inbox = inbox
        self._waits = waits
        self._ids: list[str] = []  # oldest first
        self._recalled = False
        self._changed = asyncio.Event()

    def add(self, socket_id: str) -> None:
        self._ids = [*self._ids, socket_id][-MAX_IDS:]
        self._changed.set()

    async def free(self) -> bool:
        """Call this only while not connected. True if a connection came free."""
        with suppress(Exception):  # the ids of this run are still worth trying
            async with asyncio.timeout(self._waits.closing):
                await self._recall()
        freed = False
        for socket_id in self._ids[::-1]:
            freed |= await self._api.close_socket(socket_id)
            self._ids = [other for other in self._ids if other != socket_id]
            self._changed.set()
        return freed

    async def keep_saved(self) -> None:
        while True:
            await self._changed.wait()
            self._changed.clear()
            try:
                await self._recall()
                await self._inbox.remember(MEMORY, " ".join(self._ids))
            except Exception:  # the feed reports a store that is away
                self._changed.set()
                await asyncio.sleep(self._waits.store_retry)

    async def _recall(self) -> None:
        if not self._recalled:
            stored = filter(SOCKET_ID.fullmatch, (await self._inbox.recall(MEMORY) or "").split())
            self._ids = list(dict.fromkeys([*stored, *self._ids]))[-MAX_IDS:]
            self._recalled = True
