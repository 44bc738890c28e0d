"""`yurebot db backup`."""

import asyncio
import sqlite3
import threading
from contextlib import closing

import pytest

from bot.store import engines, memory
from bot.store.backup import back_up
from bot.store.database import Database
from bot.store.errors import StoreError
from bot.store.tables import metadata
from tests import fixtures
from tests.process import yurebot


def rows(file, query):
    with closing(sqlite3.connect(file)) as connection:
        return connection.execute(query).fetchall()


async def test_a_backup_of_a_running_bot_is_restored_and_carries_on_in_the_same_threads(stage, database_url):
    slack, discord = stage.slack, stage.discord
    on_slack, on_discord = slack.add_channel(), discord.add_channel()
    channels = [{"to": f"slack:{on_slack}"}, {"to": f"discord:{on_discord}"}]
    bot = await stage.start(stage.bot(database=database_url, channels=channels))
    file = stage.folder / "backup.db"

    async def run(*arguments):
        result = await asyncio.to_thread(yurebot, "db", *arguments)
        assert (result.returncode, result.stderr) == (0, "")
        return result.stdout

    assert "cards: 0" in await run("backup", file, "--config", bot.config_file)
    stage.feed.publish(fixtures.detail({"輪島市": "5+"}))
    await bot.until(lambda: slack.messages(on_slack) and discord.messages(on_discord))
    assert "cards: 2" in await run("backup", file, "--config", bot.config_file)
    assert [path.name for path in stage.folder.glob("*backup*")] == ["backup.db"]
    assert await bot.stop() == 0

    restored = f"sqlite:///{file}"
    if not database_url.startswith("sqlite"):
        with engines.connect(engines.parse_url(restored := database_url)) as connection:
            connection.exec_driver_sql("DROP SCHEMA public CASCADE; CREATE SCHEMA public")
            connection.commit()
        await run("copy", file, restored)
    bot = await stage.start(stage.bot("restored", database=restored, channels=channels))
    stage.feed.publish(fixtures.get("VXSE61"))
    slack_card, discord_card = slack.messages(on_slack)[0], discord.messages(on_discord)[0]
    await bot.until(lambda: slack.thread(on_slack, slack_card.ts) and discord.thread(discord_card.id))
    assert len(slack.calls("chat.postMessage")) == 2


async def test_it_has_every_table_as_of_one_moment(database_url, tmp_path):
    done, file = threading.Event(), tmp_path / "backup.db"

    def write(connection, number):  # to the first table by name, and to one much later
        connection.exec_driver_sql(f"INSERT INTO feed_entries VALUES ('{number}', 0)")
        memory.remember(connection, "count", str(number))

    def back_up_often():
        try:
            for _ in range(5):
                counts = back_up(database_url, file)
                assert counts.keys() == metadata.tables.keys()
                assert rows(file, "SELECT value FROM memory") == [(str(counts["feed_entries"]),)]
        finally:
            done.set()

    async with Database(database_url) as database:
        await database.run(write, number := 1)
        backing_up = asyncio.create_task(asyncio.to_thread(back_up_often))
        while not done.is_set():
            await database.run(write, number := number + 1)
        await backing_up


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("yurebot.db", "the database itself"),
        ("link.db", "the database itself"),
        ("yurebot.db-wal", "the database itself"),
        ("config.yaml", "not an earlier backup"),
        ("other.db", "another yurebot is using"),
        (".", "not a file"),
        ("absent/backup.db", "No such file"),
    ],
)
async def test_it_destroys_nothing_else(tmp_path, name, cause):
    url = f"sqlite:///{tmp_path}/yurebot.db"
    (tmp_path / "config.yaml").write_text("maps: on")
    (tmp_path / "link.db").symlink_to("yurebot.db")
    async with Database(url), Database(f"sqlite:///{tmp_path}/other.db"):
        with pytest.raises(StoreError, match=cause):
            back_up(url, tmp_path / name)


@pytest.mark.parametrize("content", [None, b"", b"not a database" * 100])
async def test_a_failure_leaves_the_last_backup_as_it_was(tmp_path, content):
    async with Database(f"sqlite:///{tmp_path}/good.db"):
        back_up(f"sqlite:///{tmp_path}/good.db", file := tmp_path / "backup.db")
    before = file.read_bytes()
    if content is not None:
        (tmp_path / "bad.db").write_bytes(content)
    with pytest.raises(StoreError):
        back_up(f"sqlite:///{tmp_path}/bad.db", file)
    assert file.read_bytes() == before
    assert (tmp_path / "bad.db").exists() == (content is not None)
    assert not list(tmp_path.glob(".backup*"))
