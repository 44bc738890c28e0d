"""A mention outlives its card's edits, and never costs the message that carries it."""

import pytest

from tests import fixtures
from tests.fakes.discord import ChannelType

WARNING = fixtures.tsunami({"石川県能登": "warning"})
LIFTING = fixtures.tsunami({"石川県能登": "none"}, before={"石川県能登": "warning"}, at=3600)


@pytest.mark.parametrize("plain", [False, True])
async def test_an_edit_keeps_the_mention_in_the_text_and_pings_nobody_even_after_a_restart(rig, plain):
    role = rig.stage.discord.add_role()
    channel = rig.channel("discord", mention=["@here", f"role:{role}"])
    await rig.start()
    channel.fail("post", "bad", times=plain)
    await rig.play(WARNING)
    await rig.stop()
    await rig.start()
    await rig.play(LIFTING)
    assert channel.card.edits
    assert f"@here <@&{role}>" in channel.card.content
    assert channel.card.pings == ["@here", f"role:{role}"]


@pytest.mark.parametrize("kind", [ChannelType.FORUM, ChannelType.THREAD])
async def test_a_role_too_large_for_a_thread_does_not_cost_the_warning(rig, kind, caplog):
    fake = rig.stage.discord
    channel = rig.channel("discord", mention=f"role:{fake.add_role(members=300)}")
    fake.add_channel(kind, id=channel.id)
    await rig.start()
    await rig.take(WARNING)
    await rig.until(lambda: channel.shown, 8)
    await rig.settled()
    (card,) = channel.shown
    assert ("津波警報" in card.text, card.pings) == (True, [])
    assert "without its mention" in caplog.text


@pytest.mark.parametrize(("failures", "pings"), [(2, ["@here"]), (3, []), (4, ["@here"])])
async def test_a_failing_post_is_tried_without_its_mention_and_with_it_if_that_is_no_help(
    rig, platform, failures, pings
):
    channel = rig.channel(platform, mention="@here")
    await rig.start()
    channel.fail("post", 500, times=failures)
    await rig.play(WARNING)
    assert [message.pings for message in channel.shown] == [pings]


async def test_an_outage_does_not_cost_the_mention(rig, platform):
    channel = rig.channel(platform, mention="@here")
    await rig.start()
    channel.fail("post", 503, times=3)
    channel.fail("look", 503, times=1)
    await rig.play(WARNING)
    assert channel.card.pings == ["@here"]


async def test_a_post_refused_in_every_form_is_sent_without_its_mention(rig, platform):
    channel = rig.channel(platform, mention="@here")
    await rig.start()
    channel.fail("post", "bad", times=2)
    await rig.play(WARNING)
    assert [(message.pings, channel.is_plain(message)) for message in channel.shown] == [([], False)]
    assert rig.incidents == []
