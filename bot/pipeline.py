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


@dataclass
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
    composer: Composer | None = None

    def reconfigure(self, config: Config, renderer: Renderer) -> None:
        """Takes new channels and templates. It does not wait, so no telegram meets half of them."""
        self.config, self.renderer = with_floors(config), renderer
        self.roster.configure(config.channels, config.language)
        if self.composer:
            self.composer.use(renderer)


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
    renderer: Renderer | None = None,
) -> AsyncIterator[Pipeline]:
    config = with_floors(config)
    roster = Roster(config.channels, config.language)
    rules = await database.run(channels.rules)
    roster.update(channels.usable(rules), await database.run(channels.chosen_languages))
    archive, renderer = Archive(), renderer or Renderer(config.templates)
    await database.run(archive.situations.refresh, clock())
    composer = Composer(database, archive, renderer, roster, replay=marked_as_replay)
    gallery = Gallery() if config.maps else None
    dispatcher = Dispatcher(
        database,
        platforms,
        composer,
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
            config, health, clock, database, archive, roster, renderer, gallery, intake, dispatcher, composer
        )
    finally:
        await dispatcher.close(CLOSING_SECONDS if database.leased else 0)
        if gallery:
            gallery.close()
