"""Each message once, whatever became of the answer or of the process."""

from datetime import timedelta

import pytest

from bot.delivery.posting import MOST_LOOKS
from tests import fixtures
from tests.delivery.rig import ago, quake
from tests.fakes.discord import Permission

FLASH = fixtures.flash({"石川県能登": "4"})
DETAIL = fixtures.detail({"輪島市": "4"})
TSUNAMI = fixtures.tsunami()


@pytest.mark.parametrize("fault", ["lost", 503, 429])
async def test_each_kind_of_post_lands_once(rig, platform, fault):
    channel = rig.channel(platform, mention="@here")
    await rig.start()
    for raw in FLASH, DETAIL, TSUNAMI:
        if platform == "discord" and raw is DETAIL:  # a reply goes to the thread's own address
            kind = "drop" if fault == "lost" else fault
            channel.fake.fail_next(kind, method="POST", path=f"/{channel.card.id}/messages$")
        else:
            channel.fail("post", fault, retry_after=0.05)
        await rig.play(raw)
    assert channel.kinds == ["card", "reply", "announce"]
    assert [seen.pings for seen in channel.conversations[0]] == [(), (), ("@here",)]
    assert sum(count for key, count in rig.dispatcher.tally.items() if key[2] == "retried") == 3
    assert await rig.states() == ["sent"] * 3


async def test_a_post_in_flight_at_a_crash_is_found_and_its_thread_goes_on(rig, platform, database_url):
    channel = rig.channel(platform)
    await rig.start(database=database_url)
    channel.fake.latency = 0.3
    await rig.take(FLASH, DETAIL)
    await rig.until(lambda: channel.shown)
    await rig.crash()
    channel.fake.latency = 0
    await rig.start()
    await rig.settled()
    assert channel.kinds == ["card", "reply"]
    assert "M6.4" in channel.card.text


async def test_what_was_queued_at_a_crash_goes_out_afterwards(rig, platform):
    channel = rig.channel(platform)
    await rig.start()
    rig.hold(platform)
    await rig.take(FLASH, DETAIL, TSUNAMI)
    await rig.crash()
    await rig.start()
    await rig.play(FLASH, TSUNAMI)  # the feed offers them again
    assert channel.kinds == ["card", "reply", "announce"]
    assert channel.calls("look") == []


async def test_a_card_found_long_afterwards_is_not_called_late(rig, platform):
    channel = rig.channel(platform)
    await rig.start()
    channel.fail("post", "lost")
    channel.fail("look", 429, retry_after=0.3)
    await rig.take(quake(1, at=ago(seconds=1)))
    await rig.until(lambda: channel.calls("look"))
    rig.ahead = timedelta(minutes=30)
    await rig.settled()
    assert channel.kinds == ["card"]
    assert "遅延" not in channel.card.text


async def test_a_card_that_only_its_nonce_saved_is_brought_up_to_date(rig):
    channel = rig.channel("discord")
    channel.deny(Permission.READ_MESSAGE_HISTORY)
    channel.fake.nonce_window = 120
    await rig.start()
    channel.fail("post", "lost")
    channel.fail("look", 429, retry_after=0.3)
    await rig.take(FLASH)
    await rig.until(lambda: channel.shown)
    await rig.play(DETAIL)
    assert channel.kinds == ["card", "reply"]
    assert "M6.4" in channel.card.text


async def test_a_look_made_while_shut_out_is_made_again(rig):
    channel = rig.channel("discord")
    await rig.start()
    channel.fail("post", "lost")
    looks = rig.gate("discord", "find")
    await rig.take(FLASH)
    await rig.until(lambda: channel.shown)
    channel.shut()
    looks.set()
    await rig.until(lambda: channel.to in rig.dispatcher.pauses)
    channel.shut(False)
    rig.dispatcher.retry_now(channel.to)
    await rig.settled()
    assert channel.kinds == ["card"]


async def test_rate_limits_on_history_are_waited_out(rig, platform):
    channel = rig.channel(platform)
    await rig.start()
    channel.fail("post", "lost")
    channel.fail("look", 429, times=MOST_LOOKS + 2, retry_after=0.02)
    await rig.play(FLASH)
    assert channel.kinds == ["card"]


async def test_a_warning_does_not_wait_a_minute_for_history(rig):
    channel = rig.channel("slack")
    await rig.start()
    channel.fail("post", 503)
    channel.fail("look", 429, retry_after=600)
    await rig.play(TSUNAMI)
    assert "津波警報" in channel.card.text


async def test_a_wait_for_history_holds_up_no_other_event(rig):
    first, second = rig.channel("slack", areas=["富山県"]), rig.channel("slack", areas=["石川県"])
    await rig.start()
    first.fail("post", 503)
    first.fail("look", 429, retry_after=200)
    await rig.take(quake(1, region="富山県西部"))
    await rig.until(lambda: first.calls("look"))
    second.fail("post", 503)
    await rig.take(quake(2))
    await rig.until(lambda: rig.dispatcher.tally["slack", "card", "retried"] >= 4)
    await rig.take(TSUNAMI)
    await rig.until(lambda: second.shown)
    assert "津波警報" in second.card.text


async def test_where_history_is_closed_a_duplicate_is_chosen_over_a_miss(rig):
    landed, lost = rig.channel("slack"), rig.channel("slack")
    rig.stage.slack.scopes.remove("channels:history")
    await rig.start()
    landed.fail("post", "lost")
    lost.fail("post", "reset")
    await rig.play(FLASH)
    assert (landed.kinds, lost.kinds) == (["card", "card"], ["card"])


async def test_stopping_finishes_what_is_in_flight_and_keeps_the_rest(rig, platform):
    channel = rig.channel(platform)
    await rig.start()
    channel.fake.latency = 0.3
    await rig.take(FLASH, DETAIL)
    await rig.until(lambda: channel.calls("post"))
    await rig.stop()
    assert channel.kinds == ["card"]
    channel.fake.latency = 0
    await rig.start()
    await rig.settled()
    assert channel.kinds == ["card", "reply"]
    assert channel.calls("look") == []
