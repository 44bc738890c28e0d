"""Maps, each drawn once, one at a time, off the event loop."""

import asyncio
import logging
from collections.abc import Collection
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

from cachetools import LRUCache

from bot.alerts.event import Event
from bot.alerts.subscription import Language
from bot.jma import Telegram
from bot.render.maps import draw_map, map_key, subject_of
from bot.render.message import Picture

log = logging.getLogger(__name__)

_KEPT = 24
_NOT_CHOSEN = "no map could be chosen for event %s"


class Wish(NamedTuple):
    """The map that a card should show, as what is needed to draw it."""

    key: str
    event: Event
    subject: Telegram
    language: Language


class Gallery:
    """A cache of drawn maps, with the thread that draws them."""

    def __init__(self) -> None:
        self._thread = ThreadPoolExecutor(1, thread_name_prefix="maps")
        self._drawn: LRUCache[str, asyncio.Future[Picture | None]] = LRUCache(_KEPT)
        # Apart from the cache, or a long queue would push each map out before it was finished.
        self._queued: dict[str, asyncio.Future[Picture | None]] = {}

    def has_map(self, event: Event, slots: Collection[str]) -> bool:
        """Far quicker than `wish`, whose key takes in every station, so a post can afford to ask."""
        try:
            return subject_of(event, slots) is not None
        except Exception:
            log.exception(_NOT_CHOSEN, event.id)
            return False

    def wish(self, event: Event, slots: Collection[str], language: Language) -> Wish | None:
        """The map that belongs on this card, if any."""
        try:
            subject = subject_of(event, slots)
            return Wish(map_key(event, subject, language), event, subject, language) if subject else None
        except Exception:
            log.exception(_NOT_CHOSEN, event.id)
            return None

    def ready(self, wish: Wish) -> Picture | None:
        return self._drawn[wish.key].result() if wish.key in self._drawn else None

    def draw(self, wish: Wish) -> asyncio.Future[Picture | None]:
        """Its result is None if drawing fails. It is shared, so wait for it under a shield."""

        def finished(drawing: asyncio.Future[Picture | None]) -> None:
            del self._queued[wish.key]
            if not drawing.cancelled():
                self._drawn[wish.key] = drawing

        if wish.key in self._drawn:
            return self._drawn[wish.key]
        if wish.key not in self._queued:
            self._queued[wish.key] = asyncio.wrap_future(self._thread.submit(_draw, wish))
            self._queued[wish.key].add_done_callback(finished)
        return self._queued[wish.key]

    def close(self) -> None:
        self._thread.shutdown(wait=False, cancel_futures=True)


def _draw(wish: Wish) -> Picture | None:
    try:
        return draw_map(wish.event, wish.subject, wish.language)
    except Exception:
        log.exception("the map of %s, event %s, could not be drawn", wish.subject.type, wish.event.id)
        return None
