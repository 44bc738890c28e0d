"""The format, and the lock."""

import asyncio
from contextlib import AsyncExitStack, asynccontextmanager

import pytest
from alembic.autogenerate import compare_metadata
from alembic.runtime.migration import MigrationContext
from sqlalchemy import inspect, text

from bot.store import engines, locks, memory
from bot.store.database import LEASE_SECONDS, Database
from bot.store.errors import StoreError, Taken, WrongStore
from bot.store.peek import peek
from bot.store.tables import metadata


def execute(url, *statements):
    """From outside; returns the tables that are then there."""
    with engines.connect(engines.parse_url(url)) as connection, connection.begin():
        for statement in statements:
            connection.execute(text(statement))
        return set(inspect(connection).get_table_names())


@asynccontextmanager
async def opened(url):
    """Stands by until the lock is free."""
    async with AsyncExitStack() as stack, asyncio.timeout(60):
        while True:
            try:
                database = await stack.enter_async_context(Database(url))
                break
            except Taken:
                await asyncio.sleep(0.05)
        yield database


async def test_the_migrations_make_exactly_the_tables(database_url):
    def differences(connection):
        keys = {name: inspect(connection).get_pk_constraint(name) for name in metadata.tables}
        for name, table in metadata.tables.items():  # Alembic does not compare these
            assert keys[name]["constrained_columns"] == table.primary_key.columns.keys()
        return compare_metadata(MigrationContext.configure(connection), metadata)

    for _ in range(2):
        async with Database(database_url) as database:
            assert await database.run(differences) == []


async def test_a_newer_format_is_refused(database_url):
    async with Database(database_url):
        pass
    execute(database_url, "UPDATE alembic_version SET version_num = '9999'")
    with pytest.raises(WrongStore, match=r"9999, is from a newer yurebot.*Upgrade"):
        await Database(database_url).__aenter__()


async def test_another_programs_database_is_refused_and_left_alone(database_url):
    execute(database_url, "CREATE TABLE outbox (letter TEXT)")
    with pytest.raises(WrongStore, match="another program has a table named outbox"):
        await Database(database_url).__aenter__()
    assert execute(database_url) == {"outbox"}


async def test_a_file_that_is_no_database_is_refused_and_left_alone(tmp_path):
    file = tmp_path / "notes.txt"
    file.write_text("not a database\n" * 100)
    with pytest.raises(WrongStore, match=r"notes\.txt: file is not a database"):
        await Database(f"sqlite:///{file}").__aenter__()
    assert file.read_text() == "not a database\n" * 100


async def test_a_folder_is_refused(tmp_path):
    (tmp_path / "data").mkdir()
    with pytest.raises(WrongStore, match="data: unable to open"):
        await Database(f"sqlite:///{tmp_path / 'data'}").__aenter__()


async def test_one_node_holds_the_lock_and_the_next_gets_it_afterwards(database_url):
    async with Database(database_url) as first:
        with pytest.raises(Taken):
            await Database(database_url).__aenter__()
        await first.run(memory.remember, "note", "kept")
        assert peek(database_url) == ({}, {})
    with pytest.raises(StoreError, match="closed"):
        await first.run(memory.remember, "note", "overwritten")
    assert not first.leased
    async with opened(database_url) as second:
        assert await second.run(memory.recall, "note") == "kept"


async def test_a_failed_transaction_leaves_nothing_and_the_next_works(database_url):
    def half(connection):
        memory.remember(connection, "note", "half")
        connection.execute(text("SELECT * FROM nowhere"))

    async with Database(database_url) as database:
        with pytest.raises(StoreError, match="nowhere"):
            await database.run(half)
        assert await database.run(memory.recall, "note") is None
        assert database.leased


@pytest.mark.parametrize("time_outs", [True, False], ids=["by the time-out", "by the standby"])
async def test_a_silent_node_loses_the_lock_and_can_write_no_more(postgres_url, monkeypatch, time_outs):
    async with Database(postgres_url) as silent:
        limit = "300ms" if time_outs else "0"
        await silent.run(lambda connection: connection.execute(text(f"SET idle_session_timeout = '{limit}'")))
        if not time_outs:
            monkeypatch.setattr(locks, "SILENCE_SECONDS", 0)
        async with opened(postgres_url) as heir:
            for _ in range(2):  # the second must not connect anew
                with pytest.raises(StoreError):
                    await silent.run(memory.remember, "note", "from the past")
            assert not silent.leased
            assert await heir.run(memory.recall, "note") is None


async def test_the_lease_runs_out_before_the_lock_can(postgres_url, monkeypatch):
    async with Database(postgres_url) as database:
        granted = await database.run(lambda connection: connection.scalar(text("SHOW idle_session_timeout")))
        assert int(granted.removesuffix("s")) > LEASE_SECONDS
        monkeypatch.setattr("bot.store.database.LEASE_SECONDS", 0.05)
        await asyncio.sleep(0.06)
        assert not database.leased
