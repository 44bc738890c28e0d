"""The outbox in memory. Posts keep their order within an event, and a card's edits merge."""

import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from operator import attrgetter

from bot.alerts.actions import Kind
from bot.store.outbox import Item

_URGENCY: Callable[[Item], int] = attrgetter("urgency")


@dataclass(slots=True, eq=False)
class Queue:
    """One event's posts to one channel, or one card's edits."""

    line: "Line"
    key: str | int
    items: list[Item] = field(default_factory=list)  # mostly one or two; a deque starts at 600 bytes
    since: float = field(default_factory=time.monotonic)
    not_before: float = 0.0
    parked: bool = False  # until its card is posted or its map drawn
    busy: bool = False  # a request is being made from its rows

    @property
    def urgency(self) -> int:
        """What stands ahead of a warning is as urgent as the warning."""
        return max(map(_URGENCY, self.items))

    @property
    def rank(self) -> tuple[int, int]:
        """The least goes first."""
        return -self.urgency, self.items[0].id

    def repeats_of(self, item: Item) -> list[Item]:
        """The rows that ask the same as this one. The first stays, since it holds the place in line."""
        between = self.items[1:-1]
        if not between or self.busy or not item.indirect:
            return []
        return [each for each in between if (each.reason, each.urgency) == (item.reason, item.urgency)]


@dataclass(slots=True, eq=False)
class Line:
    """The queues of a channel's posts, or of its edits. It has one request in flight at most."""

    channel: str
    edits: bool
    queues: dict[str | int, Queue] = field(default_factory=dict)
    busy: bool = False
    ticket: int = 0  # of its one valid place in its lane

    def best(self, now: float) -> Queue | None:
        return self.next_up(now)[0]

    def next_up(self, now: float) -> tuple[Queue | None, float]:
        """The best of those that are ready, and the seconds until a further one is due; 0 if none waits."""
        best, rank, wait = None, None, 0.0
        for queue in self.queues.values():
            if not queue.items:
                continue
            if (left := queue.not_before - now) > 0:
                wait = min(wait or left, left)
            elif not queue.parked:
                if best is None:
                    best = queue
                elif (own := queue.rank) < (rank := rank or best.rank):
                    best, rank = queue, own
        return best, wait


class Queues:
    def __init__(self) -> None:
        self._lines: dict[tuple[str, bool], Line] = {}

    def __iter__(self) -> Iterator[Queue]:
        return (queue for line in self._lines.values() for queue in line.queues.values() if queue.items)

    def lines_of(self, channel: str) -> list[Line]:
        return [line for edits in (False, True) if (line := self._lines.get((channel, edits)))]

    def add(self, item: Item) -> Queue:
        card, edits = item.card, item.kind is Kind.EDIT
        line = self._lines.get((card.channel, edits))
        if line is None:
            line = self._lines[card.channel, edits] = Line(card.channel, edits)
        key = card.id if edits else card.event_key
        queue = line.queues.get(key)
        if queue is None:
            queue = line.queues[key] = Queue(line, key)
        elif not queue.items:
            queue.since = time.monotonic()
        queue.items.append(item)
        queue.parked = False
        return queue

    def has_posts(self, channel: str, event_key: str) -> bool:
        line = self._lines.get((channel, False))
        queue = line and line.queues.get(event_key)
        return bool(queue and queue.items)

    def posts_to(self, channel: str) -> int:
        line = self._lines.get((channel, False))
        return sum(len(queue.items) for queue in line.queues.values()) if line else 0

    def unpark_edits(self, served: Queue) -> None:
        """Those that may have waited for these posts: their event's, or all once the channel has none."""
        if edits := self._lines.get((served.line.channel, True)):
            last = not self.posts_to(served.line.channel)
            for queue in edits.queues.values():
                if queue.parked and queue.items and (last or queue.items[0].card.event_key == served.key):
                    queue.parked = False

    def sweep(self) -> None:
        now = time.monotonic()
        for key, line in list(self._lines.items()):
            if not line.busy:
                line.queues = {k: q for k, q in line.queues.items() if q.items or q.not_before > now}
                if not line.queues:
                    del self._lines[key]
