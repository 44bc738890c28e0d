"""Discord as a `Platform`: which message goes where, and what each failure means."""

from collections.abc import AsyncIterator, Collection, Mapping
from contextlib import asynccontextmanager, suppress
from dataclasses import replace
from datetime import datetime

import aiohttp

from bot.chat.discord import errors, payload
from bot.chat.discord.channels import Channels, Lack
from bot.chat.discord.checks import check_channel, check_reach, invite_link
from bot.chat.discord.errand import Errand
from bot.chat.discord.errors import Code, Refusal, RouteLimited
from bot.chat.discord.history import Search
from bot.chat.discord.people import people_in
from bot.chat.discord.permissions import PermissionReader
from bot.chat.discord.rest import Rest
from bot.chat.discord.threads import Threads
from bot.chat.discord.writer import Writer
from bot.checkin.people import People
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
        self._threads = Threads(self._channels)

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
                receipt = await self._post_in_channel(errand, letter)
            except Refusal as refusal:
                raise errors.in_channel(refusal) from None
            if not letter.card:
                self._threads.note_none(receipt)
            return receipt

    async def edit(self, letter: Letter) -> Receipt:
        if not letter.card:
            raise CardGone("there is no card to edit")
        async with self._errand(letter.channel) as errand:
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
            except RouteLimited as limit:
                # Otherwise it may be this card's alone, as when a moderator has published it.
                if not (limit.is_long or limit.code == Code.WRITE_LIMIT):
                    self.pace.channel(letter.channel, edits=True).hold(limit.seconds)
                raise

    async def find(self, letter: Letter, since: datetime) -> Receipt | None:
        async with self._errand(letter.channel) as errand:
            search = Search(errand, self._bot_id, letter.key, since)
            # In a forum, an announcement too may have gone to the card's thread.
            card = letter.card
            threaded = card and (not letter.announce or card["channel"] != letter.channel)
            if card and threaded and (found := await search.in_chat(self._threads.id_of(card))):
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

    async def check_mentions(self, mentions: Mapping[str, Collection[str]]) -> list[str]:
        """After `check`: a caution for each channel whose mentions may reach nobody."""
        errand, cautions = Errand(self.rest, prepaid=False), []
        for channel, own in mentions.items():
            cautions += await check_reach(errand, channel, own) if own and channel.isdecimal() else []
        return cautions

    async def people(self, channel: str) -> People:
        return await people_in(Errand(self.rest, prepaid=False), self.client, channel)

    @property
    def _bot_id(self) -> str:
        return str(self.client.user.id) if self.client.user else ""

    def _writer(self, errand: Errand) -> Writer:
        return Writer(errand, self._channels, self.pace, self._bot_id)

    @asynccontextmanager
    async def _errand(self, channel: str) -> AsyncIterator[Errand]:
        _check_id(channel)
        # Delivery's slot is stale by the time that a login is over.
        errand = Errand(self.rest, prepaid=self.rest.logged_in)
        await self.login()
        try:
            yield errand
        except RateLimited as limit:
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
            except RouteLimited as limit:
                self.pace.channel(letter.channel).hold(limit.seconds)
                raise
        return await self._post_in_forum(errand, letter)

    async def _post_in_forum(self, errand: Errand, letter: Letter) -> Receipt:
        """While the forum takes no new post, an announcement goes into its card's."""
        writer = self._writer(errand)
        try:
            return await writer.post_in_forum(await self._with_jump_link(errand, letter))
        except (Refusal, RouteLimited) as error:
            full = error.is_long if isinstance(error, RouteLimited) else error.code in errors.TOO_MANY_THREADS
            if full and letter.card and not errand.has_written:
                with suppress(Refusal):
                    return await writer.post(replace(letter, announce=False), letter.card["channel"])
            raise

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
        with suppress(RouteLimited):  # the link is not worth a wait
            if known := await self._channels.locate(errand, letter.channel):
                path = f"{known.guild or '@me'}/{letter.card['channel']}/{letter.card['message']}"
                lines = (*lines, f"https://discord.com/channels/{path}")
        return replace(letter, card=None, thread_name="", message=replace(letter.message, lines=lines))

    async def _reply(self, errand: Errand, letter: Letter, card: Receipt) -> Receipt:
        if reason := self._channels.lacks(letter.channel, Lack.THREADS):
            raise ThreadUnusable(reason)
        meaning = errors.on_thread_start
        try:
            thread = await self._threads.open(errand, letter, card)
            meaning = errors.in_thread
            return await self._writer(errand).post(letter, thread)
        except Refusal as refusal:
            self._threads.note_none(card)
            _check_forum_post(refusal, letter, card)
            if refusal.code in errors.NO_THREADS_HERE:
                self._channels.note(letter.channel, Lack.THREADS, meaning(refusal))
            raise meaning(refusal) from None
        except RouteLimited as limit:
            if limit.is_long:  # the event's next warning would wait behind this reply
                raise ThreadUnusable(f"threads are {limit}") from None
            raise


def _check_id(channel: str) -> None:
    if not (channel.isascii() and channel.isdecimal() and len(channel) <= 20):
        raise ChannelUnusable("a channel's id is a number: turn on Developer Mode and use Copy Channel ID")


def _check_forum_post(refusal: Refusal, letter: Letter, card: Receipt) -> None:
    """A forum post is a channel to Discord, but its loss is only that of a card."""
    if refusal.code == Code.UNKNOWN_CHANNEL and card["channel"] != letter.channel:
        raise CardGone(f"the forum post was deleted ({refusal})")
