"""The warnings that P2PQuake sent while our socket was down. The socket itself never repeats one."""

import asyncio
import json
import logging
from collections.abc import Callable
from contextlib import suppress
from datetime import datetime, timedelta
from typing import NoReturn

from yarl import URL

from bot.jma.document import MAX_BYTES, TOO_LARGE
from bot.sources.http import FetchError, Refused
from bot.sources.push.frames import Garbled, flag, words
from bot.sources.push.link import in_our_words, session_for
from bot.sources.push.p2pquake_warning import EARLY_WARNING, issued_at, telegram_of
from bot.sources.push.waits import PushWaits

log = logging.getLogger(__name__)

MOST_ENTRIES = 100  # that it gives at once
# The history holds old warnings too. A cancellation stays news for as long as the warning's card is up.
_WARNING_LIFE, _CANCELLATION_LIFE = timedelta(minutes=10), timedelta(days=7)


class History:
    def __init__(
        self, url: str, forward: Callable[[bytes], None], clock: Callable[[], datetime], waits: PushWaits
    ) -> None:
        self._url = URL(url).update_query(codes=EARLY_WARNING, limit=MOST_ENTRIES)
        self._forward = forward
        self._clock = clock
        self._waits = waits
        self._reads_due = 0
        self._wanted = asyncio.Event()
        self._failures = 0

    def catch_up(self) -> None:
        """Call it once the socket is open. The history lags by a second or so, and so is read twice."""
        self._reads_due = 2
        self._wanted.set()

    async def run(self) -> NoReturn:
        while True:
            await self._wanted.wait()
            self._reads_due -= 1
            try:
                self._take(await self._fetch())
                self._failures = 0
            except FetchError as error:
                if not self._failures:
                    log.warning("p2pquake: cannot catch up from p2pquake.history_url: %s", error)
                self._reads_due = 0 if isinstance(error, Refused) else max(self._reads_due, 1)
                self._failures += 1
            if not self._reads_due:
                self._wanted.clear()
            await asyncio.sleep(max(self._waits.history_gap, self._waits.backoff(self._failures)))

    def _take(self, entries: list[object]) -> None:
        now = self._clock()
        for entry in reversed(entries[:MOST_ENTRIES]):  # it lists the newest first
            if isinstance(entry, dict) and words(entry, "code") == EARLY_WARNING:
                life = _CANCELLATION_LIFE if flag(entry, "cancelled") else _WARNING_LIFE
                if (issued := issued_at(entry)) and now - issued <= life:
                    try:
                        self._forward(telegram_of(entry))
                    except Garbled as error:
                        log.warning("p2pquake: skipped an entry of its history: %s", error)

    async def _fetch(self) -> list[object]:
        received = bytearray()
        with in_our_words(self._waits):
            async with session_for(self._url, self._waits) as session, session.get(self._url) as response:
                if response.status != 200:
                    kind = Refused if response.status in (400, 404, 405, 410) else FetchError
                    raise kind(f"the server answered HTTP {response.status}")
                async for chunk in response.content.iter_any():
                    received += chunk
                    if len(received) > MAX_BYTES:
                        raise Refused(TOO_LARGE)
        with suppress(ValueError, RecursionError):
            if isinstance(entries := json.loads(received), list):
                return entries
        raise FetchError("the answer is not a JSON list")
