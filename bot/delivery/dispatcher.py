"""Gives each platform's next free request to the most urgent message that can use it."""

import asyncio
import logging
import time
from collections.abc import Callable, Collection, Coroutine, Mapping, Sequence
from datetime import datetime, timedelta
from typing import Any, NamedTuple

from bot.alerts.actions import Kind, Urgency
from bot.alerts.event import Event
from bot.alerts.reasons import code_of
from bot.alerts.roster import platform_of
from bot.delivery.abilities import abilities_of
from bot.delivery.composer import Composer
from bot.delivery.desk import Desk, Step
from bot.delivery.editing import EDIT_GAP, Editing
from bot.delivery.folding import Folding
from bot.delivery.gallery import Gallery
from bot.delivery.journal import Journal
from bot.delivery.lane import Lane
from bot.delivery.pace import Slot
from bot.delivery.pauses import Pauses
from bot.delivery.platform import Platform
from bot.delivery.posting import Posting
from bot.delivery.queues import Line, Queue
from bot.health import Health
from bot.store import channels, outbox
from bot.store.cards import StoredCard
from bot.store.database import Database
from bot.store.outbox import Item, State

log = logging.getLogger(__name__)

# A request that a dead process left in flight may take this long to show in the channel's history.
_SETTLING_SECONDS = 1.0
# The most urgent request of a burst is recorded and sent before the rest compete for the processor.
_HEAD_START = 0.01


class Backlog(NamedTuple):
    """Paused channels aside."""

    items: int
    oldest_post_seconds: float


class Dispatcher:
    def __init__(
        self,
        database: Database,
        platforms: Mapping[str, Platform],
        composer: Composer,
        gallery: Gallery | None,
        health: Health,
        clock: Callable[[], datetime],
        max_age: timedelta,
        *,
        salt: str = "",
        edit_gap: float = EDIT_GAP,
    ) -> None:
        """`salt` sets this run's messages apart from those of an earlier run over the same telegrams."""
        self._database = database
        self._journal = Journal(database, health.pulse("database"))
        self.pauses = Pauses(self._journal, health)
        self._desk = Desk(
            composer, gallery, self._journal, self.pauses, health, clock, database.next_id, self._wake
        )
        self.listeners, self.tally = self._desk.listeners, self._desk.tally
        self.queues = self._desk.queues
        self._posting = Posting(self._desk, max_age, salt)
        self._editing = Editing(self._desk, edit_gap)
        self._folding = Folding(self._desk)
        self._lanes: dict[tuple[str, bool], Lane] = {}
        for name, platform in platforms.items():
            self._open_lanes(name, platform)
        # Newer than the store's, which the journal writes behind, so each outlives its items by a sweep.
        self._cards: dict[int, StoredCard] = {}
        self._idle_cards: set[int] = set()
        self._timers: dict[Line, asyncio.TimerHandle] = {}
        self._pumps: set[asyncio.Task[None]] = set()
        self._in_flight: set[asyncio.Task[None]] = set()
        self._moved = asyncio.Event()

    async def start(self) -> None:
        self.pauses.channels.update(await self._database.run(channels.paused))
        left = sorted(await self._database.run(outbox.pending), key=_place_in_queue)
        for item in left:
            if item.kind is Kind.EDIT and item.urgency and item.card.posted:
                item.card.posted = item.card.posted._replace(shown="")  # it may have been applied
        self.add(left, {})
        for queue in self._desk.queues:
            if any(item.tried_at for item in queue.items):
                queue.not_before = time.monotonic() + _SETTLING_SECONDS
        for lane in dict.fromkeys(self._lanes.values()):
            _spawn(self._pumps, self._pump(lane))

    async def close(self, patience: float) -> None:
        """Starts nothing new, and lets what is in flight finish and be recorded."""
        for pump in self._pumps:
            pump.cancel()
        if self._in_flight:
            await asyncio.wait(self._in_flight, timeout=patience)
        for task in self._in_flight:
            task.cancel()
        await asyncio.gather(*self._pumps, *self._in_flight, return_exceptions=True)
        for timer in self._timers.values():
            timer.cancel()
        self._folding.close()
        await self._journal.close(min(patience, 2.0))

    def add(self, items: Sequence[Item], events: Mapping[tuple[str, int], Event]) -> None:
        """Rows that the store already holds. Those for a platform with no token wait there."""
        self._desk.composer.learn(events)
        lines, uneditable = {}, dict[str, list[Item]]()
        for item in items:
            if not (lane := self._lanes.get((platform_of(item.card.channel), False))):
                continue
            if not abilities_of(lane.platform).edits:
                uneditable.setdefault(lane.platform.name, []).append(item)
            card = self._cards.setdefault(item.card.id, item.card)
            if item.card.upto >= card.upto:
                card.told, card.upto = item.card.told, item.card.upto
            item.card = card
            self._idle_cards.discard(card.id)
            queue = self._desk.queues.add(item)
            for repeat in queue.repeats_of(item):
                self._desk.settle(queue, repeat, State.NEEDLESS)
            if item.kind is not Kind.EDIT:
                self.pauses.hurry(card.channel)
                if item.urgency >= Urgency.WARNING:  # it does not sit out the backoff of what is ahead
                    queue.not_before = min(queue.not_before, time.monotonic() + _SETTLING_SECONDS)
            lines[queue.line] = True
        for name, own in uneditable.items():
            self._folding.note(own, abilities_of(self._lanes[name, False].platform))
        for line in lines:
            self._offer(line)

    def use(self, platform: Platform) -> None:
        """A webhook that is new, or has changed, since the start. It takes over what waits for it."""
        for lane in self._open_lanes(platform.name, platform):
            _spawn(self._pumps, self._pump(lane))
        self.retry_now(platform.name)

    def retry_now(self, channel: str) -> None:
        """For a paused channel that someone may just have mended."""
        self.pauses.hurry(channel, at_once=True)
        for line in self._desk.queues.lines_of(channel):
            self._offer(line)

    async def settled(self, items: Collection[Item] | None = None) -> None:
        """Waits until these, or all, are done with, put off or held up by a pause, and that is recorded."""
        while any(
            item.state is State.PENDING
            and not (self.pauses.holds_up(item.card.channel) or self._desk.tries(item).put_off)
            for item in (items if items is not None else (queue.items[-1] for queue in self._desk.queues))
        ):
            self._moved.clear()
            await self._moved.wait()
        await self._journal.flush(2.0)

    def backlog(self) -> dict[str, Backlog]:
        now, found = time.monotonic(), {name: Backlog(0, 0.0) for name, _ in self._lanes}
        for queue in self._desk.queues:
            if queue.line.channel not in self.pauses:
                name = platform_of(queue.line.channel)
                waited = 0.0 if queue.line.edits else now - queue.since
                found[name] = Backlog(found[name].items + len(queue.items), max(found[name][1], waited))
        return found

    def waiting(self, channel: str) -> int:
        return self._desk.queues.posts_to(channel)

    def sweep(self) -> None:
        """Frees memory. Call it every minute or so."""
        self._desk.queues.sweep()
        for card in self._idle_cards:
            del self._cards[card]
        queued = {item.card.id for queue in self._desk.queues for item in queue.items}
        self._idle_cards = self._cards.keys() - queued - self._journal.unwritten_cards

    def _open_lanes(self, name: str, platform: Platform) -> set[Lane]:
        posts = self._lanes[name, False] = Lane(platform, platform.pace.posts)
        shared = platform.pace.edits is platform.pace.posts
        edits = self._lanes[name, True] = posts if shared else Lane(platform, platform.pace.edits)
        return {posts, edits}

    def _wake(self, queue: Queue) -> None:
        queue.parked = False
        self._offer(queue.line)

    def _offer(self, line: Line) -> None:
        """Puts the line where it now belongs: in its lane, on a timer, or both."""
        line.ticket = 0
        if timer := self._timers.pop(line, None):
            timer.cancel()
        if line.busy:
            return
        queue, wait = line.next_up(time.monotonic())
        if queue:
            lane = self._lanes[platform_of(line.channel), line.edits]
            lane.join(queue, paused=line.channel in self.pauses)
        if wait:
            self._offer_later(line, wait)

    def _offer_later(self, line: Line, seconds: float) -> None:
        if timer := self._timers.pop(line, None):
            timer.cancel()
        self._timers[line] = asyncio.get_running_loop().call_later(seconds, self._offer, line)

    async def _pump(self, lane: Lane) -> None:
        while True:
            line = await lane.next()
            paused_for = self.pauses.delay(line.channel, edits=line.edits)
            if delay := max(lane.own_window(line).delay(), paused_for):
                self._offer_later(line, delay)
            elif queue := line.best(time.monotonic()):
                first = not self._in_flight
                await self._serve(lane, queue)
                if first and self._in_flight:
                    await asyncio.wait(self._in_flight, timeout=_HEAD_START)
                await asyncio.sleep(0)  # a request need not wait for the later ones to be rendered
            else:
                self._offer(line)

    async def _serve(self, lane: Lane, queue: Queue) -> None:
        line = queue.line
        line.busy, queue.busy, line.ticket = True, True, 0
        editing = self._editing if abilities_of(lane.platform).edits else self._folding
        try:
            step = await (editing if line.edits else self._posting).prepare(lane.platform, queue)
        except Exception as error:
            step = None
            self._stumble(lane, queue, error)
        if step is None:
            self._release(queue)
            return
        await lane.window.free()
        slots = [lane.window.take(), lane.own_window(line).take()]
        _spawn(self._in_flight, self._fly(lane, queue, step, slots))

    async def _fly(self, lane: Lane, queue: Queue, step: Step, slots: list[Slot]) -> None:
        try:
            await step()
        except Exception as error:
            self._stumble(lane, queue, error)
        finally:
            for slot in slots:
                slot.answered()
            self._release(queue)

    def _stumble(self, lane: Lane, queue: Queue, error: Exception) -> None:
        """A failure on our side must neither stop the lane nor be repeated at full speed."""
        if queue.items:
            self._desk.retry(lane.platform, queue, queue.items[0], error)
        else:
            log.error("%s: unexpected error", queue.line.channel, exc_info=error)

    def _release(self, queue: Queue) -> None:
        line = queue.line
        line.busy = queue.busy = False
        if not line.edits:
            self._desk.queues.unpark_edits(queue)
        for each in self._desk.queues.lines_of(line.channel):
            self._offer(each)
        self._moved.set()


def _place_in_queue(item: Item) -> tuple[bool, int]:
    """Further pages follow their first, which has been posted."""
    return code_of(item.reason) != "continued", item.cause.upto


def _spawn(tasks: set[asyncio.Task[None]], work: Coroutine[Any, Any, None]) -> None:
    def forget(task: asyncio.Task[None]) -> None:
        tasks.discard(task)
        if not task.cancelled() and (error := task.exception()):
            log.error("delivery: unexpected error", exc_info=error)

    tasks.add(task := asyncio.create_task(work))
    task.add_done_callback(forget)
