"""Who is in a Slack channel, and what they are called."""

import asyncio
import time
from collections.abc import AsyncIterator, Collection
from contextlib import suppress
from typing import Any

from cachetools import TTLCache

from bot.alerts.checkin import Person
from bot.chat.slack.api import Api
from bot.chat.slack.errors import Refused
from bot.chat.slack.payload import Json
from bot.checkin.people import People, Unlisted
from bot.delivery.platform import DeliveryError, RateLimited

_PAGE_SIZE = 200
_USERS_PAGE_SIZE = 500  # users.list allows 20 requests a minute
_MOST_PAGES = 50
_ONE_BY_ONE = 25  # for more, the workspace's whole list is the cheaper way
_AT_ONCE = 5
_KEPT_SECONDS = 600
_LONGEST_WAIT = 5.0
_SLACKBOT = "USLACKBOT"  # it is not marked as a bot


class Directory:
    def __init__(self, api: Api) -> None:
        self._api = api
        self._users: TTLCache[str, Person | None] = TTLCache(30_000, _KEPT_SECONDS)  # None: not a person
        self._listed_at = -float(_KEPT_SECONDS)
        self._looking = asyncio.Lock()

    async def people(self, channel: str) -> People:
        try:
            pages = self._pages("conversations.members", channel=channel, limit=_PAGE_SIZE)
            members = list(dict.fromkeys([user async for page in pages for user in page]))
        except Refused as refused:
            if refused.code == "missing_scope":
                raise Unlisted("scope", refused.needed_scope or "channels:read, groups:read") from None
            raise Unlisted("failure", refused.code) from None
        except DeliveryError as error:
            raise Unlisted("failure", str(error)) from None
        lacking = await self._learn(members)
        unchecked = [user for user in members if user not in self._users and user != _SLACKBOT]
        return People(list(filter(None, map(self._users.get, members))), unchecked, lacking)

    async def names(self, users: Collection[str]) -> list[Person]:
        await self._learn(users)
        return list(filter(None, map(self._users.get, users)))

    async def _learn(self, users: Collection[str]) -> str:
        """Returns the scope that it lacked, if any."""
        async with self._looking:
            unknown = [user for user in users if user not in self._users]
            many = len(unknown) > _ONE_BY_ONE or self._api.delay("users.info", spare=len(unknown) + _AT_ONCE)
            if unknown and many and time.monotonic() - self._listed_at > _KEPT_SECONDS:
                with suppress(Refused, DeliveryError, Unlisted):
                    async for page in self._pages("users.list", limit=_USERS_PAGE_SIZE):
                        self._users.update({user["id"]: _person(user) for user in page})
                        self._listed_at = time.monotonic()
            # The list lacks those from other workspaces.
            unknown = [user for user in unknown if user not in self._users]
            for start in range(0, len(unknown), _AT_ONCE):
                if self._api.delay("users.info", spare=_AT_ONCE):
                    break
                failures = await asyncio.gather(*map(self._ask, unknown[start : start + _AT_ONCE]))
                if any(isinstance(each, Refused) and each.code == "missing_scope" for each in failures):
                    return "users:read"
                if any(isinstance(each, DeliveryError) for each in failures):
                    break
        return ""

    async def _ask(self, user: str) -> Exception | None:
        try:
            self._users[user] = _person((await self._api.call("users.info", "GET", user=user))["user"])
        except (Refused, DeliveryError) as error:
            return error
        return None

    async def _pages(self, method: str, **params: Any) -> AsyncIterator[list[Any]]:
        for _ in range(_MOST_PAGES):
            if (delay := self._api.delay(method)) > _LONGEST_WAIT:
                raise RateLimited(round(delay))
            try:
                page = await self._api.call(method, "GET", **params)
            except RateLimited:
                continue
            yield page.get("members", [])
            params["cursor"] = (page.get("response_metadata") or {}).get("next_cursor")
            if not params["cursor"]:
                return
        raise Unlisted("size")


def _person(user: Json) -> Person | None:
    if user.get("is_bot") or user.get("deleted") or user["id"] == _SLACKBOT:
        return None
    profile = user.get("profile") or {}
    name = (
        profile.get("display_name") or profile.get("real_name") or user.get("real_name") or user.get("name")
    )
    return Person(user["id"], name or user["id"])
