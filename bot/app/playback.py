"""Telegrams through the real pipeline, one at a time, on a scratch database and by their own clock."""

from collections.abc import AsyncIterator, Mapping
from contextlib import asynccontextmanager
from datetime import datetime
from typing import NamedTuple

from bot.alerts.reasons import Reason, code_of
from bot.config import Config
from bot.delivery.platform import Letter, Platform
from bot.health import Health
from bot.pipeline import Pipeline, open_pipeline, wall_clock
from bot.sources.inbox import Arrival
from bot.store.database import Database
from bot.store.engines import SCRATCH
from bot.store.outbox import Item


class Sent(NamedTuple):
    item: Item
    letter: Letter


class Outcome(NamedTuple):
    sent: list[Sent]
    silent: dict[str, Reason]  # why each other channel heard nothing
    repeat: bool


class Playback:
    pipeline: Pipeline

    def __init__(self, source: str) -> None:
        self.now = wall_clock()
        self.sent: list[Sent] = []
        self._source = source

    async def play(self, raw: bytes, issued_at: datetime) -> Outcome:
        self.now, self.sent = issued_at, []
        batch = await self.pipeline.intake.take([Arrival(self._source, raw)])
        await self.pipeline.intake.review()
        await self.pipeline.dispatcher.settled()
        self.pipeline.dispatcher.sweep()
        sent = sorted((s for s in self.sent if code_of(s.item.reason) != "map"), key=lambda s: s.item.id)
        acted = {item.card.channel for item, _ in sent}
        return Outcome(
            sent, {to: why for to, why in batch.reasons.items() if to not in acted}, not batch.stored
        )


@asynccontextmanager
async def open_playback(
    source: str, config: Config, platforms: Mapping[str, Platform], *, marked_as_replay: bool = False
) -> AsyncIterator[Playback]:
    playback = Playback(source)
    async with (
        Database(SCRATCH) as database,
        open_pipeline(
            config,
            database,
            platforms,
            Health(),
            clock=lambda: playback.now,
            marked_as_replay=marked_as_replay,
            edit_gap=0,
        ) as playback.pipeline,
    ):
        playback.pipeline.dispatcher.listeners.append(lambda *both: playback.sent.append(Sent(*both)))
        yield playback
