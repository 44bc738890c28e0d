"""The inbox of every source."""

import asyncio
import logging
from collections import Counter
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime, timedelta

from bot.alerts.event import Event
from bot.alerts.roster import Groups, Roster
from bot.alerts.subscription import Subscription
from bot.health import Health
from bot.intake.batch import Batch
from bot.intake.review import Review
from bot.sources.inbox import Arrival
from bot.store import intake_log, memory
from bot.store.archive import Archive
from bot.store.database import Database
from bot.store.errors import StoreError
from bot.store.outbox import Item

log = logging.getLogger(__name__)

REHEARSAL = "rehearsal"  # the source of a drill that one channel asked for


@dataclass
class Intake:
    database: Database
    archive: Archive
    roster: Roster
    health: Health
    hand_on: Callable[[Sequence[Item], Mapping[tuple[str, int], Event]], None]
    clock: Callable[[], datetime]
    max_age: timedelta
    started: datetime | Callable[[], datetime]
    # By source and outcome: new, repeat, ignored or unreadable.
    tally: Counter[tuple[str, str]] = field(default_factory=Counter)
    _reviewing: asyncio.Lock = field(default_factory=asyncio.Lock, init=False, repr=False)

    async def receive(self, arrivals: Sequence[Arrival]) -> list[Arrival]:
        return (await self.take(arrivals)).unreadable

    async def take(self, arrivals: Sequence[Arrival], groups: Groups | None = None) -> Batch:
        # Shielded: what has been committed must reach delivery, even if its source is being stopped.
        return await asyncio.shield(self._take(arrivals, groups or self.roster.groups))

    async def rehearse(self, channel: str, subscription: Subscription, raw: bytes) -> list[Item]:
        """Takes a drill for this channel alone, as if this were its one subscription."""
        return (await self.take([Arrival(REHEARSAL, raw)], {(subscription,): [channel]})).items

    async def review(self) -> None:
        """Call it every few seconds. It waits for the store only if another event or the clock has moved."""
        situations = self.archive.situations
        async with self._reviewing:
            if not situations.is_due(now := self.clock()):
                return
            review = Review(situations, self.roster, now, self.database.next_id)
            while await asyncio.shield(self._step(review)):
                pass

    async def unseen(self, entry_ids: Collection[str]) -> set[str]:
        return await self.database.run(intake_log.unseen, entry_ids)

    async def recall(self, name: str) -> str | None:
        return await self.database.run(memory.recall, name)

    async def remember(self, name: str, value: str) -> None:
        await self.database.run(memory.remember, name, value)

    async def _step(self, review: Review) -> bool:
        """Whether it goes on."""
        try:
            self.hand_on(await self.database.run(review.step), {})
        except StoreError as error:
            self.archive.situations.forget()
            log.warning("cards could not be kept true: %s", error)
            return False
        return not review.done

    async def _take(self, arrivals: Sequence[Arrival], groups: Groups) -> Batch:
        batch = Batch(self.database, self.archive, groups, self.clock(), self.max_age)
        started = self.started() if callable(self.started) else self.started
        await self.database.run(batch.take, arrivals, started)
        self.hand_on(batch.items, batch.events)
        self.tally += batch.tally
        for incident in batch.incidents:
            self.health.report(incident)
        caused = Counter(item.cause.digest for item in batch.items)
        for arrival, telegram in batch.stored:
            log.log(
                logging.INFO if caused[telegram.digest] or len(batch.stored) < 10 else logging.DEBUG,
                "%s: %s %s, event %s; actions: %d",
                arrival.source,
                telegram.type,
                telegram.title,
                " ".join(telegram.event_ids) or "with no id",
                caused[telegram.digest],
            )
        if len(batch.stored) >= 10:
            log.info("stored %d telegrams at once; actions: %d", len(batch.stored), len(batch.items))
        return batch
