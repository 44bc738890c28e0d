"""Keeps cards true. However many edits wait, one request shows the newest state; the map comes after."""

import time
from dataclasses import dataclass, replace

from bot.alerts.actions import Kind, Urgency
from bot.delivery.composer import fingerprint
from bot.delivery.desk import Desk, Step
from bot.delivery.gallery import Wish
from bot.delivery.platform import (
    CardGone,
    Letter,
    Passing,
    PayloadRefused,
    PictureRefused,
    Platform,
    RateLimited,
    ThreadUnusable,
)
from bot.delivery.queues import Queue
from bot.store.cards import Posted
from bot.store.outbox import Item, State

EDIT_GAP = 1.0  # seconds between two edits of one card's text, in which early-warning serials merge
_MOST_MAP_FAILURES = 4
_MAP_RETRY = 1.0


@dataclass
class _Edit:
    platform: Platform
    queue: Queue
    items: list[Item]  # all that it answers
    letter: Letter
    before: Posted
    wish: Wish | None
    map_only: bool


class Editing:
    def __init__(self, desk: Desk, gap: float) -> None:
        self._desk = desk
        self._gap = gap

    async def prepare(self, platform: Platform, queue: Queue) -> Step | None:
        """The next call for this card, or None if it needs none just now."""
        desk, card = self._desk, queue.items[0].card
        event = await desk.composer.present(card)
        items, posted = list(queue.items), card.posted
        if not (posted and event.telegrams):
            queue.parked = not posted and desk.queues.has_posts(card.channel, card.event_key)
            self._drop(queue, [] if queue.parked else items)
            return None

        tries = desk.tries(items[0])
        plain = posted.plain or tries.plain
        rendered = desk.composer.card(event, card, platform.room, posted.late_minutes)
        wish = None if plain else desk.wish(platform, event, card)
        has_map = wish is not None and wish.key == posted.map_key
        same_text = fingerprint(rendered.pages[0]) == posted.shown
        if same_text and (has_map or not (wish or posted.map_key)):
            self._drop(queue, items)
            return None

        picture = None
        if wish and desk.gallery and same_text:
            if any(item.urgency > Urgency.MAP for item in items):
                self._drop(queue, items)
                desk.derive(items[-1], Kind.EDIT, "map", Urgency.MAP)
                return None
            drawing = desk.gallery.draw(wish)
            if not drawing.done():
                queue.parked = True
                drawing.add_done_callback(lambda _: desk.wake(queue))
                return None
            if not (picture := drawing.result()):
                self._drop(queue, items)
                return None
        elif wish and desk.gallery and has_map and not tries.no_picture:
            # Any other picture is left off: a map that is out of date would contradict the new text.
            picture = desk.gallery.ready(wish)

        channel = card.channel.partition(":")[2]
        letter = Letter(
            channel,
            posted.key,
            rendered.pages[0],
            mention=tuple(posted.mention),
            card=posted.receipt,
            thread_name=rendered.thread_name,
            picture=picture,
            plain=plain,
        )
        edit = _Edit(platform, queue, items, letter, posted, wish, map_only=same_text and bool(picture))
        return lambda: self._edit(edit)

    def _drop(self, queue: Queue, items: list[Item]) -> None:
        for item in items:
            self._desk.settle(queue, item, State.NEEDLESS)

    async def _edit(self, edit: _Edit) -> None:
        desk, letter, last = self._desk, edit.letter, edit.items[-1]
        try:
            receipt = await edit.platform.edit(letter)
        except Exception as error:
            self._failed(edit, error)
            return
        map_key = edit.wish.key if edit.wish and letter.picture else ""
        shown = fingerprint(letter.message)
        self._record(
            edit, edit.before._replace(receipt=receipt, shown=shown, map_key=map_key, plain=letter.plain)
        )
        # The row that is kept is the newest that asked for this edit.
        kept = max(reversed(edit.items), key=lambda item: item.urgency > Urgency.MAP)
        self._drop(edit.queue, [item for item in edit.items if item is not kept])
        desk.sent(edit.platform, edit.queue, kept, replace(letter, mention=()))  # it pinged nobody
        if not edit.map_only:
            edit.queue.not_before = time.monotonic() + self._gap
        if edit.wish and not letter.picture:
            desk.derive(last, Kind.EDIT, "map", Urgency.MAP)

    def _record(self, edit: _Edit, posted: Posted | None) -> None:
        card = edit.items[0].card
        if card.posted is edit.before:  # or it was found missing, and posted afresh, meanwhile
            self._desk.journal.posted(card, posted)

    def _failed(self, edit: _Edit, error: Exception) -> None:
        desk, queue, first = self._desk, edit.queue, edit.items[0]
        tries = desk.tries(first)
        refused = isinstance(error, PictureRefused | PayloadRefused | CardGone | ThreadUnusable)
        if edit.map_only and isinstance(error, Passing):
            refused = False  # a picture may be refused only for now
        if refused:
            desk.fall_back(first, error)
        if edit.map_only and (refused or tries.failures >= _MOST_MAP_FAILURES):
            self._drop(queue, edit.items[1:])
            desk.settle(queue, first, State.FAILED)
        elif isinstance(error, CardGone | ThreadUnusable):
            self._record(edit, None)
            self._drop(queue, edit.items)
            urgency = max(Urgency.CARD, *(item.urgency for item in edit.items))
            # A card that someone has deleted comes back only for news of its own.
            if not all(item.indirect for item in edit.items):
                desk.derive(edit.items[-1], Kind.CARD, "reposted", urgency)
        elif refused and edit.letter.picture:
            tries.no_picture = True
        elif refused and not edit.letter.plain:
            tries.plain = True
        elif refused:
            self._drop(queue, edit.items[1:])
            desk.give_up(queue, first, str(error))
        elif edit.map_only and isinstance(error, Passing):
            # Not the platform's trouble, and short: an edit of the text would wait behind it.
            tries.failures += 1
            queue.not_before = time.monotonic() + _MAP_RETRY
        else:
            if not (edit.map_only or isinstance(error, RateLimited)):
                tries.no_picture = True
                self._record(edit, edit.before._replace(shown=""))  # it may have been applied
            desk.retry(edit.platform, queue, first, error)
