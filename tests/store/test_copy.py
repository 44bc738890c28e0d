"""`yurebot db copy`."""

import asyncio

import pytest
from sqlalchemy import select, text

from bot.store import channels, engines, memory
from bot.store.copy import copy
from bot.store.database import Database
from bot.store.errors import StoreError, Taken, WrongStore
from bot.store.tables import metadata
from tests import fixtures
from tests.process import yurebot


def contents(url):
    with engines.connect(engines.parse_url(url)) as connection:
        tables = metadata.tables.items()
        return {name: set(map(tuple, connection.execute(select(table)))) for name, table in tables}


@pytest.fixture
async def source(rig):
    rig.both = rig.channel("slack"), rig.channel("discord")
    await rig.start()
    await rig.play(fixtures.flash({"石川県能登": "4"}))
    await rig.database.run(channels.put_rule, "slack:C0CHAT", 1, {"areas": ["沖縄県"]}, "U0", rig.now())
    rig.hold("discord")
    await rig.take(fixtures.detail({"輪島市": "4"}))
    await rig.until(lambda: len(rig.both[0].kinds) == 2)
    await rig.stop()
    return rig.stage.config()["database"]


async def test_the_copy_is_whole_and_the_threads_go_on(rig, source, postgres_url):
    result = await asyncio.to_thread(yurebot, "db", "copy", source, postgres_url)
    assert result.returncode == 0, result.stderr
    assert "telegrams: 2" in result.stdout
    assert contents(postgres_url) == contents(source)
    await rig.start(database=postgres_url)
    await rig.play(fixtures.detail({"輪島市": "4"}), fixtures.tsunami())
    assert [channel.kinds for channel in rig.both] == [["card", "reply", "announce"]] * 2


async def test_a_failure_halfway_copies_nothing(source, postgres_url):
    async with Database(postgres_url) as target:
        await target.run(
            lambda connection: connection.execute(text("ALTER TABLE telegrams ADD CHECK (id < 0)"))
        )
    with pytest.raises(StoreError, match="check constraint"):
        await copy(source, postgres_url)
    assert not any(contents(postgres_url).values())


async def test_a_target_with_rows_is_refused(source, postgres_url):
    async with Database(postgres_url) as target:
        await target.run(memory.remember, "note", "mine")
    with pytest.raises(WrongStore, match="not empty"):
        await copy(source, postgres_url)
    assert not contents(postgres_url)["telegrams"]


async def test_a_source_in_use_or_missing_is_refused(tmp_path, postgres_url):
    url = f"sqlite:///{tmp_path / 'other.db'}"
    with pytest.raises(WrongStore, match="there is no SQLite database"):
        await copy(url, postgres_url)
    async with Database(url):
        with pytest.raises(Taken):
            await copy(url, postgres_url)
