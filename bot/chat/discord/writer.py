"""Putting a letter's whole text into Discord, as an embed where that is allowed and bare where not."""

import logging
from collections.abc import Awaitable, Callable
from dataclasses import replace

from bot.chat.discord import payload
from bot.chat.discord.channels import Channels, Lack, Whereabouts
from bot.chat.discord.errand import CHANNEL, MESSAGE, MESSAGES, Errand
from bot.chat.discord.errors import Code, Refusal
from bot.chat.discord.payload import Json
from bot.chat.discord.permissions import PermissionReader
from bot.chat.discord.receipt import pages_of, receipt
from bot.delivery.pace import Pace
from bot.delivery.platform import Letter, Receipt

log = logging.getLogger(__name__)

_SPARE_NONCES = 4
_ROLES_LEFT_OUT = 1 << 8  # a message's flag


class Writer:
    """Posts and edits messages. Each method raises Refusal, and the caller says what that means."""

    def __init__(self, errand: Errand, channels: Channels, pace: Pace, bot_id: str) -> None:
        self._errand = errand
        self._channels = channels
        self._pace = pace
        self._bot_id = bot_id

    async def post(self, letter: Letter, chat: str) -> Receipt:
        return await self._write(letter, lambda form: self._create(chat, payload.request_body(form)), [])

    async def post_in_forum(self, letter: Letter) -> Receipt:
        return await self._write(letter, self._create_forum_post, [])

    async def edit(self, letter: Letter, card: Receipt) -> Receipt:
        return await self._write(letter, lambda form: self._rewrite(form, card), pages_of(card))

    async def _write(
        self, letter: Letter, send: Callable[[Letter], Awaitable[Json]], pages: list[str]
    ) -> Receipt:
        bare = replace(letter, plain=True)
        if self._channels.lacks(letter.channel, Lack.EMBEDS):
            letter = bare
        try:
            message = await send(letter)
        except Refusal as refusal:
            if refusal.code != Code.NO_PERMISSION or payload.is_bare(letter):
                raise
            letter = bare
            message = await send(letter)
            self._channels.note(letter.channel, Lack.EMBEDS, refusal)
        self._errand.has_written = True
        where = receipt(message["channel_id"], message["id"])
        if not letter.card and message.get("flags", 0) & _ROLES_LEFT_OUT:
            log.warning("discord:%s: a role is too large to be pinged in a forum or thread", letter.channel)

        # Without Embed Links, Discord may also take the message and drop its embed.
        dropped = not payload.is_bare(letter) and message.get("embeds") == []
        if dropped and await self._embeds_forbidden(letter.channel):
            self._channels.note(letter.channel, Lack.EMBEDS, "the embed was dropped")
            letter = bare
            await self._rewrite(letter, where)
        pages = await self._write_pages(letter, where["channel"], pages)
        return receipt(where["channel"], where["message"], pages)

    async def _create(self, chat: str, body: Json) -> Json:
        """A deleted message holds on to its nonce for a while, so the next in a fixed series is tried."""
        spares = [payload.derive(body["nonce"], "spare", n) for n in range(_SPARE_NONCES)]
        while True:
            try:
                message: Json = await self._errand("POST", MESSAGES, chat, json=body)
            except Refusal as refusal:
                if refusal.code != Code.UNKNOWN_MESSAGE or not spares:
                    raise
                body = body | {"nonce": spares.pop()}
            else:
                return message

    async def _create_forum_post(self, letter: Letter) -> Json:
        forum, path, body = letter.channel, CHANNEL + "/threads", payload.forum_body(letter)
        try:
            thread = await self._errand("POST", path, forum, json=body)
        except Refusal as refusal:
            if refusal.code != Code.TAG_REQUIRED:
                raise
            tags = (await self._errand("GET", CHANNEL, forum)).get("available_tags", [])
            usable = [tag["id"] for tag in tags if not tag.get("moderated")]
            if not usable:
                raise
            thread = await self._errand("POST", path, forum, json=body | {"applied_tags": usable[:1]})
        self._channels.learn(forum, Whereabouts(thread["guild_id"], is_forum=True))
        return {"id": thread["id"], **thread.get("message", {}), "channel_id": thread["id"]}

    async def _rewrite(self, letter: Letter, card: Receipt) -> Json:
        png = letter.picture.png if letter.picture else None
        return await self._patch(card["channel"], card["message"], payload.edit_body(letter), png)

    async def _patch(self, chat: str, message_id: str, body: Json, png: bytes | None = None) -> Json:
        async def patch() -> Json:
            message: Json = await self._errand(
                "PATCH", MESSAGE, chat, message_id=message_id, json=body, png=png
            )
            return message

        try:
            return await patch()
        except Refusal as refusal:
            if refusal.code != Code.THREAD_ARCHIVED:
                raise
            try:
                await self._errand("PATCH", CHANNEL, chat, json={"archived": False})
            except Refusal:
                raise refusal from None
        return await patch()

    async def _write_pages(self, letter: Letter, chat: str, old: list[str]) -> list[str]:
        """Make the messages after the first say what is left: reuse the old ones, add or delete the rest."""
        ids = []
        for number, page in enumerate(payload.later_pages(letter), start=1):
            try:
                message = await self._patch(chat, old.pop(0), page) if old else None
            except Refusal as refusal:
                if refusal.code != Code.UNKNOWN_MESSAGE:
                    raise
                message = None
            if message is None:
                self._pace.channel(letter.channel).take()
                message = await self._create(chat, payload.as_new_page(page, letter.key, number))
            ids.append(message["id"])
        for message_id in old:
            try:
                await self._errand("DELETE", MESSAGE, chat, message_id=message_id)
            except Refusal as refusal:
                if refusal.code != Code.UNKNOWN_MESSAGE:
                    raise
        return ids

    async def _embeds_forbidden(self, channel: str) -> bool:
        try:
            described = await self._errand("GET", CHANNEL, channel)
            return not (await PermissionReader(self._errand, self._bot_id).read(described)).embed_links
        except Refusal:
            return False
