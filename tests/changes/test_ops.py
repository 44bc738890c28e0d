"""What the operator hears of a change, through a whole node."""

from tests import fixtures
from tests.changes.rig import changed
from tests.changes.test_places import NEW_COAST
from tests.changes.test_titles import retitled
from tests.delivery.rig import SlackChannel
from tests.delivery.test_node import headlines, quick_rounds, running  # noqa: F401
from tests.fakes import feed as fake_feed


async def test_a_new_coast_is_told_once_across_a_restart(rig):
    ops, channel, feed = SlackChannel(rig.stage), rig.channel("slack"), rig.stage.feed
    for number in range(2):
        async with running(rig, ops_channel=ops.to):
            raw = fixtures.tsunami(event_id=f"2031051712200{number}", at=rig.now())
            feed.publish(changed(raw, *NEW_COAST))
            await rig.until(lambda number=number: len(channel.shown) > number and ops.shown)
            await rig.stage.polls()
    assert headlines(ops) == ["yurebot: ⚠️ JMA uses something new to yurebot: coast 362 能登半島沿岸"]


async def test_a_new_station_or_a_harmless_notice_makes_no_noise(rig):
    ops, channel, feed = SlackChannel(rig.stage), rig.channel("slack"), rig.stage.feed
    station = "輪島市中央</Name><Code>1720400", "輪島市新町</Name><Code>1720499"
    async with running(rig, ops_channel=ops.to):
        feed.publish(fixtures.get("unknown"))
        feed.publish(changed(fixtures.detail(), *station))
        await rig.until(lambda: channel.shown)
        await rig.stage.polls(10)
    assert (len(channel.shown), ops.shown) == (1, [])


async def test_a_cancellation_with_nothing_else_to_know_it_by_is_known_by_the_feed(rig, monkeypatch):
    monkeypatch.setitem(fake_feed.CODES, "新しい名前", "VTSE41")
    channel, feed = rig.channel("slack"), rig.stage.feed
    async with running(rig):
        feed.publish(fixtures.tsunami())
        await rig.until(lambda: channel.shown)
        feed.publish(retitled(fixtures.cancel("VTSE41"), "新しい名前", "Title", "InfoKind"))
        await rig.until(lambda: len(channel.shown) > 1)
    assert any(word in headlines(channel)[1] for word in ("CANCELLED", "取消"))
