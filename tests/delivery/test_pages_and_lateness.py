"""Long messages go on in the thread, and late ones say so."""

import re
from datetime import timedelta

import pytest

from bot.jma.writing import write_telegram
from bot.jma.writing.elements import SEISMIC as S
from tests import fixtures
from tests.delivery.rig import ago, quake
from tests.fixtures.builders import envelope

LINES = [f"第{number:03}項 " + "震度計を点検します。" * 8 for number in range(100)]
LONG = write_telegram("VZSE40", envelope(), S.Text("\n".join(LINES)))


def items_in(channel):
    return re.findall(r"第\d{3}項", "".join(seen.text for seen in channel.conversations[0]))


@pytest.mark.parametrize("crash", [False, True])
async def test_a_long_message_goes_on_in_its_thread_whole_and_in_order(rig, platform, crash):
    channel = rig.channel(platform, topics=["notices"])
    await rig.start()
    channel.fake.latency = 0.2 * crash
    await rig.take(LONG)
    if crash:
        await rig.until(lambda: len(channel.kinds) >= 2)
        await rig.crash()
        channel.fake.latency = 0
        await rig.start()
    await rig.settled()
    assert channel.kinds == ["card", "reply", "reply"]
    assert items_in(channel) == [line[:5] for line in LINES]


@pytest.mark.parametrize(("minutes", "late"), [(9, False), (25, True)])
async def test_a_message_held_over_ten_minutes_says_so(rig, platform, minutes, late):
    channel = rig.channel(platform)
    await rig.start()
    rig.hold(platform)
    await rig.take(
        fixtures.flash(at=ago(seconds=2)),
        fixtures.cancel(at=ago(seconds=1)),
        fixtures.tsunami(at=ago(seconds=1)),
    )
    await rig.crash()
    rig.ahead = timedelta(minutes=minutes)
    await rig.start()
    await rig.settled()
    assert [("遅延" in m.text, f"{minutes}分遅れ" in m.text) for m in channel.shown] == [(late, late)] * 3


async def test_a_card_posted_on_time_stays_unmarked_when_it_is_edited_later(rig):
    channel = rig.channel("slack")
    await rig.start()
    await rig.play(fixtures.flash(at=ago(seconds=1)))
    rig.ahead = timedelta(hours=1)
    await rig.play(fixtures.detail(at=rig.now()))
    assert "M6.4" in channel.card.text
    assert "遅延" not in channel.card.text


async def test_an_early_warning_held_over_two_minutes_starts_no_card(rig):
    channel = rig.channel("slack")
    await rig.start()
    rig.hold("slack")
    await rig.take(fixtures.warning(at=ago(seconds=2)), quake(1, at=ago(seconds=1)))
    await rig.crash()
    rig.ahead = timedelta(minutes=3)
    await rig.start()
    await rig.play(fixtures.cancel("VXSE43", at=rig.now()))
    assert await rig.states() == ["expired", "sent", "expired"]
    await rig.play(fixtures.flash(at=rig.now()))
    assert "5強" in channel.shown[1].text
