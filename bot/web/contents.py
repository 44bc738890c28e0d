"""What each page lists. Every list has a fixed length, however many events and channels there are."""

from dataclasses import dataclass
from typing import NamedTuple

from bot.alerts.subscription import Language
from bot.jma import Status
from bot.pipeline import Pipeline
from bot.render.standing import Entry, warnings_in
from bot.store import web_queries
from bot.store.web_queries import Arrived, Delivery, Section, Unread
from bot.web.reader import Reader, Shown

_EVENTS = {Section.QUAKES: 8, Section.OTHERS: 4, Section.ROUTINE: 12}
_UNREAD = 20
_TELEGRAMS = 100


class _Room(NamedTuple):
    cards: int
    actions: int  # of each card
    failures: int


_IN_LIST, _ON_OWN_PAGE, _FOR_ONE_CHANNEL = _Room(3, 12, 3), _Room(20, 60, 50), _Room(10, 300, 0)


class Thread(NamedTuple):
    """One card, and what followed it."""

    actions: list[Delivery]
    cut: bool


class Told(NamedTuple):
    channels: int
    failures: list[Delivery]
    threads: list[Thread]
    more: bool


class Listing(NamedTuple):
    section: Section
    events: list[tuple[Shown, Told]]
    more: bool


@dataclass(frozen=True)
class Contents:
    reader: Reader
    pipeline: Pipeline
    language: Language

    async def listing(self, section: Section, page: int) -> Listing:
        most = _EVENTS[section]
        keys = await self.reader.ask(self.pipeline, web_queries.recent_events, section, page * most, most + 1)
        found = [await self.shown(key, section) for key in keys[:most]]
        events = [(shown, await self._told(shown.key, _IN_LIST, 0, "")) for shown in found if shown]
        return Listing(section, events, len(keys) > most)

    def standing(self) -> list[Entry]:
        now = self.pipeline.clock()
        return warnings_in(self.pipeline.archive.situations.of(Status.NORMAL).at(now), (), self.language, now)

    async def shown(self, key: str, section: Section) -> Shown | None:
        return await self.reader.show(self.pipeline, key, section, self.language)

    async def told(self, key: str, page: int, channel: str) -> Told:
        return await self._told(key, _FOR_ONE_CHANNEL if channel else _ON_OWN_PAGE, page, channel)

    async def telegrams(self, key: str) -> list[Arrived]:
        return await self.reader.ask(self.pipeline, web_queries.arrivals, key, _TELEGRAMS)

    async def unread(self) -> list[Unread]:
        return await self.reader.ask(self.pipeline, web_queries.unread, _UNREAD)

    async def _told(self, key: str, room: _Room, page: int, channel: str) -> Told:
        ask, pipeline = self.reader.ask, self.pipeline
        if not (channels := await ask(pipeline, web_queries.channel_count, key)):
            return Told(0, [], [], False)
        cards = await ask(pipeline, web_queries.card_ids, key, page * room.cards, room.cards + 1, channel)
        found = [
            await ask(pipeline, web_queries.deliveries, card, room.actions + 1)
            for card in cards[: room.cards]
        ]
        threads = [
            Thread(actions[: room.actions], len(actions) > room.actions) for actions in found if actions
        ]
        failures = await ask(pipeline, web_queries.undelivered, key, room.failures)
        return Told(channels, failures, threads, len(cards) > room.cards)
