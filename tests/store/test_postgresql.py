"""Servers as operators have them: other encodings, replicas, narrow privileges and several hosts."""

import asyncio
import secrets
from pathlib import Path

import pytest

from bot.store import engines, memory
from bot.store.database import Database
from bot.store.errors import StoreError, WrongStore
from bot.store.migrate import migrate
from tests import fixtures
from tests.needs import need
from tests.postgres import MISSING, Postgres, programs
from tests.process import ROOT, free_port, yurebot

FORMATS = sorted(file.name[:4] for file in Path(ROOT, "bot/store/migrations/versions").glob("0*.py"))


def create(server, options=""):
    name = f"db_{secrets.token_hex(4)}"
    server.execute(f"CREATE DATABASE {name} {options}")
    return name


async def check(stage, url):
    """The database's line, and the exit status."""
    bot = stage.bot("check", database=url, slack="off", discord="off")
    result = await asyncio.to_thread(yurebot, "check", "--config", bot.config_file)
    assert "Traceback" not in result.stderr
    return next(line for line in result.stdout.splitlines() if "Database:" in line), result.returncode


@pytest.fixture
def pair():
    need(programs(), MISSING)
    with Postgres() as primary:
        asyncio.run(remember(primary.url(), "before"))
        with Postgres(replica_of=primary) as replica:
            yield primary, replica


async def remember(url, note):
    async with Database(url) as database:
        await database.run(memory.remember, "note", note)


async def test_an_sql_ascii_database_works(stage, postgres_server):
    url = postgres_server.url(create(postgres_server, "ENCODING 'SQL_ASCII' TEMPLATE template0"))
    assert (await check(stage, url))[1] == 0
    await remember(url, "津波🌊")
    async with Database(url) as database:
        assert await database.run(memory.recall, "note") == "津波🌊"
    channel = stage.discord.add_channel()
    bot = await stage.start(stage.bot(database=url, slack="off", channels=[{"to": f"discord:{channel}"}]))
    stage.feed.publish(fixtures.tsunami())
    (card,) = await bot.until(lambda: stage.discord.messages(channel))
    assert "石川県能登" in card.text


async def test_an_encoding_without_japanese_is_refused_before_a_warning_is_lost_to_it(postgres_server):
    url = postgres_server.url(create(postgres_server, "ENCODING 'LATIN1' TEMPLATE template0"))
    with pytest.raises(WrongStore, match=r"LATIN1.*ENCODING 'UTF8'"):
        await remember(url, "津波")


async def test_check_names_the_grant_that_is_missing(stage, postgres_server):
    name, user = create(postgres_server), f"user_{secrets.token_hex(4)}"
    postgres_server.execute(f"CREATE USER {user}", "REVOKE CREATE ON SCHEMA public FROM PUBLIC", name=name)
    url = postgres_server.url(name, user)
    line, status = await check(stage, url)
    assert (status, f"GRANT USAGE, CREATE ON SCHEMA public TO {user}" in line) == (1, True)

    await remember(postgres_server.url(name), "made by another user")
    postgres_server.execute(f"GRANT SELECT ON ALL TABLES IN SCHEMA public TO {user}", name=name)
    line, status = await check(stage, url)
    assert (status, "may not read and write" in line) == (1, True)

    postgres_server.execute(line.partition(": run ")[2], name=name)
    assert (await check(stage, url))[1] == 0
    await remember(url, "it needs no CREATE once the tables are there")


@pytest.mark.parametrize("may_create", [False, True])
@pytest.mark.parametrize("version", FORMATS[:-1])
async def test_check_and_run_name_just_what_an_upgrade_needs(stage, postgres_server, version, may_create):
    name, user = create(postgres_server), f"user_{secrets.token_hex(4)}"
    with engines.connect(engines.parse_url(postgres_server.url(name))) as connection:
        migrate(connection, version)
    postgres_server.execute(
        f"CREATE USER {user}",
        "REVOKE CREATE ON SCHEMA public FROM PUBLIC",
        f"GRANT ALL ON ALL TABLES IN SCHEMA public TO {user}",
        *[f"GRANT CREATE ON SCHEMA public TO {user}"] * may_create,
        name=name,
    )
    url, alters = postgres_server.url(name, user), version == "0001"
    line, status = await check(stage, url)
    assert (status, "CREATE ON" in line, "OWNER TO" in line) == (
        alters or not may_create,
        not may_create,
        alters,
    )
    if status:
        with pytest.raises(StoreError, match="may not upgrade") as refusal:
            await remember(url, "too soon")
        assert str(refusal.value) in line
        postgres_server.execute(line.partition(": run ")[2].removesuffix(" in that database"), name=name)
        assert (await check(stage, url))[1] == 0
    await remember(url, "upgraded")


async def test_a_node_on_a_replica_takes_up_duty_only_when_that_is_promoted(stage, pair):
    primary, replica = pair
    line, status = await check(stage, replica.url())
    assert (status, "read-only" in line) == (1, True)
    bot = stage.bot(database=replica.url(), slack="off", discord="off")
    await bot.start(wait_for="read-only")
    assert "active;" not in bot.log
    primary.stop()
    replica.promote()
    await bot.until(lambda: "active;" in bot.log)


async def test_of_several_hosts_the_one_that_takes_writes_is_used_also_after_a_failover(stage, pair):
    primary, replica = pair
    hosts = ",".join(f"127.0.0.1:{port}" for port in (free_port(), replica.port, primary.port))
    url, channel = f"postgresql://postgres:secret@{hosts}/postgres", stage.discord.add_channel()
    assert (await check(stage, url))[1] == 0
    bot = await stage.start(stage.bot(database=url, slack="off", channels=[{"to": f"discord:{channel}"}]))
    primary.stop()
    replica.promote()
    stage.feed.publish(fixtures.tsunami())
    await bot.until(lambda: stage.discord.messages(channel))
    assert "secret" not in bot.log


async def test_a_node_stands_down_when_its_server_turns_read_only(postgres_url):
    async with Database(postgres_url) as database:
        await database.run(lambda c: c.exec_driver_sql("SET default_transaction_read_only = on"))
        await asyncio.wait_for(database.keep_lease(), 20)
        with pytest.raises(StoreError, match="lost"):
            await database.run(memory.recall, "note")


@pytest.mark.parametrize(
    ("hosts", "query"),
    [
        ("a,b", {"host": "a,b"}),
        ("a:5433,b", {"host": "a,b", "port": "5433,"}),
        ("[::1]:1,[2001:db8::2],c:3", {"host": "::1,2001:db8::2,c", "port": "1,,3"}),
    ],
)
def test_forms_of_a_list_of_hosts(hosts, query):
    url = engines.parse_url(f"postgres://me:p%40s,s@{hosts}/name?sslmode=require")
    assert (url.username, url.password, url.database) == ("me", "p@s,s", "name")
    assert url.query == query | {"sslmode": "require"}


def test_a_bad_port_in_a_list_of_hosts_is_refused():
    with pytest.raises(WrongStore, match="the address is not"):
        engines.parse_url("postgresql://me@a:one,b/name")
