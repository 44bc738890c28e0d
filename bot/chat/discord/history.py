"""Recognising an earlier try in a channel's history, by the key that each message carries."""

from datetime import datetime, timedelta
from functools import partial
from itertools import count

from discord.utils import time_snowflake

from bot.chat.discord.errand import CHANNEL, MESSAGES, Errand
from bot.chat.discord.errors import Refusal
from bot.chat.discord.payload import Json, key_url, page_mark
from bot.chat.discord.receipt import receipt
from bot.delivery.platform import Receipt

_CLOCK_SKEW = timedelta(minutes=1)
_BATCH = 100
_MOST_BATCHES = 20  # a try lies just after `since`, and a busy channel must not hold up its own alert


class Search:
    def __init__(self, errand: Errand, bot_id: str, key: str, since: datetime) -> None:
        self._errand = errand
        self._bot_id = bot_id
        self._key = key
        self._after = max(0, time_snowflake(since - _CLOCK_SKEW))

    async def in_chat(self, channel: str) -> Receipt | None:
        ours: list[Json] = []
        after = self._after
        for _ in range(_MOST_BATCHES):
            try:
                batch = await self._errand("GET", MESSAGES, channel, params={"after": after, "limit": _BATCH})
            except Refusal:
                return None
            ours += [message for message in batch if message["author"]["id"] == self._bot_id]
            if ids := self._recognise(ours):
                return receipt(channel, ids[0], ids[1:])
            if len(batch) < _BATCH:
                break
            after = max(int(message["id"]) for message in batch)
        return None

    async def in_forum(self, forum: str, guild: str) -> Receipt | None:
        for listing in (
            partial(self._errand, "GET", "/guilds/{guild_id}/threads/active", guild_id=guild),
            partial(self._errand, "GET", CHANNEL + "/threads/archived/public", forum),
        ):
            try:
                listed = await listing()
            except Refusal:
                continue
            for thread in sorted(listed["threads"], key=lambda thread: -int(thread["id"])):
                is_ours = (thread["parent_id"], thread["owner_id"]) == (forum, self._bot_id)
                if (
                    is_ours
                    and int(thread["id"]) > self._after
                    and (found := await self.in_chat(thread["id"]))
                ):
                    return found
        return None

    def _recognise(self, messages: list[Json]) -> list[str]:
        """The ids of the letter's messages. Bare text counts only when its last page is there too."""
        for message in messages:
            if any(embed.get("url") == key_url(self._key) for embed in message.get("embeds", [])):
                return [message["id"]]

        def page(number: int, *, last: bool) -> str | None:
            mark = page_mark(self._key, number, last=last)
            return next((message["id"] for message in messages if mark in message["content"]), None)

        ids: list[str] = []
        for number in count():
            if found := page(number, last=True):
                return [*ids, found]
            if not (found := page(number, last=False)):
                break
            ids.append(found)
        return []
