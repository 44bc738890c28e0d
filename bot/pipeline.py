"""Intake, store and delivery joined up. The service, `demo` and `replay` all run this one."""

import secrets
from collections.abc import AsyncIterator, Callable, Mapping
from contextlib import asynccontextmanager
from dataclasses import dataclass
from datetime import UTC, datetime

from bot.alerts.roster import Roster
from bot.config import Config
from bot.config.floors import with_floors
from bot.delivery.composer import Composer
from bot.delivery.dispatcher import Dispatcher
from bot.delivery.editing import EDIT_GAP
from bot.delivery.gallery import Gallery
from bot.delivery.platform import Platform
from bot.health import Health
from bot.intake import Intake
from bot.render import Renderer
from bot.sources.clock import Clock
from bot.store import channels
from bot.store.archive import Archive
from bot.store.database import Database

CLOSING_SECONDS = 5.0  # for the requests in flight; Docker allows ten in all


def wall_clock() -> datetime:
    return datetime.now(UTC)


@dataclass(frozen=True)
class Pipeline:
    config: Config
    health: Health
    clock: Callable[[], datetime]
    database: Database
    archive: Archive
    roster: Roster
    renderer: Renderer
    gallery: Gallery | None
    intake: Intake
    dispatcher: Dispatcher


@asynccontextmanager
async def open_pipeline(
    config: Config,
    database: Database,
    platforms: Mapping[str, Platform],
    health: Health,
    *,
    clock: Callable[[], datetime] = wall_clock,
    marked_as_replay: bool = False,
    edit_gap: float = EDIT_GAP,
) -> AsyncIterator[Pipeline]:
    config = with_floors(config)
    roster = Roster(config.channels, config.language)
    rules = await database.run(channels.rules)
    roster.update(channels.usable(rules), await database.run(channels.chosen_languages))
    archive, renderer = Archive(), Renderer(config.templates)
    gallery = Gallery() if config.maps else None
    dispatcher = Dispatcher(
        database,
        platforms,
        Composer(database, archive, renderer, roster, replay=marked_as_replay),
        gallery,
        health,
        clock,
        config.max_age,
        salt=secrets.token_hex(8) if marked_as_replay else "",
        edit_gap=edit_gap,
    )
    started = clock.mark() if isinstance(clock, Clock) else clock()
    intake = Intake(database, archive, roster, health, dispatcher.add, clock, config.max_age, started)
    try:
        await dispatcher.start()
        yield Pipeline(
            config, health, clock, database, archive, roster, renderer, gallery, intake, dispatcher
        )
    finally:
        await dispatcher.close(CLOSING_SECONDS if database.leased else 0)
        if gallery:
            gallery.close()
