"""The handover of a push source, which has no end to what it may bring while the store is away."""

import itertools
import logging
from collections.abc import Callable

from bot.sources.handover import Handover
from bot.sources.inbox import Arrival, Inbox, Timing
from bot.sources.push.waits import PushWaits

log = logging.getLogger(__name__)

MAX_KEPT = 1000
MAX_KEPT_BYTES = 32_000_000


class Forwarder(Handover[int]):
    """A push source's queue of telegrams to be stored, of limited length."""

    def __init__(self, source: str, inbox: Inbox, waits: PushWaits, tried: Callable[[], None]) -> None:
        super().__init__(source, inbox, lambda _: waits.store_retry, tried=tried)
        self._order = itertools.count()
        self._overflowed = False

    def forward(self, raw: bytes, timing: Timing = Timing.LIVE) -> None:
        """Returns at once, so that reading the socket never waits for the store."""
        self._overflowed &= bool(self.waiting)
        self.offer({next(self._order): Arrival(self._source, raw, timing)})
        size = sum(len(arrival.raw) for arrival in self.waiting.values())
        while len(self.waiting) > MAX_KEPT or size > MAX_KEPT_BYTES:
            if not self._overflowed:
                log.warning("%s: too many telegrams wait to be stored; the oldest are dropped", self._source)
            self._overflowed = True
            size -= len(self.waiting.pop(next(iter(self.waiting))).raw)
