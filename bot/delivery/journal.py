"""Writes delivery's progress to the store, many changes to a commit. What fails is kept and written later."""

import asyncio
import json
from copy import copy
from dataclasses import dataclass, field

from sqlalchemy import Connection

from bot.health import Pulse
from bot.store import cards, channels, memory, outbox
from bot.store.cards import Posted, StoredCard
from bot.store.channels import Pause
from bot.store.database import Database
from bot.store.outbox import Item

_RETRY_SECONDS = 1.0
_DOUBTS, _MOST_DOUBTS = "cards_in_doubt", 10_000  # the ids of those that expired, but may have landed


@dataclass
class _Changes:
    added: dict[int, Item] = field(default_factory=dict)
    progress: dict[int, Item] = field(default_factory=dict)
    merged: dict[int, Item] = field(default_factory=dict)
    posted: dict[int, Posted | None] = field(default_factory=dict)
    pauses: dict[str, Pause | None] = field(default_factory=dict)
    doubts: set[int] = field(default_factory=set)
    attempted: asyncio.Event = field(default_factory=asyncio.Event)

    def __bool__(self) -> bool:
        return any((self.added, self.progress, self.merged, self.posted, self.pauses, self.doubts))

    def write(self, connection: Connection) -> None:
        outbox.add(connection, self.added.values())
        outbox.save_progress(connection, self.progress.values())
        outbox.save_merged(connection, self.merged.values())
        cards.save_posted(connection, self.posted)
        channels.save_pauses(connection, self.pauses)
        if self.doubts:
            newest = sorted(_stored_doubts(connection) | self.doubts)[-_MOST_DOUBTS:]
            memory.remember(connection, _DOUBTS, json.dumps(newest))


def _stored_doubts(connection: Connection) -> set[int]:
    return set(json.loads(memory.recall(connection, _DOUBTS) or "[]"))


class Journal:
    """A buffer of delivery's changes, which it writes to the database in the background."""

    def __init__(self, database: Database, pulse: Pulse) -> None:
        self._database = database
        self._pulse = pulse
        self._changes = _Changes()
        self._being_written = _Changes()
        self._writer: asyncio.Task[None] | None = None
        self._failing = self._closed = False
        self._doubts: set[int] = set()
        self._doubts_loaded = False

    @property
    def clean(self) -> bool:  # released; nothing here uses it
        return self._writer is None

    @property
    def unwritten_cards(self) -> set[int]:
        """Those of which the store does not yet know where they landed, or what they show."""
        return self._changes.posted.keys() | self._being_written.posted.keys()

    def added(self, item: Item) -> None:
        self._open().added[item.id] = item

    def progress(self, item: Item) -> None:
        self._open().progress[item.id] = copy(item)  # the store's thread must not see later changes

    def merged(self, item: Item) -> None:
        self._open().merged[item.id] = copy(item)

    def posted(self, card: StoredCard, posted: Posted | None) -> None:
        card.posted = self._open().posted[card.id] = posted

    def pause(self, channel: str, pause: Pause | None) -> None:
        self._open().pauses[channel] = pause

    def doubt(self, card: StoredCard) -> None:
        """It is not sent again, though a try may have landed."""
        self._doubts.add(card.id)
        self._open().doubts.add(card.id)

    async def is_in_doubt(self, card: StoredCard) -> bool:
        if not self._doubts_loaded:
            self._doubts.update(await self._database.run(_stored_doubts))
            self._doubts_loaded = True
        return card.id in self._doubts

    async def saved(self) -> None:
        """Also returns if the store fails: on a full disk, a duplicate is better than silence."""
        if self._changes and not self._failing:
            await self._changes.attempted.wait()

    async def flush(self, patience: float) -> None:
        if self._writer:
            await asyncio.wait([self._writer], timeout=patience)

    async def close(self, patience: float) -> None:
        await self.flush(patience)
        self._closed = True
        if self._writer:
            self._writer.cancel()

    def _open(self) -> _Changes:
        if not (self._writer or self._closed):  # it would try a closed store for ever
            self._writer = asyncio.create_task(self._write())
        return self._changes

    async def _write(self) -> None:
        while self._changes:
            changes = self._being_written = self._changes
            self._changes = _Changes()
            try:
                await self._database.run(changes.write)
            except Exception as error:  # of any kind: every post waits for this task
                self._failing = True
                self._pulse.fail(f"cannot record what was posted: {error}")
                newer = self._changes
                self._changes = _Changes(
                    changes.added | newer.added,
                    changes.progress | newer.progress,
                    changes.merged | newer.merged,
                    changes.posted | newer.posted,
                    changes.pauses | newer.pauses,
                    changes.doubts | newer.doubts,
                )
                changes.attempted.set()
                newer.attempted.set()
                await asyncio.sleep(_RETRY_SECONDS)
            else:
                self._failing = False
                self._pulse.ok()
                changes.attempted.set()
        self._writer, self._being_written = None, _Changes()
