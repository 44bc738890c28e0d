"""From a push source's frame to the post, through the real process."""

from datetime import UTC, datetime, timedelta

import pytest

from tests import fixtures
from tests.fakes.dmdata import FakeDmdata
from tests.fakes.p2pquake import FakeP2pquake
from tests.process import reissued


@pytest.fixture
async def dmdata():
    async with FakeDmdata() as fake:
        yield fake
        assert fake.violations == []


@pytest.fixture
async def p2pquake():
    async with FakeP2pquake() as fake:
        yield fake


@pytest.fixture
def start(stage, dmdata, p2pquake):
    """Starts a bot with one Discord channel for each subscription, and returns it with those channels."""

    async def start(*subscriptions):
        channels = [stage.discord.add_channel() for _ in subscriptions]
        classifications = ["telegram.earthquake", "eew.warning", "eew.forecast"]
        bot = stage.bot(
            slack="off",
            dmdata={"api_key": dmdata.api_key, "api_url": dmdata.api_url, "classifications": classifications},
            p2pquake={"enabled": True, "url": p2pquake.url},
            channels=[
                {"to": f"discord:{channel}", "subscriptions": [subscription]}
                for channel, subscription in zip(channels, subscriptions, strict=True)
            ],
        )
        await stage.start(bot)
        await dmdata.connected()
        await p2pquake.connected()
        return bot, *channels

    return start


def fresh(raws):
    """An early warning over two minutes old starts no card."""
    first = datetime.now(UTC) - timedelta(seconds=len(raws))
    return [reissued(raw, first + timedelta(seconds=n)) for n, raw in enumerate(raws)]


@pytest.mark.parametrize("name", ["warnings", "forecasts"])
async def test_a_warning_and_its_cancellation_reach_only_the_warned(stage, dmdata, start, story, name):
    raws = story(name)
    bot, warned, spared = await start({"areas": "高知県", "mention": "@here"}, {"areas": "北海道"})
    *serials, cancellation = fresh(raws)
    for raw in serials:
        await dmdata.push(raw)
    (card,) = await bot.until(lambda: stage.discord.messages(warned))
    assert "緊急地震速報（警報）" in card.content
    assert card.pings == ["@here"]

    await dmdata.push(cancellation)
    await bot.until(lambda: len(stage.discord.messages(warned)) == 2 and "取消" in card.content)
    announcement = stage.discord.messages(warned)[1]
    assert "取消" in announcement.content
    assert announcement.reference == card.id
    assert stage.discord.thread(card.id) == stage.discord.messages(spared) == []


async def test_a_warning_from_both_relays_is_one_card_which_the_earthquake_then_takes(
    stage, dmdata, p2pquake, start
):
    bot, warned, spared = await start({"areas": "石川県"}, {"areas": "沖縄県"})
    now = datetime.now(UTC).replace(microsecond=0)
    raw = fixtures.warning(at=now, serial=1)
    await p2pquake.push(raw)
    (card,) = await bot.until(lambda: stage.discord.messages(warned))
    assert "P2PQuake" in card.text

    await dmdata.push(raw)
    await dmdata.push(fixtures.detail({"輪島市": "6-"}, at=now + timedelta(seconds=1)))
    await bot.until(lambda: "輪島市" in card.text and len(stage.discord.messages(warned)) == 2)
    assert (card.edits, stage.discord.messages(warned)[1].reference) == (1, card.id)
    assert stage.discord.messages(spared) == []


async def test_a_relayed_cancellation_is_announced(stage, p2pquake, start):
    bot, warned = await start({"areas": "石川県"})
    now = datetime.now(UTC).replace(microsecond=0)
    await p2pquake.push(fixtures.warning(at=now, serial=1))
    await bot.until(lambda: stage.discord.messages(warned))
    await p2pquake.push(fixtures.cancel("VXSE43", at=now + timedelta(seconds=1), serial=1))
    await bot.until(lambda: len(stage.discord.messages(warned)) == 2)
    assert "取消" in stage.discord.messages(warned)[1].content


async def test_the_feed_repeats_nothing_and_completes_the_thread_after_a_cut(stage, dmdata, start, story):
    bot, channel = await start({"areas": "北海道"})
    raws = story("strong earthquake")
    for raw in raws[:3]:
        await dmdata.push(raw)
    (card,) = await bot.until(lambda: stage.discord.messages(channel))
    await bot.until(lambda: len(stage.discord.thread(card.id)) == 1)
    await dmdata.go_down()

    for raw in raws:
        stage.feed.publish(raw)
    await bot.until(lambda: "M6.2" in card.text and len(stage.discord.thread(card.id)) >= 4)
    assert await bot.stop() == 0
    assert (len(stage.discord.messages(channel)), len(stage.discord.thread(card.id))) == (1, 4)
    assert dmdata.api_key not in bot.log
