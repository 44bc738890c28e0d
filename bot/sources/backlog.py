"""Which entries were already out when this database first read the feed."""

import json
from dataclasses import asdict, dataclass, replace
from datetime import datetime

from bot.sources.atom import Feed
from bot.sources.clock import Clock
from bot.sources.inbox import Entry, Inbox

MEMORY = "feed.backlog"
# An entry's time can precede its publication by minutes. The short feed holds at least the last ten.
EARLY_STAMP_SECONDS = 300


@dataclass(frozen=True)
class _FirstRead:
    at: float  # when we read it
    feed_updated: float  # when JMA built it
    ids: list[str]
    covers_long_feed: bool = False


class Backlog:
    """The record of which feed entries are older than this database.

    Both `note` methods store what they learn before they return, and raise if the inbox does.
    """

    def __init__(self, inbox: Inbox, clock: Clock | None = None) -> None:
        self._clock = clock or Clock()
        self._inbox = inbox
        self._candidate: _FirstRead | None = None
        self._first: _FirstRead | None = None
        self._ids: frozenset[str] = frozenset()

    def __contains__(self, entry: Entry) -> bool:
        return entry.id in self._ids

    async def note_short_feed(self, feed: Feed) -> None:
        if self._first:
            return
        now = self._clock()
        # Held, so that the first read stays the first even if the store is away for a while.
        self._candidate = self._candidate or _FirstRead(
            now.timestamp(), (feed.updated or now).timestamp(), [entry.id for entry in feed.entries]
        )
        if stored := await self._inbox.recall(MEMORY):
            self._use(_FirstRead(**json.loads(stored)))
        else:
            await self._save(self._candidate)

    async def note_long_feed(self, feed: Feed) -> None:
        first = self._first
        assert first, "the short feed is read first"
        if first.covers_long_feed:
            return
        # After a fault or a crash this may be a later edition, which also holds what came since.
        same_edition = _before(feed.updated, first.at)
        cutoff = first.feed_updated - EARLY_STAMP_SECONDS
        ids = {entry.id for entry in feed.entries if same_edition or _before(entry.updated, cutoff)}
        await self._save(replace(first, ids=sorted(self._ids | ids), covers_long_feed=True))

    async def _save(self, first: _FirstRead) -> None:
        await self._inbox.remember(MEMORY, json.dumps(asdict(first)))
        self._use(first)

    def _use(self, first: _FirstRead) -> None:
        self._first, self._ids = first, frozenset(first.ids)


def _before(moment: datetime | None, timestamp: float) -> bool:
    return moment is not None and moment.timestamp() <= timestamp
