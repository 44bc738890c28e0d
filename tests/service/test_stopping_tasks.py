"""Whatever stops tasks lets them tidy up, and is not held for ever by one that drops a cancel."""

import asyncio
from contextlib import suppress

import pytest

from bot.app.node import Node
from bot.config import load_config
from bot.sources.tasks import Tasks
from bot.web.server import WebServer
from tests.fakes.discord import rates
from tests.fakes.discord.fixtures import letter, platform_for
from tests.process import until


class Job:
    def __init__(self, drops_a_cancel):
        self.drops_a_cancel, self.started, self.tidied = drops_a_cancel, False, False

    async def run(self):
        self.started = True
        try:
            if self.drops_a_cancel:
                with suppress(asyncio.CancelledError):
                    await asyncio.Event().wait()
            await asyncio.Event().wait()
        finally:
            await asyncio.sleep(0.1)
            self.tidied = True


@pytest.fixture(params=[False, True], ids=["tidies", "drops a cancel"])
def job(request):
    return Job(request.param)


async def test_a_source_s_tasks(job, monkeypatch):
    monkeypatch.setattr("bot.sources.tasks._TIDYING_SECONDS", 1.0)
    tasks = Tasks()
    tasks.start(job.run())
    await until(lambda: job.started)
    await asyncio.wait_for(tasks.stop(), 20)
    assert job.tidied


async def test_the_node_s_web_server(job, stage, monkeypatch):
    monkeypatch.setattr(WebServer, "run", lambda _: job.run())
    node = Node(load_config(stage.bot(slack="off", discord="off").config_file, {}))
    running = asyncio.create_task(node.run())
    await until(lambda: job.started)
    node.stop.set()
    await asyncio.wait_for(running, 20)
    assert job.tidied


async def test_discord_s_requests_even_as_the_sdk_waits_for_a_bucket(stage, monkeypatch):
    monkeypatch.setitem(rates.BUCKETS, "POST /channels/{channel}/messages", (1, 29.0))
    fake = stage.discord
    async with asyncio.timeout(20), platform_for(fake) as platform:
        await platform.post(letter(fake.add_channel()))
        fake.fail_next("hang", accepted=True)
        hanging = asyncio.create_task(platform.post(letter(channel := fake.add_channel())))
        await until(lambda: fake.messages(channel))
    (error,) = await asyncio.gather(hanging, return_exceptions=True)
    assert "cancelled" in str(error)
