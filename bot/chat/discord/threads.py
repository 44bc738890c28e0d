"""The thread under each card, started when the first reply needs it."""

from cachetools import LRUCache

from bot.chat.discord import payload
from bot.chat.discord.channels import Channels
from bot.chat.discord.errand import MESSAGE, Errand
from bot.chat.discord.errors import Code, Refusal
from bot.delivery.platform import Letter, Receipt

_REMEMBERED = 10_000


class Threads:
    def __init__(self, channels: Channels) -> None:
        self._channels = channels
        self._by_card: LRUCache[str, str | None] = LRUCache(_REMEMBERED)  # None: it has no thread

    def id_of(self, card: Receipt) -> str:
        """Whether or not the thread is there."""
        return self._by_card.get(card["message"]) or card["message"]

    def note_none(self, card: Receipt) -> None:
        """The card is new, or its thread is of no use."""
        self._by_card[card["message"]] = None

    async def open(self, errand: Errand, letter: Letter, card: Receipt) -> str:
        """Raises Refusal if the card has no thread and cannot be given one."""
        if card["channel"] != letter.channel:
            return card["channel"]  # a forum post is its own thread
        card_id = card["message"]
        # After a restart, look first: even a needless try counts against the limit on new threads.
        if card_id not in self._by_card and await self._channels.locate(errand, card_id):
            self._by_card[card_id] = card_id
        thread = self._by_card[card_id] = self._by_card.get(card_id) or await _start(errand, letter, card_id)
        return thread


async def _start(errand: Errand, letter: Letter, card_id: str) -> str:
    body = {"name": payload.thread_name(letter)}
    try:
        thread = await errand("POST", MESSAGE + "/threads", letter.channel, message_id=card_id, json=body)
    except Refusal as refusal:
        if refusal.code != Code.THREAD_EXISTS:
            raise
        return card_id
    return str(thread["id"])
