"""Intake and delivery to one silent channel, on a clock that the test sets."""

from contextlib import asynccontextmanager
from datetime import timedelta

from bot.alerts.keys import read_subscription
from bot.alerts.subscription import Channel
from bot.chat.silent import SilentPlatform
from bot.config import Config
from bot.health import Health
from bot.pipeline import open_pipeline
from bot.sources.inbox import Arrival, Entry, Timing
from bot.store.database import Database
from tests.fixtures import START


class Rig:
    def __init__(self):
        self.seconds = 0
        self.sent, self.mentions = [], []

    def clock(self):
        return START + timedelta(seconds=self.seconds)

    async def receive(self, seconds, *telegrams, timing=Timing.LIVE):
        """Returns the kind of each post that followed."""
        self.seconds, self.sent, self.mentions = seconds, [], []
        arrivals = [t if isinstance(t, Arrival) else Arrival("feed", t, timing) for t in telegrams]
        self.unreadable = await self.pipeline.intake.receive(arrivals)
        await self.pipeline.dispatcher.settled()
        return [kind for kind, _ in self.sent if kind != "edit"]

    async def wait(self, seconds):
        """Lets the clock run on, as the scheduler would. Returns the kind of each message that followed."""
        self.seconds, self.sent = seconds, []
        await self.pipeline.intake.review()
        await self.pipeline.dispatcher.settled()
        return [kind for kind, _ in self.sent]

    @property
    def text(self):
        return self.sent[0][1].text

    async def rows(self, query):
        return await self.pipeline.database.run(lambda connection: connection.execute(query).all())


@asynccontextmanager
async def running(url, started=0, **subscription):
    rig = Rig()
    rig.seconds = started
    config = Config(maps=False, channels=(Channel("console", "ja", (read_subscription(subscription),)),))
    platforms = {"console": SilentPlatform("console")}
    async with (
        Database(url) as database,
        open_pipeline(config, database, platforms, Health(), clock=rig.clock, edit_gap=0) as rig.pipeline,
    ):
        rig.pipeline.dispatcher.listeners.append(
            lambda item, sent: rig.sent.append((item.kind, sent.message))
        )
        rig.pipeline.dispatcher.listeners.append(lambda _, sent: rig.mentions.append(sent.mention))
        yield rig


def listed(raw, title, *, last_try=True):
    entry = Entry("entry-1", "http://127.0.0.1/1.xml", title, "津波警報を発表しました。", START)
    return Arrival("feed", raw, entry=entry, last_try=last_try)
