"""Replaces the handles that presses carry with the names that people go by, after the answers are safe."""

import asyncio
from contextlib import suppress
from typing import Protocol

from cachetools import TTLCache

from bot.alerts.checkin import Checkin, Person
from bot.checkin.people import NamesPeople
from bot.checkin.wording import as_name
from bot.store import checkins
from bot.store.database import Database
from bot.store.errors import StoreError

_KEPT_SECONDS = 3600
_GATHERING_SECONDS = 0.2
_AGAIN_SECONDS, _MOST_TRIES = 5.0, 24  # a rate limit may be in the way for a minute


class _Touch(Protocol):
    def __call__(self, checkin: Checkin, *, urgent: bool) -> None: ...


class Names:
    def __init__(self, platform: NamesPeople, database: Database, touch: _Touch) -> None:
        self._platform, self._database, self._touch = platform, database, touch
        self._known: TTLCache[str, str] = TTLCache(20_000, _KEPT_SECONDS)
        self._wanted: dict[tuple[Checkin, str], bool] = {}  # with whether the message names them
        self._stirred = asyncio.Event()

    def known(self, user: str) -> str | None:
        return self._known.get(user)

    def look_up(self, checkin: Checkin, user: str, *, urgent: bool) -> None:
        self._wanted[checkin, user] = urgent
        self._stirred.set()

    async def run(self) -> None:
        fruitless = 0
        while True:
            with suppress(TimeoutError):
                async with asyncio.timeout(_AGAIN_SECONDS if self._wanted else None):
                    await self._stirred.wait()
                    await asyncio.sleep(_AGAIN_SECONDS if fruitless else _GATHERING_SECONDS)
            self._stirred.clear()
            fruitless = 0 if await self._learn() else fruitless + 1
            if fruitless >= _MOST_TRIES:  # the handles will do
                self._wanted.clear()

    async def _learn(self) -> bool:
        first = sorted(self._wanted, key=lambda key: not self._wanted[key])
        for person in await self._platform.names(dict.fromkeys(user for _, user in first)):
            self._known[person.id] = as_name(person.name) or person.id
        named = {key: Person(key[1], name) for key in self._wanted if (name := self.known(key[1]))}
        if not named:
            return False
        try:
            await self._database.run(checkins.rename, [(key[0].id, person) for key, person in named.items()])
        except StoreError:
            return False
        for key in named:
            self._touch(key[0], urgent=self._wanted.pop(key))
        return True
