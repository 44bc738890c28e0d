from contextlib import AsyncExitStack
from datetime import timedelta

import aiohttp
import pytest
from lxml import html

from bot.alerts.subscription import Channel, Subscription
from bot.chat.silent import SilentPlatform
from bot.config import Config, Http
from bot.health import Health
from bot.pipeline import open_pipeline
from bot.sources.inbox import Arrival
from bot.store.database import Database
from bot.store.engines import SCRATCH
from bot.web.server import WebServer
from bot.web.site import Site
from tests import fixtures


class Served:
    """A real pipeline and server, whose Slack takes every post. Its clock is the fixtures' own."""

    def __init__(self, stack):
        self._stack = stack
        self.slack, self.health, self.active = SilentPlatform("slack"), Health(), True
        self.now = fixtures.START + timedelta(minutes=5)

    async def start(self, database=SCRATCH, channels=1, subscription=None, **settings):
        rules = (subscription or Subscription(drills=True),)
        followers = tuple(Channel(f"slack:C{number:05}", "ja", rules) for number in range(channels))
        config = Config(**{"language": "en", "channels": followers} | settings)
        enter = self._stack.enter_async_context
        store = await enter(Database(database))
        self.pipeline = await enter(
            open_pipeline(
                config, store, {"slack": self.slack}, self.health, clock=lambda: self.now, edit_gap=0
            )
        )
        server = WebServer(Site(config, self.health, lambda: self.pipeline if self.active else None))
        self.url = await enter(server.listening(Http(listen=("127.0.0.1", 0))))
        self._session = await enter(aiohttp.ClientSession())

    async def take(self, *telegrams):
        for raw in telegrams:
            await self.pipeline.intake.take([Arrival("feed", raw)])
            await self.pipeline.dispatcher.settled()

    async def get(self, path="", **options):
        response = await self._session.get(self.url + path, **options)
        await response.read()
        return response

    async def page(self, path=""):
        response = await self.get(path)
        assert response.status == 200
        return html.fromstring(await response.text())


@pytest.fixture
async def served():
    async with AsyncExitStack() as stack:
        yield Served(stack)
