"""Each class of error, on both platforms."""

import asyncio
from datetime import timedelta

import pytest

from bot.app.platforms import watch_token
from bot.health import Pulse
from tests import fixtures
from tests.delivery.rig import ago, quake
from tests.fakes.discord import BOT_PERMISSIONS, Permission

FLASH = fixtures.flash({"石川県能登": "4"})
DETAIL = fixtures.detail({"輪島市": "4"})


async def test_passing_errors_back_off_and_the_platform_shows_as_in_trouble_meanwhile(rig, platform):
    channel = rig.channel(platform)
    await rig.start()
    channel.fail("post", 503, times=4)
    await rig.take(FLASH)
    await rig.until(lambda: rig.health.pulse(platform).trouble)
    await rig.settled()
    times = [request.at for request in channel.calls("post")]
    assert channel.kinds == ["card"]
    assert len(times) == 5
    assert times[4] - times[3] >= 0.05 * 8 * 0.8
    assert rig.health.pulse(platform).trouble is None


@pytest.mark.parametrize("fault", ["lost", 503])
async def test_an_edit_is_tried_until_it_holds(rig, platform, fault):
    channel = rig.channel(platform)
    await rig.start()
    await rig.play(FLASH)
    channel.fail("edit", fault, times=2)
    await rig.play(DETAIL)
    assert "M6.4" in channel.card.text
    assert len(channel.calls("edit")) == 3


@pytest.mark.parametrize("news", [DETAIL, fixtures.tsunami()], ids=["reply", "announcement"])
async def test_a_deleted_card_is_posted_afresh_once_and_threads_again(rig, platform, news):
    channel = rig.channel(platform)
    await rig.start()
    await rig.play(FLASH)
    channel.delete(channel.card)
    await rig.play(news)
    await rig.play(fixtures.get("VXSE61"))
    (fresh,) = [conversation for conversation in channel.conversations if conversation[-1].kind == "reply"]
    assert "M6.5" in fresh[0].text
    assert await rig.states() == ["sent"] * 4
    assert len(channel.kinds) == 3


async def test_a_deleted_card_does_not_cost_a_late_cancellation(rig, platform):
    channel = rig.channel(platform)
    await rig.start(max_age="1h")
    await rig.play(fixtures.flash(at=ago(minutes=2)))
    channel.delete(channel.card)
    channel.fail("post", 429, retry_after=0.5)
    await rig.take(fixtures.cancel(at=ago(minutes=1)))
    await rig.until(lambda: channel.calls("edit"))
    rig.ahead = timedelta(hours=2)
    await rig.settled()
    assert await rig.states() == ["sent"] * 3
    assert channel.kinds == ["card", "announce"]


async def test_a_locked_thread_falls_back_on_the_channel(rig, platform):
    channel = rig.channel(platform)
    await rig.start()
    await rig.play(FLASH, DETAIL)
    channel.lock(channel.card)
    await rig.play(fixtures.get("VXSE61"), fixtures.tsunami())
    _, refined, tsunami = channel.shown
    assert "M6.5" in refined.text
    assert "津波警報" in tsunami.text


@pytest.mark.parametrize("lack", [Permission.CREATE_PUBLIC_THREADS, Permission.SEND_MESSAGES_IN_THREADS])
async def test_a_missing_thread_permission_falls_back_on_the_channel(rig, lack):
    channel = rig.channel("discord")
    channel.deny(lack)
    await rig.start()
    await rig.play(FLASH, DETAIL)
    card, reply = channel.shown
    assert reply.reference == card.id
    assert rig.incidents == []


async def test_a_refused_post_is_sent_again_as_plain_text(rig, platform):
    channel = rig.channel(platform, mention="@here")
    await rig.start()
    channel.fail("post", "bad")
    await rig.play(fixtures.tsunami())
    assert channel.is_plain(channel.card)
    assert "津波警報" in channel.card.text
    assert "気象庁" in channel.card.text
    assert channel.card.pings == ["@here"]


async def test_a_refused_edit_is_made_again_as_plain_text(rig, platform):
    channel = rig.channel(platform)
    await rig.start()
    await rig.play(FLASH)
    channel.fail("edit", "bad")
    await rig.play(DETAIL)
    assert channel.is_plain(channel.card)
    assert "M6.4" in channel.card.text


async def test_a_post_refused_in_every_form_is_reported_and_blocks_nothing(rig, platform):
    channel = rig.channel(platform)
    await rig.start()
    channel.fail("post", "bad", times=2)
    await rig.play(FLASH)
    assert (rig.incidents, await rig.states()) == (["undelivered"], ["failed"])
    await rig.play(fixtures.tsunami())
    assert channel.kinds == ["card", "announce"]


async def test_an_error_text_that_the_database_would_refuse_blocks_nothing(rig, database_url):
    channel = rig.channel("slack")
    await rig.start(database=database_url)
    channel.fail("post", "odd\0\ud800")
    await rig.play(FLASH)
    assert await rig.states() == ["sent"]


async def test_a_shut_channel_is_paused_across_a_restart_and_resumes_with_nothing_lost(rig, platform):
    channel = rig.channel(platform)
    await rig.start()
    await rig.play(FLASH)
    channel.shut()
    await rig.play(fixtures.tsunami(), DETAIL)
    assert rig.incidents == ["paused"]
    assert rig.dispatcher.backlog()[platform].items == 0
    await rig.stop()
    await rig.start()
    assert channel.to in rig.dispatcher.pauses
    await rig.settled()
    await rig.until(lambda: rig.dispatcher.tally[platform, "announce", "retried"])
    channel.shut(False)
    rig.dispatcher.retry_now(channel.to)
    await rig.until(lambda: len(channel.kinds) == 3)
    await rig.settled()
    assert channel.kinds == ["card", "announce", "reply"]
    assert rig.incidents == ["resumed"]
    assert rig.health.pulse(platform).trouble is None


async def test_an_edit_that_works_does_not_resume_a_channel_that_takes_no_posts(rig, monkeypatch):
    monkeypatch.setattr("bot.delivery.pauses._SHORTEST_WAIT", 0.05)
    channel = rig.channel("discord")
    await rig.start()
    await rig.play(FLASH)
    channel.deny(Permission.SEND_MESSAGES)
    await rig.play(quake(1))
    await rig.take(fixtures.tsunami())
    await rig.until(lambda: rig.dispatcher.tally["discord", "edit", "sent"])
    assert rig.incidents == ["paused"]
    channel.fake.set_permissions(channel.id, BOT_PERMISSIONS)
    await rig.until(lambda: len(channel.shown) == 3)
    assert rig.incidents == ["paused", "resumed"]


async def test_a_cancellation_reaches_the_card_while_posts_are_refused(rig, monkeypatch):
    monkeypatch.setattr("bot.delivery.pauses._SHORTEST_WAIT", 600)
    channel = rig.channel("discord")
    await rig.start()
    await rig.play(fixtures.flash(at=ago(minutes=1)))
    channel.deny(Permission.SEND_MESSAGES)
    await rig.play(quake(1))
    await rig.take(fixtures.cancel(at=ago(seconds=1)))
    await rig.until(lambda: "取消" in channel.card.text)
    assert (rig.incidents, len(channel.shown)) == (["paused"], 1)


async def test_a_long_pause_ends_with_what_still_matters(rig, platform):
    channel = rig.channel(platform)
    await rig.start(max_age="6h")
    await rig.play(fixtures.flash(at=ago(minutes=3)))
    channel.shut()
    now = ago(seconds=1)
    await rig.play(
        fixtures.cancel(at=now), quake(1, at=now), fixtures.tsunami(event_id="20310518000002", at=now)
    )
    await rig.stop()
    channel.shut(False)
    rig.ahead = timedelta(hours=7)
    await rig.start()
    await rig.settled()
    assert await rig.states() == ["sent", "sent", "expired", "sent"]
    assert channel.kinds == ["card", "announce", "card"]


async def test_a_bad_token_leaves_the_other_platform_running_and_loses_nothing(rig, platform, monkeypatch):
    monkeypatch.setattr("bot.delivery.desk._BAD_TOKEN_WAIT", 0.3)
    refused, sound = rig.channel(platform), rig.channel("slack" if platform == "discord" else "discord")
    refused.revoke_token()
    await rig.start()
    await rig.take(FLASH, DETAIL)
    await rig.until(lambda: len(sound.kinds) == 2 and rig.health.pulse(platform).trouble)
    assert "token" in rig.health.pulse(platform).trouble
    refused.revoke_token(False)
    await rig.settled()
    assert refused.kinds == ["card", "reply"]
    assert rig.incidents == []


async def test_a_token_revoked_on_a_quiet_day_comes_to_light(rig, platform, monkeypatch):
    monkeypatch.setattr("bot.app.platforms._CHECK_EVERY", 0.05)
    monkeypatch.setattr("bot.app.platforms._CHECK_AGAIN", 0.05)
    channel, pulse = rig.channel(platform), Pulse(platform)
    await rig.start()
    watch = asyncio.create_task(watch_token(rig.platforms[platform], pulse))
    await rig.until(lambda: pulse.last_ok)
    channel.revoke_token()
    assert "token" in await rig.until(lambda: pulse.trouble)
    channel.revoke_token(False)
    await rig.until(lambda: not pulse.trouble)
    watch.cancel()
