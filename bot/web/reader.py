"""The page's way into the store. It has its own thread and caches, so delivery's stay as they are."""

import asyncio
import logging
import zlib
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import Concatenate, NamedTuple

from cachetools import LRUCache
from sqlalchemy import Connection

from bot.alerts.context import context_of, event_context, revised
from bot.alerts.event import Event
from bot.alerts.planning import CARD_LIFE
from bot.alerts.subscription import Language
from bot.delivery.gallery import Gallery, Wish
from bot.jma import OtherSubject, Status, Unreadable, read_telegram
from bot.pipeline import Pipeline
from bot.render import Audience, Message
from bot.render.message import Picture
from bot.store import web_queries
from bot.store.archive import packed_telegram, unpack
from bot.store.database import Arguments, Result
from bot.store.errors import StoreError
from bot.store.web_queries import Section

log = logging.getLogger(__name__)

_PATIENCE = 5.0
_CARDS_KEPT = 48


class Shown(NamedTuple):
    key: str
    section: Section
    event_id: str
    drill: bool
    pages: Sequence[Message]
    wish: Wish | None


class Reader:
    def __init__(self) -> None:
        self._thread = ThreadPoolExecutor(1, thread_name_prefix="page")
        self._gallery = Gallery()
        self._shown: LRUCache[object, Shown | None] = LRUCache(_CARDS_KEPT)
        self._asking, self._showing, self._drawing = asyncio.Lock(), asyncio.Lock(), asyncio.Lock()

    def close(self) -> None:
        self._thread.shutdown(wait=False, cancel_futures=True)
        self._gallery.close()

    async def ask(
        self,
        pipeline: Pipeline,
        query: Callable[Concatenate[Connection, Arguments], Result],
        *arguments: Arguments.args,
        **keywords: Arguments.kwargs,
    ) -> Result:
        """However many people are looking, an alert waits behind one query at most."""
        try:
            async with self._asking, asyncio.timeout(_PATIENCE):
                return await pipeline.database.run(query, *arguments, **keywords)
        except TimeoutError:
            raise StoreError("the database does not answer") from None

    async def show(self, pipeline: Pipeline, key: str, section: Section, language: Language) -> Shown | None:
        """The event's card as a channel that follows all Japan would have it."""
        async with self._showing:
            numbers = await self.ask(pipeline, web_queries.standing, key)
            if not numbers:
                return None
            situation = pipeline.archive.situations.of(Status(key.partition("/")[0]))
            summary = situation.events.get(key)
            context = event_context(situation, summary) if summary else None
            content = key, section, numbers, language, pipeline.renderer, context
            if content not in self._shown:
                packed = [await self.ask(pipeline, packed_telegram, number) for number in numbers]
                self._shown[content] = await asyncio.wrap_future(
                    self._thread.submit(_show, pipeline, key, section, language, packed)
                )
            return self._shown[content]

    async def picture(self, pipeline: Pipeline, wish: Wish) -> Picture | None:
        if pipeline.gallery and (drawn := pipeline.gallery.ready(wish)):
            return drawn
        async with self._drawing:
            return await asyncio.shield(self._gallery.draw(wish))

    async def unread_bytes(self, pipeline: Pipeline, identity: str) -> bytes | None:
        packed = await self.ask(pipeline, web_queries.packed_unread, identity)
        return await asyncio.wrap_future(self._thread.submit(unpack, packed)) if packed else None


def _show(
    pipeline: Pipeline, key: str, section: Section, language: Language, packed: Sequence[bytes | None]
) -> Shown | None:
    telegrams = []
    for stored in filter(None, packed):
        try:
            telegrams.append(read_telegram(unpack(stored)))
        except (Unreadable, OtherSubject, zlib.error) as error:
            log.debug("a stored telegram is left off the page: %s", error)
    event = Event(key, telegrams)
    own = {slot: t for slot, t in event.newest.items() if web_queries.section_of(slot) is section}
    if not own:
        return None
    latest = max(telegram.issued_at for telegram in own.values())
    slots = [
        slot
        for slot, telegram in own.items()
        if section is Section.QUAKES
        or telegram.issued_at == latest
        or (not telegram.cancelled and latest - telegram.issued_at < CARD_LIFE)
    ]
    situation = pipeline.archive.situations.of(event.telegrams[-1].status)
    context, event = context_of(situation, event, (), on_card=True), revised(situation, event)
    pages = pipeline.renderer.card(event, Audience(language), slots, context=context).pages
    wish = pipeline.gallery.wish(event, slots, language) if pipeline.gallery else None
    return Shown(key, section, event.id, event.telegrams[-1].drill, pages, wish)
