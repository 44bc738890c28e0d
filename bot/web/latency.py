"""How long each new message took to post, from JMA's issue and from our receipt."""

import asyncio
from contextlib import suppress
from datetime import datetime

from cachetools import LRUCache
from prometheus_client import CollectorRegistry, Histogram

from bot.alerts.actions import Kind
from bot.alerts.reasons import code_of
from bot.alerts.roster import platform_of
from bot.store import web_queries
from bot.store.database import Database
from bot.store.errors import StoreError
from bot.store.outbox import Item

_BUCKETS = (0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 20, 30, 60, 120, 300, 600, 3600)


class Latency:
    def __init__(self, registry: CollectorRegistry) -> None:
        self._from_issue, self._from_receipt = (
            Histogram(
                f"yurebot_{name}_to_post_seconds", text, ["platform"], registry=registry, buckets=_BUCKETS
            )
            for name, text in {
                "issue": "From JMA's time of issue to a new message being posted.",
                "receipt": "From a telegram's arrival here to a new message being posted.",
            }.items()
        )
        self._receipts: LRUCache[str, asyncio.Task[datetime | None]] = LRUCache(256)

    def posted(self, database: Database, item: Item) -> None:
        done_at, cause = item.done_at, item.cause
        if not done_at or item.kind is Kind.EDIT or code_of(item.reason) in ("continued", "reposted"):
            return
        platform = platform_of(item.card.channel)

        def observe(histogram: Histogram, since: datetime | None) -> None:
            if since:
                histogram.labels(platform).observe(max(0.0, (done_at - since).total_seconds()))

        observe(self._from_issue, cause.issued_at)
        if cause.digest not in self._receipts:  # one look-up serves every channel
            self._receipts[cause.digest] = asyncio.create_task(_receipt(database, cause.id))
        self._receipts[cause.digest].add_done_callback(
            lambda task: observe(self._from_receipt, None if task.cancelled() else task.result())
        )


async def _receipt(database: Database, telegram_id: int) -> datetime | None:
    with suppress(StoreError):
        return await database.run(web_queries.received_at, telegram_id)
    return None
