"""Discord's long limits, each of which concerns one route or one message, and holds back nothing else."""

import pytest

from tests import fixtures
from tests.delivery.rig import quake
from tests.fakes.discord import ChannelType, rates

WARNING = fixtures.tsunami({"石川県能登": "warning"})
LIFTING = fixtures.tsunami({"石川県能登": "none"}, before={"石川県能登": "warning"}, at=3600)
NEW_THREAD = "POST /channels/{channel}/messages/{message}/threads"
NEW_POST = "POST /channels/{channel}/threads"


def detail(number):
    return fixtures.detail({"輪島市": "4"}, event_id=f"2031051800{number:04}")


def channel_of(rig, kind):
    channel = rig.channel("discord")
    channel.fake.add_channel(kind, id=channel.id)
    channel.fake.thread_limits = True
    return channel


async def play(rig, channel, *telegrams):
    """Until the posts are out. An edit may still wait."""
    for raw in telegrams:
        await rig.take(raw)
        await rig.until(lambda: not rig.dispatcher.waiting(channel.to), 8)


def replies(channel):
    return [len(channel.fake.thread(card.id)) for card in channel.shown]


@pytest.mark.parametrize("kind", [ChannelType.TEXT, ChannelType.FORUM])
async def test_every_event_gets_its_thread(rig, kind):
    channel = channel_of(rig, kind)
    await rig.start()
    await play(rig, channel, *(raw for number in range(3) for raw in (quake(number), detail(number))))
    assert replies(channel) == [1, 1, 1]


@pytest.mark.parametrize("restart", [False, True])
async def test_with_no_new_threads_left_the_old_ones_go_on(rig, monkeypatch, restart):
    monkeypatch.setitem(rates.BUCKETS, NEW_THREAD, (1, 300.0))
    channel = channel_of(rig, ChannelType.TEXT)
    await rig.start()
    await play(rig, channel, fixtures.flash({"石川県能登": "4"}), fixtures.detail({"輪島市": "4"}))
    if restart:
        await rig.stop()
        await rig.start()
    await play(rig, channel, quake(1), detail(1), fixtures.get("VXSE61"))
    _, second, in_channel = channel.shown
    assert (replies(channel), in_channel.reference) == ([2, 0, 0], second.id)
    assert channel.fake.rate_limited == restart


@pytest.mark.parametrize("limit", ["rate", "cap"])
async def test_a_forum_that_takes_no_new_post_hears_of_a_lifting_in_the_card_s(rig, monkeypatch, limit):
    channel = channel_of(rig, ChannelType.FORUM)
    if limit == "rate":
        monkeypatch.setitem(rates.BUCKETS, NEW_POST, (1, 300.0))
    else:
        channel.fake.thread_cap = 1
    await rig.start()
    await play(rig, channel, WARNING)
    if limit == "rate":
        await rig.take(quake(1))
        await rig.until(lambda: rig.dispatcher.tally["discord", "card", "retried"])
    channel.fake.fail_next("drop", method="POST", path=f"^/channels/{channel.card.id}/messages")
    await rig.take(LIFTING)
    await rig.until(lambda: rig.dispatcher.tally["discord", "announce", "sent"], 8)
    (lifting,) = channel.fake.thread(channel.card.id)
    assert "解除" in lifting.text


@pytest.mark.parametrize("seconds", [1163.0, 9.0])
async def test_a_published_card_s_limit_holds_back_no_other_message(rig, seconds):
    channel = channel_of(rig, ChannelType.ANNOUNCEMENT)
    channel.fake.published_limit = (3, seconds)
    await rig.start()
    await rig.play(WARNING)
    channel.fake.publish(channel.card, edits_spent=3)
    await play(rig, channel, LIFTING)
    await rig.until(lambda: rig.dispatcher.tally["discord", "edit", "retried"])
    assert rig.platforms["discord"].pace.channel(channel.id, edits=True).delay() < 1
    await play(rig, channel, quake(1), detail(1))
    _, lifting, other = channel.shown
    await rig.until(lambda: "M6.4" in other.text, 8)
    assert "解除" in lifting.text
    assert [request.status for request in channel.calls("edit")].count(429) == 1
    assert (rig.incidents, rig.health.pulse("discord").trouble) == ([], None)


async def test_a_published_card_is_brought_up_to_date_once_its_limit_is_over(rig):
    channel = channel_of(rig, ChannelType.ANNOUNCEMENT)
    channel.fake.published_limit = (3, 2.5)
    await rig.start()
    await rig.play(WARNING)
    channel.fake.publish(channel.card, edits_spent=3)
    await rig.play(LIFTING)
    assert "解除" in channel.card.content
    assert [request.status for request in channel.calls("edit")].count(429) <= 1


async def test_a_long_limit_on_history_does_not_hold_a_warning(rig):
    channel = rig.channel("discord")
    await rig.start()
    channel.fail("post", 503)
    channel.fail("look", 429, retry_after=600)
    await play(rig, channel, WARNING)
    assert channel.kinds == ["card"]


async def test_a_thread_that_keeps_failing_does_not_hold_the_warning_behind_it(rig, monkeypatch):
    monkeypatch.setattr("bot.delivery.desk._LONGEST_RETRY", 0.05)
    channel = rig.channel("discord")
    await rig.start()
    await rig.play(fixtures.flash({"石川県能登": "4"}))
    channel.fake.fail_next(500, path="/threads$", times=10_000)
    await rig.take(fixtures.detail({"輪島市": "4"}))
    await play(rig, channel, WARNING)
    _, reply, warning = channel.shown
    assert ("M6.4" in reply.text, "津波警報" in warning.content) == (True, True)


async def test_a_restart_spends_no_new_thread_on_one_that_is_there(rig, monkeypatch):
    monkeypatch.setitem(rates.BUCKETS, NEW_THREAD, (2, 300.0))
    channel = channel_of(rig, ChannelType.TEXT)
    await rig.start()
    await rig.play(fixtures.flash({"石川県能登": "4"}), fixtures.detail({"輪島市": "4"}))
    await rig.stop()
    await rig.start()
    await rig.play(fixtures.get("VXSE61"), quake(1), detail(1))
    assert replies(channel) == [2, 1]
