"""Lesser updates, where they cannot be an edit or sit in a thread.

They are folded into one follow-up: the card as it then stands, posted again without a ping. Cards and
announcements are never folded.
"""

import asyncio
from collections.abc import Sequence
from dataclasses import replace
from datetime import timedelta

from bot.alerts.actions import Kind, Urgency
from bot.alerts.changes import FALLS
from bot.alerts.event import Event
from bot.alerts.filing import EARLY_WARNING_TYPES
from bot.alerts.reasons import TIME_PASSED, code_of
from bot.delivery.abilities import Abilities, abilities_of
from bot.delivery.composer import fingerprint, slots_of
from bot.delivery.desk import Desk, Step
from bot.delivery.platform import Letter, Platform
from bot.delivery.queues import Queue
from bot.render import Rendered
from bot.render.subject import card_subject
from bot.store.cards import Posted, StoredCard
from bot.store.outbox import Item, State

FOLDED, FOLLOW_UP = "folded", "follow_up"  # the reasons of a reply that became an edit, and of its post
# From one post about an event to its next follow-up: for a new first line, and for new details alone.
HEADLINE_GAP = timedelta(minutes=1)
SHORTEST_GAP, LONGEST_GAP = timedelta(minutes=5), timedelta(minutes=30)


def is_follow_up(item: Item) -> bool:
    return code_of(item.reason) == FOLLOW_UP


def folds(platform: Platform, item: Item, event: Event) -> bool:
    """Whether this is a reply with no thread to go to, and the card says what it would."""
    if _goes_at_once(item) or item.page or is_follow_up(item) or abilities_of(platform).threads:
        return False
    subject = card_subject(event, slots_of(item.card))
    return subject.of_quake or subject.lead.digest == item.cause.digest


def without_a_thread(rendered: Rendered) -> Rendered:
    """No page may point to a thread. The last one's credit line does not."""
    pages = tuple(replace(page, footer=rendered.pages[-1].footer) for page in rendered.pages)
    return replace(rendered, pages=pages)


def as_it_reads(desk: Desk, platform: Platform, event: Event, card: StoredCard) -> tuple[str, str]:
    """Hashes of the card's first line and of its whole text. The time in the credit line is no news."""
    pages = desk.composer.card(event, card, platform.room, 0).pages
    headline = fingerprint(pages[0].headline, pages[0].colour)
    return headline, fingerprint(headline, [page.lines for page in pages])


class Folding:
    """Takes the place of `Editing` for a destination that cannot edit."""

    def __init__(self, desk: Desk) -> None:
        self._desk = desk
        self._timers: dict[Queue, asyncio.TimerHandle] = {}
        self._newest: dict[str, tuple[float, int]] = {}  # each channel's last post: when, and of which card
        desk.listeners.append(self._heard)

    def note(self, items: Sequence[Item], abilities: Abilities) -> None:
        """Given one channel's new rows. A telegram speaks once, however many cards it alters."""
        speakers: dict[int, Item] = {}
        for item in sorted(items, key=lambda item: item.kind is Kind.EDIT):
            card = item.card
            known = self._newest.get(card.channel, (0.0, 0))
            self._newest[card.channel] = max(known, (card.posted.at if card.posted else 0.0, card.id))
            if item.indirect or not (abilities.threads or _goes_at_once(item) or item.kind is Kind.EDIT):
                continue
            speaker = speakers.setdefault(item.cause.id, item)
            # An announcement is not in the card's thread, which must not end on what it has overtaken.
            beside = speaker.kind is Kind.EDIT or (abilities.threads and speaker.kind is Kind.ANNOUNCE)
            if item.kind is Kind.EDIT and not (beside and speaker.card is card):
                self._desk.tries(item).said = True

    async def prepare(self, platform: Platform, queue: Queue) -> Step | None:
        """It makes no call: a follow-up is a post, and keeps its place among the event's other posts."""
        self._fold(platform, queue, await self._desk.composer.present(queue.items[0].card))
        return None

    def close(self) -> None:
        for timer in self._timers.values():
            timer.cancel()

    def _heard(self, item: Item, letter: Letter) -> None:
        if item.card.channel in self._newest:
            self._newest[item.card.channel] = self._desk.clock().timestamp(), item.card.id

    def _fold(self, platform: Platform, queue: Queue, event: Event) -> None:
        desk, card = self._desk, queue.items[0].card
        if timer := self._timers.pop(queue, None):
            timer.cancel()
        indirect = all(item.indirect and not _is_owed(item, event) for item in queue.items)
        if (
            desk.queues.posts_to(card.channel)
            if indirect
            else desk.queues.has_posts(card.channel, card.event_key)
        ):
            queue.parked = True
            return
        if not (card.posted and event.telegrams):
            self._drop(queue, list(queue.items))
            return

        headline, text = as_it_reads(desk, platform, event, card)
        if indirect and self._newest.get(card.channel, (0.0, card.id))[1] != card.id:
            # Every message leads with what stands, so only the channel's last one need be put right.
            desk.journal.posted(card, card.posted._replace(headline=headline, shown=text))
            self._drop(queue, list(queue.items))
            return
        posted = self._after_what_was_said(queue, card.posted, headline, text)
        if not queue.items:
            return
        last_post = posted.at or card.opened_at.timestamp()
        gap = None  # for details that were no news for this channel: the next post will have them
        if headline != posted.headline:
            gap = HEADLINE_GAP
        elif text != posted.shown and any(code_of(item.reason) == FOLDED for item in queue.items):
            age = timedelta(seconds=last_post - card.opened_at.timestamp())
            gap = min(max(age / 2, SHORTEST_GAP), LONGEST_GAP)

        if gap is None or _would_warn_again(queue, event):
            self._drop(queue, list(queue.items))
        elif (wait := last_post + gap.total_seconds() - desk.clock().timestamp()) > 0:
            self._put_off(queue, wait)
        else:
            desk.derive(queue.items[-1], Kind.REPLY, FOLLOW_UP, Urgency.REPLY)
            self._drop(queue, list(queue.items))

    def _after_what_was_said(self, queue: Queue, posted: Posted, headline: str, text: str) -> Posted:
        desk, card = self._desk, queue.items[0].card
        if said := [item for item in queue.items if desk.tries(item).said]:
            self._drop(queue, said)
            posted = posted._replace(at=desk.clock().timestamp())
            if not queue.items:
                posted = posted._replace(headline=headline, shown=text)
            desk.journal.posted(card, posted)
        return posted

    def _put_off(self, queue: Queue, seconds: float) -> None:
        queue.parked = True  # a new row wakes it too, and may shorten the wait
        for item in queue.items:
            self._desk.tries(item).put_off = True
        self._timers[queue] = asyncio.get_running_loop().call_later(seconds, self._desk.wake, queue)

    def _drop(self, queue: Queue, items: list[Item]) -> None:
        for item in items:
            self._desk.settle(queue, item, State.NEEDLESS)


def _goes_at_once(item: Item) -> bool:
    """Even a lesser ending does, since only its own post says what has ended."""
    return item.kind in (Kind.CARD, Kind.ANNOUNCE) or any(change.trend in FALLS for change in item.changes)


def _would_warn_again(queue: Queue, event: Event) -> bool:
    """An early warning that comes again reads as a new one, so its follow-up waits for its end."""
    lead = card_subject(event, slots_of(queue.items[0].card)).lead
    passed = any(code_of(item.reason) == TIME_PASSED for item in queue.items)
    return lead.type in EARLY_WARNING_TYPES and not (passed or lead.cancelled)


def _is_owed(item: Item, event: Event) -> bool:
    """People act on a megaquake notice for a week, and no telegram need mark its end."""
    return code_of(item.reason) == TIME_PASSED and event.live("megaquake") is not None
