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


class Wish(NamedTuple):
    key: str
    event: Event
    subject: Telegram
    language: Language


class Gallery:
    def __init__(self) -> None:
        self._thread = ThreadPoolExecutor(1, thread_name_prefix="maps")
        self._drawings: LRUCache[str, asyncio.Future[Picture | None]] = LRUCache(_KEPT)

    def wish(self, event: Event, slots: Collection[str], language: Language) -> Wish | None:
        """The map that belongs on this card, if any."""
        try:
            subject = subject_of(event, slots)
            return Wish(map_key(event, subject, language), event, subject, language) if subject else None
        except Exception:
            log.exception("no map could be chosen for event %s", event.id)
            return None

    def ready(self, wish: Wish) -> Picture | None:
        drawing = self._drawings.get(wish.key)
        return drawing.result() if drawing and drawing.done() else None

    def draw(self, wish: Wish) -> asyncio.Future[Picture | None]:
        """Its result is None if drawing fails. It is shared, so wait for it under a shield."""
        if wish.key not in self._drawings:
            self._drawings[wish.key] = asyncio.wrap_future(self._thread.submit(_draw, wish))
        return self._drawings[wish.key]

    def close(self) -> None:
        self._thread.shutdown(wait=False, cancel_futures=True)


def _draw(wish: Wish) -> Picture | None:
    try:
        return draw_map(wish.event, wish.subject, wish.language)
    except Exception:
        log.exception("the map of %s, event %s, could not be drawn", wish.subject.type, wish.event.id)
        return None
