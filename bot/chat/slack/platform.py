"""Posts, edits and finds messages on Slack."""

import logging
import time
from datetime import datetime
from typing import Any

import aiohttp
from slack_sdk.web.async_slack_response import AsyncSlackResponse

from bot.chat.slack import checks
from bot.chat.slack.api import TIER_3, Api
from bot.chat.slack.edits import Edit
from bot.chat.slack.errors import ROTATING, Refused, is_rotating, message_error
from bot.chat.slack.payload import ROOM, Json, carries_key, request_body, thread_of, without_refused_extra
from bot.chat.slack.people import Directory
from bot.chat.slack.pictures import Pictures
from bot.delivery.pace import Pace, Window
from bot.delivery.platform import (
    CardGone,
    Finding,
    Letter,
    Passing,
    RateLimited,
    Receipt,
)

log = logging.getLogger(__name__)

_CLOCK_SKEW = 600  # seconds by which our clock may be ahead of Slack's
_LONGEST_WAIT_TO_READ = 1.0
_PAGE_SIZE = 200
_MOST_PAGES = 10  # past this, a duplicate is better than a longer wait


class SlackPlatform:
    """Construct it inside a running event loop."""

    name = "slack"
    room = ROOM

    def __init__(self, bot_token: str, api_url: str, *, trace: aiohttp.TraceConfig | None = None) -> None:
        if is_rotating(bot_token):
            log.warning(ROTATING)
        self._api = Api(bot_token, api_url, trace)
        self._pictures = Pictures(self._api)
        self._last_limited = ("", 0.0)  # a channel, and until when
        self.client = self._api.client
        directory = Directory(self._api)
        self.people, self.names = directory.people, directory.names
        self.pace = Pace(
            posts=Window(300, 60, reserved=60), edits=Window(TIER_3, 60, reserved=10), per_channel=(3, 3)
        )

    async def post(self, letter: Letter) -> Receipt:
        body = request_body(letter)
        try:
            answer = await self._post_or_mend(body)
        except Refused as refused:
            raise message_error(
                refused, letter.channel, plain=letter.plain, threaded="thread_ts" in body, edit=False
            ) from None
        if not answer.get("ts"):
            raise Passing("Slack's answer did not say where the message went")
        return _receipt(
            answer.get("channel", letter.channel), answer.get("message", {}) | {"ts": answer["ts"]}
        )

    async def edit(self, letter: Letter) -> Receipt:
        card = letter.card
        if card is None:
            raise CardGone("There is no card to edit")
        await Edit(self._api, self.pace.edits, letter, card).make(self._pictures)
        return card

    async def find(self, letter: Letter, since: datetime) -> Receipt | None:
        channel = letter.card["channel"] if letter.card else letter.channel
        oldest = f"{since.timestamp() - _CLOCK_SKEW:.6f}"
        found = None
        if letter.card:
            thread = thread_of(letter.card)
            found = await self._search("conversations.replies", letter.key, channel, oldest=oldest, ts=thread)
        # A letter with a card may also be in the channel: it pinged everyone, or the card was deleted.
        return found or await self._search("conversations.history", letter.key, channel, oldest=oldest)

    async def check(self, channels: list[str]) -> list[Finding]:
        return await checks.check(self._api, channels)

    async def check_commands(self, app_token: str) -> list[Finding]:
        return await checks.check_commands(self._api, app_token)

    async def close(self) -> None:
        await self._pictures.close()
        await self._api.close()

    async def _post_or_mend(self, body: Json) -> AsyncSlackResponse:
        try:
            return await self._post(body)
        except Refused as refused:
            simpler = without_refused_extra(body, refused.code)
            if refused.code == "not_in_channel":
                await self._join(body["channel"])
            elif simpler == body:
                raise
        async with self.pace.channel(body["channel"]).request(), self.pace.posts.request():
            return await self._post(simpler)

    async def _join(self, channel: str) -> None:
        try:
            await self._api.call("conversations.join", channel=channel)
        except Refused:
            raise Refused("not_in_channel") from None

    async def _post(self, body: Json) -> AsyncSlackResponse:
        try:
            return await self._api.send("chat.postMessage", body)
        except RateLimited as limited:
            self._hold_posts(body["channel"], limited.seconds)
            raise

    def _hold_posts(self, channel: str, seconds: float) -> None:
        """A 429 does not say which limit was met. Two channels at once mean the workspace's."""
        self.pace.channel(channel).hold(seconds)
        other, until = self._last_limited
        now = time.monotonic()
        if other != channel and now < until:
            self.pace.posts.hold(min(seconds, until - now))
        self._last_limited = (channel, now + seconds)

    async def _search(self, method: str, key: str, channel: str, **params: Any) -> Receipt | None:
        params |= {"channel": channel, "include_all_metadata": True, "limit": _PAGE_SIZE}
        for _ in range(_MOST_PAGES):
            # Waiting here would hold up the channel's other events too.
            if (delay := self._api.delay(method)) > _LONGEST_WAIT_TO_READ:
                raise RateLimited(delay)
            try:
                page = await self._api.call(method, "GET", **params)
            except Refused:
                return None
            messages: list[Json] = page.get("messages", [])
            for message in messages:
                if carries_key(message, key):
                    return _receipt(channel, message)
            params["cursor"] = (page.get("response_metadata") or {}).get("next_cursor")
            if not params["cursor"]:
                break
        return None


def _receipt(channel: str, message: Json) -> Receipt:
    receipt = {"channel": channel, "ts": message["ts"]}
    if message.get("thread_ts", message["ts"]) != message["ts"]:
        receipt["thread_ts"] = message["thread_ts"]
    return receipt
