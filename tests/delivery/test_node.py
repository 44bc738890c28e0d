"""A whole node: its ops channel, its logs, and a database that fails under it."""

import asyncio
import json
from contextlib import asynccontextmanager

import psycopg
import pytest
from sqlalchemy import text

from bot.app.node import Node
from bot.store import channels
from bot.store.channels import Pause
from tests import fixtures
from tests.delivery.rig import DiscordChannel, SlackChannel, quake


@pytest.fixture(autouse=True)
def quick_rounds(monkeypatch):
    monkeypatch.setattr("bot.app.ops._ROUND_SECONDS", 0.02)
    monkeypatch.setattr("bot.app.node._STANDBY_POLL", 0.05)


@asynccontextmanager
async def running(rig, **settings):
    node, feed = Node(rig.config(language="en", **settings)), rig.stage.feed
    task, polls = asyncio.create_task(node.run()), feed.requests[feed.url]
    try:
        await rig.until(lambda: feed.requests[feed.url] >= polls + 3)
        yield node
    finally:
        node.stop.set()
        await task


def headlines(channel):
    return [message.text.partition("\n")[0] for message in channel.shown]


async def test_a_dead_feed_is_told_once_across_a_restart_and_so_is_its_recovery(rig, platform):
    ops, feed = {"slack": SlackChannel, "discord": DiscordChannel}[platform](rig.stage), rig.stage.feed
    ops.fail("post", "lost")
    async with running(rig, ops_channel=ops.to, ops_after=0) as node:
        feed.fail_always(feed.url, 503)
        await rig.until(lambda: node.health.pulse("ops_channel").last_ok)
        await rig.stage.polls()
    async with running(rig):
        await rig.stage.polls()
        feed.mend()
        await rig.until(lambda: len(ops.shown) > 1)
        await rig.stage.polls()
    assert headlines(ops) == ["yurebot: ⚠️ feed is in trouble", "yurebot: ✅ feed has recovered"]


async def test_brief_trouble_is_not_told(rig):
    ops = SlackChannel(rig.stage)
    async with running(rig, ops_channel=ops.to, ops_after="5m") as node:
        rig.stage.feed.fail(rig.stage.feed.url, 503, 503)
        await rig.stage.polls()
    assert (node.health.pulse("feed").trouble, ops.shown) == (None, [])


async def test_a_pause_and_an_unreadable_telegram_are_each_told_once(rig):
    ops, channel, feed = SlackChannel(rig.stage), rig.channel("discord"), rig.stage.feed
    channel.shut()
    async with running(rig, ops_channel=ops.to) as node:
        feed.publish(quake(1))
        feed.publish(quake(2))
        await rig.until(lambda: ops.shown)
        feed.publish(b"<Report></Report>", title="震源に関する情報")
        await rig.until(lambda: len(ops.shown) > 1)
        channel.shut(False)
        node.pipeline.dispatcher.retry_now(channel.to)
        await rig.until(lambda: len(ops.shown) > 2 and len(channel.shown) == 2)
        await rig.stage.polls()
    assert headlines(ops) == [
        f"yurebot: ⚠️ {channel.to} is paused",
        "yurebot: ⚠️ a telegram cannot be read: 震源に関する情報",
        f"yurebot: ✅ {channel.to} has resumed",
    ]


async def test_a_pause_that_the_last_process_did_not_live_to_tell_is_told_once(rig):
    ops = SlackChannel(rig.stage)
    await rig.start()
    await rig.database.run(channels.save_pauses, {"slack:C0GONE": Pause("it is archived", rig.now())})
    await rig.stop()
    for _ in range(2):
        async with running(rig, ops_channel=ops.to):
            await rig.until(lambda: ops.shown)
            await rig.stage.polls()
    assert headlines(ops) == ["yurebot: ⚠️ slack:C0GONE is paused"]


async def test_a_full_disk_loses_nothing(rig):
    channel, feed = rig.channel("slack"), rig.stage.feed
    async with running(rig) as node:
        database = node.pipeline.database
        await database.run(lambda connection: connection.execute(text("PRAGMA max_page_count = 1")).all())
        for number in range(12):
            feed.publish(quake(number))
        assert "full" in await rig.until(lambda: node.health.pulse("feed").trouble)
        assert len(channel.shown) < 12
        await database.run(lambda connection: connection.execute(text("PRAGMA max_page_count = 99999")).all())
        await rig.until(lambda: len(channel.shown) >= 12 and not node.health.pulse("feed").trouble)
    async with running(rig):
        assert channel.kinds == ["card"] * 12


async def test_posts_go_out_while_the_disk_takes_no_write_and_are_recorded_later(rig):
    channel = rig.channel("slack")
    await rig.start()
    posts = rig.gate("slack", "post")
    await rig.take(fixtures.flash(), fixtures.tsunami())
    await rig.database.run(lambda connection: connection.execute(text("PRAGMA query_only = 1")))
    posts.set()
    await rig.until(lambda: len(channel.shown) == 2 and rig.health.pulse("database").trouble)
    await rig.database.run(lambda connection: connection.execute(text("PRAGMA query_only = 0")))
    await rig.until(lambda: not rig.health.pulse("database").trouble)
    await rig.settled()
    assert await rig.states() == ["sent", "sent"]
    assert channel.kinds == ["card", "announce"]


def cut_connections(url):
    with psycopg.connect(url) as connection:
        connection.execute(
            "SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity"
            " WHERE application_name = 'yurebot' AND datname = current_database()"
        )


async def test_a_lost_connection_loses_and_doubles_nothing(rig, postgres_url):
    both, feed = (rig.channel("slack"), rig.channel("discord")), rig.stage.feed
    rig.stage.slack.latency = rig.stage.discord.latency = 0.3
    async with running(rig, database=postgres_url):
        feed.publish(fixtures.flash())
        await rig.until(lambda: both[0].calls("post"))
        await asyncio.to_thread(cut_connections, postgres_url)
        feed.publish(fixtures.tsunami())
        await rig.until(lambda: len(both[0].shown) > 1)
        await rig.until(lambda: all(each.shown and "津波警報" in each.card.text for each in both))
        await rig.stage.polls()
    assert both[0].kinds == ["card", "announce"]
    assert both[1].kinds in (["card", "announce"], ["card"])  # a card that had to wait tells both


async def test_a_node_that_has_lost_the_lock_makes_no_further_try(rig, postgres_url):
    channel = rig.channel("slack")
    await rig.start(database=postgres_url)
    channel.fail("post", 503)
    looked, cut = asyncio.Event(), asyncio.Event()

    async def find_nothing_once_cut(*_):
        looked.set()
        await cut.wait()

    rig.platforms["slack"].find = find_nothing_once_cut
    await rig.take(fixtures.flash())
    await rig.until(looked.is_set)
    await asyncio.to_thread(cut_connections, postgres_url)
    cut.set()
    await rig.until(lambda: rig.dispatcher.tally["slack", "card", "retried"] >= 3)
    assert not rig.database.leased
    assert channel.shown == []
    await rig.crash()


async def test_sigterm_finishes_what_is_in_flight(rig):
    both, stage = (rig.channel("slack"), rig.channel("discord")), rig.stage
    bot = await stage.start(stage.bot(**rig.settings))
    stage.slack.latency = stage.discord.latency = 1.0
    stage.feed.publish(fixtures.flash())
    await bot.until(lambda: all(channel.calls("post") for channel in both))
    assert await bot.stop() == 0
    await rig.start()
    assert await rig.states() == ["sent", "sent"]


@pytest.mark.parametrize("form", ["text", "json"])
async def test_no_secret_reaches_the_log_or_the_ops_channel(rig, form, postgres_url):
    slack, discord, stage = rig.channel("slack"), rig.channel("discord"), rig.stage
    ops, password = SlackChannel(stage), "hunter2-of-the-database"
    settings = {"log": {"level": "debug", "format": form}, "ops_channel": ops.to, "ops_after": 0}
    bot = stage.bot(**rig.settings, **settings, database=postgres_url.replace(":@", f":{password}@"))
    await stage.start(bot)
    slack.fail("post", stage.slack.bot_token)  # an error that echoes the token
    slack.fail("post", "lost")
    discord.revoke_token()
    stage.feed.publish(fixtures.flash())
    await bot.until(lambda: slack.shown and "discord" in "".join(m.text for m in ops.shown))
    assert await bot.stop() == 0
    assert password in bot.config_file.read_text(encoding="utf-8")
    assert "***" in bot.log
    for secret in stage.slack.bot_token, stage.discord.token, password:
        assert secret not in bot.log + bot.output + "".join(message.text for message in ops.shown)
    if form == "json":
        assert all(json.loads(line)["message"] for line in bot.log.splitlines())
