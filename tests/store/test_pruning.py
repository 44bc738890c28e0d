"""What is forgotten, and what must not be."""

from datetime import timedelta

import pytest
from sqlalchemy import func, select

from bot.sources.inbox import Arrival, Entry
from bot.store.prune import prune
from bot.store.tables import metadata
from tests import fixtures
from tests.delivery.rig import ago, quake


@pytest.fixture
async def channel(rig, database_url):
    channel = rig.channel("slack")
    await rig.start(database=database_url)
    return channel


async def rows_after_pruning(rig, days, retention=timedelta(days=90)):
    """The tables that are not empty, `days` from the real now."""
    rig.ahead = timedelta(days=days)
    while await rig.database.run(prune, rig.now(), retention):
        pass

    def count(connection):
        tables = metadata.tables.items()
        return {name: connection.scalar(select(func.count()).select_from(table)) for name, table in tables}

    return {name: rows for name, rows in (await rig.database.run(count)).items() if rows}


async def test_everything_of_an_old_earthquake_goes_and_nothing_of_a_recent_one(rig, channel, monkeypatch):
    monkeypatch.setattr("bot.store.prune._AT_ONCE", 1)
    await rig.play(fixtures.flash(), fixtures.detail())
    await rig.pipeline.intake.take([Arrival("feed", b"<Report/>", entry=Entry("id", "url", "", "", None))])
    whole = await rows_after_pruning(rig, 0)
    assert whole.keys() == {"telegrams", "filings", "cards", "outbox", "feed_entries", "unreadable"}
    assert await rows_after_pruning(rig, 89) == whole
    assert await rows_after_pruning(rig, 91) == {}


async def test_nothing_goes_while_the_long_feed_could_still_list_it(rig, channel):
    await rig.play(fixtures.flash())
    assert (await rows_after_pruning(rig, 9, timedelta(hours=1)))["telegrams"] == 1
    assert (await rows_after_pruning(rig, 999, timedelta(days=365_000)))["telegrams"] == 1


async def test_a_standing_volcano_warning_survives_and_its_lifting_is_told(rig, database_url):
    channel = rig.channel("slack", volcanoes=["桜島"], min_volcano_level=4)
    await rig.start(database=database_url)
    await rig.play(fixtures.volcano_warning(4, 3, at=ago(minutes=2)), quake(1))
    rig.ahead = timedelta(days=2)
    await rig.play(fixtures.volcano_warning(5, 4, at=rig.now()))
    await rig.play(fixtures.volcano_warning(3, 5, at=rig.now() + timedelta(minutes=1)))
    rows = await rows_after_pruning(rig, 400)
    assert (rows["telegrams"], rows["cards"]) == (1, 1)
    await rig.stop()
    await rig.start()
    await rig.play(fixtures.volcano_warning(1, 3, at=rig.now()))  # under the threshold, so only a follow-up
    assert "レベル1" in channel.shown[-1].text


async def test_nothing_pending_is_lost(rig, channel):
    await rig.play(fixtures.flash(), quake(1))
    rig.hold("slack")
    await rig.take(fixtures.tsunami())
    rows = await rows_after_pruning(rig, 91)
    assert (rows["telegrams"], rows["cards"]) == (1, 1)
    await rig.crash()
    await rig.start()
    await rig.settled()
    assert [seen.kind for seen in channel.conversations[0]] == ["card", "announce"]
    assert "津波警報" in channel.shown[-1].text
