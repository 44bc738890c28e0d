"""What a platform's outage does to posts that later telegrams have overtaken."""

from datetime import timedelta

import pytest

from tests.fixtures import cancel, detail, flash, tsunami

KAGA = "石川県加賀"
RISE = [tsunami({KAGA: "warning"}), tsunami({KAGA: "major"}, before={KAGA: "warning"}, at=700)]
LIFTING = tsunami({KAGA: "none"}, before={KAGA: "major"}, at=9000)


async def outage(rig, platform, telegrams, minutes):
    rig.hold(platform)
    await rig.take(*telegrams)
    await rig.crash()
    rig.ahead += timedelta(minutes=minutes)
    await rig.start()
    await rig.settled()


def pings(channel):
    return sum(bool(seen.pings) for conversation in channel.conversations for seen in conversation)


async def test_after_a_short_outage_one_card_tells_the_present_and_nothing_lifted_pings(rig, platform):
    channel = rig.channel(platform, mention="@here")
    await rig.start()
    await outage(rig, platform, [*RISE, LIFTING], minutes=1)
    assert channel.kinds == ["card"]
    assert "解除" in channel.shown[0].text
    assert pings(channel) == 0
    assert await rig.states() == ["sent", "merged", "merged"]


async def test_after_a_long_outage_a_lifted_warning_is_not_raised_again(rig, platform):
    channel = rig.channel(platform, mention="@here")
    await rig.start()
    await rig.play(RISE[0])
    await outage(rig, platform, [RISE[1], LIFTING], minutes=180)
    assert channel.kinds == ["card", "announce"]
    assert "解除" in channel.shown[-1].text


async def test_a_warning_that_still_stands_pings_however_long_it_waited(rig, platform):
    channel = rig.channel(platform, mention="@here")
    await rig.start()
    eased = tsunami({KAGA: "warning"}, before={KAGA: "major"}, at=9000)
    await outage(rig, platform, [*RISE, eased], minutes=180)
    assert channel.kinds == ["card"]
    assert pings(channel) == 1


@pytest.mark.parametrize("cancelled_at", [150, 450], ids=["before the details", "after them"])
async def test_shaking_that_outlives_a_cancelled_flash_pings_once(rig, platform, cancelled_at):
    channel = rig.channel(platform, mention="@here")
    await rig.start()
    later = {300: detail({"輪島市": "6-"}, at=300), cancelled_at: cancel("VXSE51", at=cancelled_at)}
    await outage(
        rig, platform, [flash({"石川県能登": "6-"}, at=90), *map(later.get, sorted(later))], minutes=1
    )
    assert pings(channel) == 1


async def test_a_channel_that_heard_nothing_for_long_is_spared_a_false_report(rig, platform):
    channel = rig.channel(platform, mention="@here")
    await rig.start()
    await outage(rig, platform, [flash(), cancel()], minutes=30)
    assert channel.shown == []
    assert await rig.states() == ["expired", "expired"]
