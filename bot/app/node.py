"""One process. It stands by until it holds the database's lock, and is active for as long as it does."""

import asyncio
import logging
import os
import signal
from collections.abc import Callable
from contextlib import AsyncExitStack, ExitStack, suppress

from bot import __version__
from bot.app import heap
from bot.app.duties import keep_running, on_duty
from bot.app.ops import PULSE, Ops
from bot.app.platforms import console_only, fence, lacking_tokens, open_platforms
from bot.app.reloading import Reloader
from bot.chat import webhook
from bot.config import Config
from bot.config.finding import Sources
from bot.config.load import Settings
from bot.health import Health
from bot.network.summary import summary
from bot.pipeline import Pipeline, open_pipeline
from bot.render import Renderer
from bot.sources.clock import Clock
from bot.sources.probe import ask_the_time
from bot.stopping import stop_tasks
from bot.store.database import Database
from bot.store.errors import StoreError, Taken, WrongStore
from bot.web.server import WebServer
from bot.web.site import Site

log = logging.getLogger(__name__)

_STANDBY_POLL = 1.0
_TIDYING_SECONDS = 3.0  # for the web server to finish its answers and free its port


class Node:
    def __init__(self, config: Config) -> None:
        self.config = config
        self.health = Health()
        self.pipeline: Pipeline | None = None  # None on standby
        self.stop = asyncio.Event()
        self._clock = Clock()
        self._ops = Ops(config, self.health, self._clock)
        self._site = Site(config, self.health, lambda: self.pipeline)
        self._web = WebServer(self._site)
        self._renderer: Renderer | None = None  # that of the last reload
        self._reloaded_webhooks = AsyncExitStack()

    def reloader(self, sources: Sources, settings: Settings, asked: asyncio.Event) -> Reloader:
        return Reloader(sources, settings, self._reconfigure, self._ops.tell, asked)

    def _reconfigure(self, config: Config, renderer: Renderer) -> None:
        self.config = self._site.config = config
        self._renderer = renderer
        self._ops.reconfigure(config)
        if pipeline := self.pipeline:
            lacked = lacking_tokens(config, pipeline.roster.channels)
            self._open_webhooks(pipeline, config)
            pipeline.reconfigure(config, renderer)
            lacking = lacking_tokens(config, pipeline.roster.channels)
            for name in lacked.keys() - lacking.keys():
                self.health.pulse(name).ok()
            for name, trouble in lacking.items():
                self.health.pulse(name).fail(trouble)

    def _open_webhooks(self, pipeline: Pipeline, config: Config) -> None:
        before = pipeline.config.webhooks
        changed = {name: each for name, each in config.webhooks.items() if before.get(name) != each}
        for hook in webhook.from_config(
            config.model_copy(update={"webhooks": changed}), fence(pipeline.database)
        ):
            hook.use_clock(self._clock)
            self._reloaded_webhooks.push_async_callback(hook.close)
            pipeline.dispatcher.use(hook)

    async def run(self) -> None:
        """Until `stop` is set. Raises `WrongStore` if the database can never be used."""
        log.info("yurebot %s is starting, as process %d", __version__, os.getpid())
        if notice := console_only(self.config):
            log.warning("%s", notice)
        for level, line in summary():
            log.log(level, "%s", line)
        async with AsyncExitStack() as stack:
            stack.callback(asyncio.create_task(keep_running(PULSE, self._ops.run)).cancel)
            web = asyncio.create_task(keep_running("http", self._web.run))
            stack.push_async_callback(stop_tasks, [web], again_after=_TIDYING_SECONDS)
            # Loads the SDKs now: in a takeover it would cost seconds, and starve the lock's heartbeat.
            async with open_platforms(self.config):
                pass
            standing_by = False
            while not self.stop.is_set():
                try:
                    async with Database(self.config.database) as database:
                        standing_by = False
                        await self._serve(database)
                except Taken as taken:
                    if not standing_by:
                        log.info("%s: standing by", taken)
                    standing_by = True
                    self.health.pulse("database").ok()
                except WrongStore:
                    raise
                except StoreError as error:
                    self.health.pulse("database").fail(f"{error}; yurebot keeps trying")
                with suppress(TimeoutError):
                    await asyncio.wait_for(self.stop.wait(), _STANDBY_POLL)
        log.info("stopped")

    async def _serve(self, database: Database) -> None:
        async with AsyncExitStack() as stack:
            stack.callback(self._stand_down)
            lease = asyncio.create_task(database.keep_lease())
            stack.callback(lease.cancel)
            await ask_the_time(self.config.feed.url, self._clock)
            await self._ops.attach(database)
            platforms = await stack.enter_async_context(
                open_platforms(self.config, fence(database), self._clock)
            )
            stack.push_async_callback(self._reloaded_webhooks.aclose)
            renderer = self._renderer
            pipeline = await stack.enter_async_context(
                open_pipeline(
                    self.config, database, platforms, self.health, clock=self._clock, renderer=renderer
                )
            )
            self._web.watch(pipeline)
            self.health.pulse("database").ok()
            await stack.enter_async_context(on_duty(pipeline, platforms))
            self.pipeline = pipeline
            if self._renderer and self._renderer is not renderer:  # a reload came while it was opening
                self._reconfigure(self.config, self._renderer)
            following = sum(map(len, pipeline.roster.groups.values()))
            log.info("active; channels with subscriptions: %d", following)
            stopping = asyncio.create_task(self.stop.wait())
            stack.callback(stopping.cancel)
            await asyncio.wait([lease, stopping], return_when=asyncio.FIRST_COMPLETED)
            if lease.done():
                self.health.pulse("database").fail("the connection was lost; yurebot keeps trying")

    def _stand_down(self) -> None:
        self.pipeline = None
        self.health.pulses = {n: p for n, p in self.health.pulses.items() if n in ("database", "http", PULSE)}


def stop_on_signals(stop: asyncio.Event) -> None:
    for number in (signal.SIGINT, signal.SIGTERM):
        with suppress(NotImplementedError):  # Windows, where Ctrl-C cancels the main task instead
            asyncio.get_running_loop().add_signal_handler(number, stop.set)


async def serve(config: Config, reloads: Callable[[Node], Reloader] | None = None) -> None:
    heap.share_between_threads()
    node = Node(config)
    stop_on_signals(node.stop)
    with ExitStack() as stack:
        if reloads:
            stack.callback(asyncio.create_task(keep_running("reloading", reloads(node).run)).cancel)
        await node.run()
