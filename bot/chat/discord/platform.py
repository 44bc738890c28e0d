"""Discord as a `Platform`: which message goes where, and what each failure means."""

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from dataclasses import replace
from datetime import datetime

import aiohttp

from bot.chat.discord import errors, payload
from bot.chat.discord.channels import Channels, Lack
from bot.chat.discord.checks import check_channel, invite_link
from bot.chat.discord.errand import MESSAGE, Errand
from bot.chat.discord.errors import Code, Refusal, RouteLimited
from bot.chat.discord.history import Search
from bot.chat.discord.permissions import PermissionReader
from bot.chat.discord.rest import Rest
from bot.chat.discord.writer import Writer
from bot.delivery.pace import Pace, Window
from bot.delivery.platform import (
    CardGone,
    ChannelUnusable,
    DeliveryError,
    Finding,
    Letter,
    Passing,
    PictureRefused,
    RateLimited,
    Receipt,
    ThreadUnusable,
)

_THREADS_REMEMBERED = 10_000
# A longer limit on a thread is not waited out, since that would hold up the channel's warnings too.
_LONGEST_THREAD_WAIT = 10.0


class DiscordPlatform:
    name = "discord"
    room = payload.ROOM

    def __init__(
        self,
        token: str,
        api_url: str,
        gateway_url: str | None = None,
        *,
        trace: aiohttp.TraceConfig | None = None,
    ) -> None:
        everything = Window(50, 1.0)
        self.pace = Pace(posts=everything, edits=everything, per_channel=(5, 5.0), edits_per_channel=(5, 5.0))
        self.rest = Rest(token, api_url, gateway_url, self.pace, trace)
        self.client = self.rest.client
        self._channels = Channels(self.client)
        self._threads: dict[str, str] = {}  # by card

    async def login(self) -> None:
        """Does nothing once logged in."""
        await self.rest.login()

    async def close(self) -> None:
        await self.rest.close()

    async def post(self, letter: Letter) -> Receipt:
        async with self._errand(letter.channel) as errand:
            if letter.card and not letter.announce:
                return await self._reply(errand, letter, letter.card)
            try:
                return await self._post_in_channel(errand, letter)
            except Refusal as refusal:
                raise errors.in_channel(refusal) from None

    async def edit(self, letter: Letter) -> Receipt:
        if not letter.card:
            raise CardGone("there is no card to edit")
        async with self._errand(letter.channel, edit=True) as errand:
            if letter.picture and (reason := self._channels.lacks(letter.channel, Lack.PICTURES)):
                raise PictureRefused(reason)
            try:
                return await self._writer(errand).edit(letter, letter.card)
            except Refusal as refusal:
                _check_forum_post(refusal, letter, letter.card)
                error = errors.on_edit(refusal, picture=letter.picture is not None)
                if letter.picture and refusal.code == Code.NO_PERMISSION:
                    self._channels.note(letter.channel, Lack.PICTURES, error)
                raise error from None

    async def find(self, letter: Letter, since: datetime) -> Receipt | None:
        async with self._errand(letter.channel) as errand:
            search = Search(errand, self._bot_id, letter.key, since)
            if letter.card and not letter.announce:
                card = letter.card["message"]
                if found := await search.in_chat(self._threads.get(card, card)):
                    return found
            # A reply, too, may have gone to the channel.
            known = self._channels.known(letter.channel)
            if not (known and known.is_forum) and (found := await search.in_chat(letter.channel)):
                return found
            known = await self._channels.locate(errand, letter.channel)
            if known and known.is_forum and known.guild:
                return await search.in_forum(letter.channel, known.guild)
            return None

    async def check(self, channels: list[str]) -> list[Finding]:
        errand = Errand(self.rest, prepaid=False)
        try:
            # A login outlives the token that it was made with.
            await (errand("GET", "/users/@me") if self.rest.logged_in else self.login())
        except (DeliveryError, Refusal) as error:
            return [Finding(False, f"Discord: {error}")]
        findings = [Finding(True, f"Discord: logged in as {self.client.user}")]
        permissions = PermissionReader(errand, self._bot_id)
        for channel in channels:
            try:
                _check_id(channel)
                findings.append(await check_channel(errand, permissions, channel))
            except DeliveryError as error:
                findings.append(Finding(False, f"discord:{channel}: {error}"))
        link = invite_link(self.client.application_id or 0)
        return [*findings, Finding(True, f"Discord: to add the bot to a server, open {link}")]

    @property
    def _bot_id(self) -> str:
        return str(self.client.user.id) if self.client.user else ""

    def _writer(self, errand: Errand) -> Writer:
        return Writer(errand, self._channels, self.pace, self._bot_id)

    @asynccontextmanager
    async def _errand(self, channel: str, *, edit: bool = False) -> AsyncIterator[Errand]:
        _check_id(channel)
        # Delivery's slot is stale by the time that a login is over.
        errand = Errand(self.rest, prepaid=self.rest.logged_in)
        await self.login()
        try:
            yield errand
        except RateLimited as limit:
            if isinstance(limit, RouteLimited):
                self.pace.channel(channel, edits=edit).hold(limit.seconds)
            if errand.has_written:
                raise Passing(f"{limit}, part of the way through the message") from None
            raise

    async def _post_in_channel(self, errand: Errand, letter: Letter) -> Receipt:
        known = self._channels.known(letter.channel)
        if not (known and known.is_forum):
            try:
                return await self._post_in_chat(errand, letter)
            except Refusal as refusal:
                if refusal.code not in errors.NOT_A_CHAT:
                    raise
        return await self._writer(errand).post_in_forum(await self._with_jump_link(errand, letter))

    async def _post_in_chat(self, errand: Errand, letter: Letter) -> Receipt:
        writer = self._writer(errand)
        if letter.card and not self._channels.lacks(letter.channel, Lack.REFERENCES):
            try:
                return await writer.post(letter, letter.channel)
            except Refusal as refusal:
                if refusal.code == Code.NO_HISTORY:
                    self._channels.note(letter.channel, Lack.REFERENCES, refusal)
                elif refusal.code != Code.INVALID_BODY or "message_reference" not in str(refusal):
                    raise
        return await writer.post(await self._with_jump_link(errand, letter), letter.channel)

    async def _with_jump_link(self, errand: Errand, letter: Letter) -> Letter:
        """An announcement as a message of its own, for where it cannot refer to its card."""
        if not letter.card:
            return letter
        lines = letter.message.lines
        if known := await self._channels.locate(errand, letter.channel):
            path = f"{known.guild or '@me'}/{letter.card['channel']}/{letter.card['message']}"
            lines = (*lines, f"https://discord.com/channels/{path}")
        return replace(letter, card=None, thread_name="", message=replace(letter.message, lines=lines))

    async def _reply(self, errand: Errand, letter: Letter, card: Receipt) -> Receipt:
        if reason := self._channels.lacks(letter.channel, Lack.THREADS):
            raise ThreadUnusable(reason)
        try:
            return await self._writer(errand).post(letter, await self._thread(errand, letter, card))
        except Refusal as refusal:
            self._threads.pop(card["message"], None)
            _check_forum_post(refusal, letter, card)
            raise self._thread_failure(letter, refusal, errors.in_thread(refusal)) from None
        except RouteLimited as limit:
            if limit.seconds <= _LONGEST_THREAD_WAIT:
                raise
            reason = f"threads are {limit}"
            self._channels.note(letter.channel, Lack.THREADS, reason)
            raise ThreadUnusable(reason) from None

    async def _thread(self, errand: Errand, letter: Letter, card: Receipt) -> str:
        if card["channel"] != letter.channel:
            return card["channel"]  # a forum post is its own thread
        card_id = card["message"]
        if card_id in self._threads:
            return self._threads[card_id]
        body = {"name": payload.thread_name(letter)}
        try:
            thread = await errand("POST", MESSAGE + "/threads", letter.channel, message_id=card_id, json=body)
        except Refusal as refusal:
            if refusal.code != Code.THREAD_EXISTS:
                raise self._thread_failure(letter, refusal, errors.on_thread_start(refusal)) from None
            thread = {"id": card_id}
        if len(self._threads) >= _THREADS_REMEMBERED:
            del self._threads[next(iter(self._threads))]
        self._threads[card_id] = thread["id"]
        return self._threads[card_id]

    def _thread_failure(self, letter: Letter, refusal: Refusal, error: DeliveryError) -> DeliveryError:
        if refusal.code in errors.NO_THREADS_HERE:
            self._channels.note(letter.channel, Lack.THREADS, error)
        return error


def _check_id(channel: str) -> None:
    if not (channel.isascii() and channel.isdecimal() and len(channel) <= 20):
        raise ChannelUnusable("a channel's id is a number: turn on Developer Mode and use Copy Channel ID")


def _check_forum_post(refusal: Refusal, letter: Letter, card: Receipt) -> None:
    """A forum post is a channel to Discord, but its loss is only that of a card."""
    if refusal.code == Code.UNKNOWN_CHANNEL and card["channel"] != letter.channel:
        raise CardGone(f"the forum post was deleted ({refusal})")
