"""Catching up with P2PQuake after a reconnect."""

from contextlib import asynccontextmanager
from dataclasses import replace
from datetime import UTC, datetime, timedelta

import pytest
from aiohttp import web

from bot.config import load_config
from bot.jma import read_telegram
from bot.sources.push import P2pquakeSource
from tests import fixtures
from tests.fakes.p2pquake import FakeP2pquake
from tests.sources.push_rig import QUICK, PushInbox, RecordingPulse, running
from tests.sources.rig import until


@pytest.fixture
async def fake():
    async with FakeP2pquake() as fake:
        fake.history_lag = 0
        yield fake
    assert fake.violations == []


def ago(**length):
    return datetime.now(UTC).replace(microsecond=0) - timedelta(**length)


@asynccontextmanager
async def following(fake, gap=0.01):
    inbox, url = PushInbox(), f"http://127.0.0.1:{fake.port}/v2/history"
    waits = replace(QUICK, history_gap=gap)
    async with running(P2pquakeSource(fake.url, inbox, RecordingPulse(), waits=waits, history_url=url)):
        yield inbox


@pytest.mark.parametrize(
    ("settings", "history_url"),
    [
        ({}, "https://api.p2pquake.net/v2/history"),
        ({"URL": "ws://127.0.0.1:9/v2/ws"}, "http://127.0.0.1:9/v2/history"),
        ({"URL": "wss://relay.test/p2p/v2/ws/?key=1"}, "https://relay.test/p2p/v2/history?key=1"),
        ({"URL": "wss://relay.test", "HISTORY_URL": "https://old.test/h"}, "https://old.test/h"),
        ({"HISTORY_URL": "off"}, None),
    ],
)
def test_the_history_is_beside_the_socket_unless_it_is_set(settings, history_url):
    environ = {f"YUREBOT_P2PQUAKE__{key}": value for key, value in settings.items()}
    assert load_config(None, environ).p2pquake.history_url == history_url


async def test_what_is_still_news_comes_oldest_first_however_many_there_are(fake):
    await fake.push(fixtures.cancel("VXSE43", event_id="1", at=ago(days=30), serial=1))
    await fake.push(fixtures.warning(event_id="2", at=ago(hours=1), serial=1))
    await fake.push(fixtures.cancel("VXSE43", event_id="2", at=ago(minutes=59), serial=1))
    await fake.push(fixtures.warning(at=ago(seconds=9), serial=1), issue={})
    for serial in range(1, 13):
        await fake.push(fixtures.warning(event_id="3", at=ago(seconds=5), serial=serial))
    async with following(fake) as inbox:
        await until(lambda: inbox.batches)
    told = [read_telegram(arrival.raw) for arrival in inbox.batches[0]]
    assert [(each.event_ids[0], each.cancelled) for each in told] == [("2", True), *[("3", False)] * 12]
    assert [each.serial for each in told[1:]] == list(range(1, 13))


async def test_a_warning_that_enters_the_history_after_the_socket_has_opened_is_not_lost(fake):
    fake.history_lag = 0.5
    await fake.push(fixtures.warning(at=ago(seconds=1), serial=1))
    async with following(fake, gap=0.6) as inbox:
        await until(lambda: inbox.raws)
    assert not read_telegram(inbox.raws[0]).cancelled


async def test_a_failing_history_is_tried_again_and_logged_once(fake, caplog):
    fake.history_faults += [429, 503, web.Response(text="<html>"), web.json_response({"not": "a list"})]
    await fake.push(fixtures.warning(at=ago(seconds=1), serial=1))
    async with following(fake) as inbox:
        await until(lambda: inbox.raws)
    assert caplog.text.count("cannot catch up from p2pquake.history_url: the server answered HTTP 429") == 1
    assert caplog.text.count("cannot catch up") == 1


async def test_through_the_process_nothing_is_lost_or_told_twice(stage, fake):
    channel = stage.discord.add_channel()
    bot = stage.bot(
        slack="off",
        p2pquake={"enabled": True, "url": fake.url},
        channels=[{"to": f"discord:{channel}", "subscriptions": [{"areas": "石川県"}]}],
    )
    await fake.push(fixtures.warning(event_id="1", at=ago(minutes=5), serial=1))
    await fake.push(fixtures.cancel("VXSE43", event_id="2", at=ago(days=1), serial=1))
    await stage.start(bot)
    await bot.until(lambda: len(fake.history_reads) == 2)
    assert stage.discord.messages(channel) == []

    fake.history_lag = 1.0
    fake.drop()
    await fake.push(fixtures.warning(at=ago(seconds=1), serial=1))
    (card,) = await bot.until(lambda: stage.discord.messages(channel))
    assert "緊急地震速報（警報）" in card.text

    fake.drop()
    await fake.push(fixtures.cancel("VXSE43", at=ago(seconds=0), serial=1))
    await bot.until(lambda: len(stage.discord.messages(channel)) == 2)
    assert await bot.stop() == 0
    assert ["取消" in message.text for message in stage.discord.messages(channel)[1:]] == [True]
