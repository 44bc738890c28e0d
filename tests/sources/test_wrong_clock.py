"""A host whose clock is wrong, through the real process. libfaketime sets the clock of the bot alone."""

import asyncio
from datetime import UTC, datetime, timedelta
from pathlib import Path

import pytest

from tests import fixtures
from tests.fakes.dmdata import FakeDmdata
from tests.fakes.webhooks import JsonHook
from tests.needs import need
from tests.process import COMMAND, yurebot


class HostClock:
    def __init__(self, folder):
        library = next(Path("/usr/lib").glob("*/faketime/libfaketimeMT.so.1"), None)
        self._file = folder / "faketime"
        self.command = (
            "env",
            f"LD_PRELOAD={need(library, 'libfaketime is not installed')}",
            f"FAKETIME_TIMESTAMP_FILE={self._file}",
            *(
                "FAKETIME_CACHE_DURATION=1",
                "FAKETIME_DONT_FAKE_MONOTONIC=1",
                "FAKETIME_FORCE_MONOTONIC_FIX=0",
            ),
            *COMMAND,
        )

    def set(self, offset):
        self._file.with_suffix(".new").write_text(f"{offset}\n")
        self._file.with_suffix(".new").replace(self._file)


def ago(**length):
    return datetime.now(UTC).replace(microsecond=0) - timedelta(**length)


@pytest.fixture
def host(tmp_path):
    return HostClock(tmp_path)


@pytest.fixture
def channels(stage):
    return stage.discord.add_channel(), stage.discord.add_channel()


@pytest.fixture
def settings(channels):
    return {
        "slack": "off",
        "max_age": "6h",
        "language": "en",
        "ops_channel": f"discord:{channels[1]}",
        "ops_after": 0,
        "channels": [{"to": f"discord:{channels[0]}", "subscriptions": [{"areas": "石川県"}]}],
    }


def said(stage, channel):
    return "\n".join(message.text for message in stage.discord.messages(channel))


@pytest.mark.parametrize(("offset", "words"), [("+9h", "9 hours fast"), ("-9h", "9 hours slow")])
async def test_age_goes_by_jma_and_polling_outlives_the_mending(
    stage, host, channels, settings, offset, words
):
    channel, ops = channels
    host.set(offset)
    stage.feed.age = 40
    bot = await stage.start(stage.bot(command=host.command, **settings))
    stage.feed.publish(fixtures.detail(event_id="1", at=ago(hours=7)))
    stage.feed.publish(fixtures.detail(event_id="2", at=ago(minutes=30)))
    await bot.until(lambda: stage.discord.messages(channel))
    stage.feed.publish(fixtures.detail(event_id="3", at=ago(minutes=1)))
    await bot.until(lambda: len(stage.discord.messages(channel)) == 2 and words in said(stage, ops))
    late, fresh = stage.discord.messages(channel)
    assert "30 min" in late.text
    assert "late" not in fresh.text.lower().replace("translate", "")

    host.set("+0")
    await bot.until(lambda: "clock has recovered" in said(stage, ops))
    stage.feed.publish(fixtures.detail(event_id="4", at=ago(minutes=1)))
    await bot.until(lambda: len(stage.discord.messages(channel)) == 3)
    assert said(stage, ops).count(words) == 1


@pytest.mark.parametrize("feed_is_up", [True, False])
async def test_an_early_warning_that_comes_before_any_poll_is_told(
    stage, host, channels, settings, feed_is_up
):
    host.set("+9h")
    if not feed_is_up:
        stage.feed.fail_always(stage.feed.url, 503)
    async with FakeDmdata() as dmdata:
        source = {"api_key": dmdata.api_key, "api_url": dmdata.api_url, "classifications": ["eew.warning"]}
        bot = stage.bot(command=host.command, dmdata=source, **settings)
        starting = asyncio.create_task(bot.start())
        await dmdata.until(lambda: dmdata.peers, 60)
        await dmdata.push(fixtures.warning(at=ago(seconds=1), serial=1))
        await starting
        await bot.until(lambda: stage.discord.messages(channels[0]))


async def test_what_waited_in_the_outbox_does_not_expire_when_the_host_comes_back_fast(
    stage, host, channels, settings
):
    host.set("+0")
    bot = await stage.start(stage.bot(command=host.command, **settings))
    stage.discord.revoke_token()
    stage.feed.publish(fixtures.detail(at=ago(seconds=1)))
    await bot.until(lambda: "actions: 1" in bot.log)
    await bot.kill()
    stage.discord.restore_token()
    host.set("+9h")
    await bot.start()
    await bot.until(lambda: stage.discord.messages(channels[0]) and "fast" in said(stage, channels[1]))

    await stage.polls(25)  # until the alarm is stored
    assert await bot.stop() == 0
    host.set("+0")
    await bot.start()
    await bot.until(lambda: "clock has recovered" in said(stage, channels[1]))


async def test_what_is_issued_while_the_feed_is_out_of_reach_at_a_first_start_is_told(
    stage, channels, settings
):
    stage.feed.clock_ahead = timedelta(hours=-9)
    stage.feed.fail_always(stage.feed.url, 503)
    bot = await stage.start(stage.bot(**settings))
    await stage.polls(40)
    stage.feed.publish(fixtures.detail(at=stage.feed.now()))
    await stage.polls(10)
    stage.feed.mend()
    await bot.until(lambda: stage.discord.messages(channels[0]))


@pytest.mark.parametrize(("hours", "age", "warned"), [(-9, 0, True), (0, 9 * 3600, False)])
async def test_check_tells_a_wrong_clock_from_an_old_copy(stage, hours, age, warned):
    stage.feed.clock_ahead, stage.feed.age = timedelta(hours=hours), age
    config_file = stage.bot(slack="off", discord="off").config_file
    result = await asyncio.to_thread(yurebot, "check", "--config", config_file)
    assert (result.returncode, "clock is about 9 hours fast" in result.stdout) == (0, warned)


async def test_a_webhook_is_signed_with_the_right_time(stage, host):
    host.set("+9h")
    async with JsonHook() as hook:
        settings = {"webhooks": {"home": hook.settings}, "channels": [{"to": "webhook:home"}]}
        bot = await stage.start(stage.bot(command=host.command, slack="off", discord="off", **settings))
        stage.feed.publish(fixtures.detail(at=ago(seconds=1)))
        await bot.until(lambda: hook.posts or hook.violations)
    assert hook.violations == []
