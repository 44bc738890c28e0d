"""On SIGHUP, reads the settings again. All that can change while running is applied, or nothing is."""

import asyncio
import logging
import os
from collections.abc import Callable, Iterator
from dataclasses import dataclass

from bot.app import logs
from bot.config import Config, ConfigError
from bot.config.finding import Sources, find_sources
from bot.config.load import Settings
from bot.config.model import Section
from bot.render import Renderer

log = logging.getLogger(__name__)

_LIVE_KEYS = ("channels", "templates", "language")
_FAULTS_TOLD = 3  # the log has them all


class _Refused(Exception):
    """Its text has a line for each fault."""


@dataclass
class Reloader:
    sources: Sources
    settings: Settings  # as they are in force
    apply: Callable[[Config, Renderer], None]
    tell: Callable[[str, str, str], None]  # the ops channel
    asked: asyncio.Event
    _troubled: bool = False

    async def run(self) -> None:
        """Signals that come during a reload lead to one more."""
        while True:
            await self.asked.wait()
            self.asked.clear()
            try:
                self._accept(*await asyncio.to_thread(self._read))
            except (ConfigError, _Refused) as error:
                self._refuse(str(error).splitlines())

    def _read(self) -> tuple[Sources, Settings, Renderer]:
        # The same file as before: if that has gone, the defaults must not take its place.
        sources = find_sources(self.sources.config_file, self.sources.environ)
        settings = sources.read()
        if settings.blank and not self.settings.blank:
            raise _Refused(f"{sources.config_file} is empty. If no channel is meant, write channels: []")
        renderer = Renderer(settings.config.templates)
        if faults := renderer.check():
            raise _Refused("\n".join(f"template {fault}" for fault in faults))
        renderer.warm_up()
        return sources, settings, renderer

    def _accept(self, sources: Sources, settings: Settings, renderer: Renderer) -> None:
        running, wanted = self.settings.config, settings.config
        config = running.model_copy(update={key: getattr(wanted, key) for key in _LIVE_KEYS})
        # One that is gone stays open until a restart, for the messages that it is still owed.
        config = config.model_copy(update={"webhooks": running.webhooks | wanted.webhooks})
        logs.hide(wanted.secrets())
        self.apply(config, renderer)
        self.sources, self.settings = sources, Settings(config, blank=settings.blank)
        log.info(
            "reloaded %s; channels in the config: %d", sources.names or "the settings", len(config.channels)
        )
        for warning in settings.warnings:
            log.warning("%s", warning)
        if waiting := ", ".join(_differences(config, wanted)):
            log.warning("these changes need a restart: %s", waiting)
            self.tell("needs_restart", "", waiting)
        elif self._troubled:
            self.tell("reloaded", "", "")
        self._troubled = bool(waiting)

    def _refuse(self, faults: list[str]) -> None:
        self._troubled = True
        for fault in faults:
            log.error("not reloaded, so nothing has changed: %s", fault)
        # The ops channel's lines are short, and the cause matters more than the folder.
        folder = f"{self.sources.config_file.absolute().parent}{os.sep}" if self.sources.config_file else ""
        for fault in faults[:_FAULTS_TOLD]:
            self.tell("not_reloaded", "", fault.replace(folder, "") if len(folder) > 1 else fault)
        if rest := faults[_FAULTS_TOLD:]:
            self.tell("more", str(len(rest)), "")


def _differences(old: Section, new: Section, within: str = "") -> Iterator[str]:
    for key, value in new:
        was = getattr(old, key)
        if isinstance(was, Section) and isinstance(value, Section):
            yield from _differences(was, value, f"{within}{key}.")
        elif was != value:
            yield within + key
