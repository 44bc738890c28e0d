"""Personal data: the export, retention, the migration, and copies."""

import csv
import io
from datetime import timedelta

import pytest
from sqlalchemy import text

from bot.alerts.checkin import Checkin, Choice, Origin, Person, Response
from bot.checkin import opening
from bot.checkin.sheet import sheet
from bot.store import checkins, engines, memory
from bot.store.backup import back_up
from bot.store.checkins import Progress
from bot.store.copy import copy
from bot.store.database import Database
from bot.store.migrate import migrate
from bot.store.prune import prune
from tests.fixtures import START
from tests.process import yurebot

HERE = "discord:123456789012345678"
AOI = Person("900000000000000123", "葵")


def fill(connection, now=START):
    (number,) = opening.open_by_hand(connection, HERE, Origin.MANAGER, now).opened
    checkins.save_progress(connection, number, Progress({"message": "1"}, now, 1, True))
    checkins.answer(connection, number, AOI, Choice.NEEDS_HELP, now)
    checkins.annotate(connection, number, AOI.id, "2階")


FILLED = [(Checkin(1, HERE, Origin.MANAGER, START), [Response(AOI, Choice.NEEDS_HELP, START, "2階")])]


def test_the_sheet_is_what_japanese_excel_expects():
    raw = sheet(FILLED, "ja")
    assert raw.startswith(b"\xef\xbb\xbfcheckin,")
    assert raw.decode().split("\r\n")[1:] == [
        f"1,{HERE},manager,,2031-05-17 12:20:00,{AOI.id},discord:{AOI.id},葵,"
        "needs_help,助けが必要です,2031-05-17 12:20:00,2階",
        "",
    ]


@pytest.mark.parametrize(
    "typed", ["=1+1", "+1", "-1", "@SUM(A1)", "＝1+1", "＋1", "－1", "＠x", " =1", '=a",=b']
)
def test_no_cell_is_a_formula(typed):
    response = Response(Person("U1", typed), Choice.SAFE, START, typed)
    (row,) = csv.DictReader(io.StringIO(sheet([(FILLED[0][0], [response])], "en").decode("utf-8-sig")))
    assert row["name"] == row["note"] == f"'{typed}"


async def test_a_first_format_database_gains_the_tables_and_loses_nothing(database_url):
    with engines.connect(engines.parse_url(database_url)) as connection:
        migrate(connection, "0001")
        with connection.begin():
            connection.execute(text("INSERT INTO memory VALUES ('note', 'kept')"))
    assert checkins.read_all(database_url) == []
    async with Database(database_url) as database:
        await database.run(fill)
        assert await database.run(memory.recall, "note") == "kept"
        assert checkins.read_all(database_url) == FILLED


async def test_a_copy_and_a_backup_carry_it(tmp_path, postgres_url):
    source = f"sqlite:///{tmp_path / 'yurebot.db'}"
    async with Database(source) as database:
        await database.run(fill)
    await copy(source, postgres_url)
    for number, url in enumerate((source, postgres_url)):
        back_up(url, tmp_path / f"{number}.db")
        assert checkins.read_all(url) == checkins.read_all(f"sqlite:///{tmp_path}/{number}.db") == FILLED


async def test_it_follows_the_retention(database_url):
    async with Database(database_url) as database:
        await database.run(fill)
        await database.run(fill, START + timedelta(days=2))
        await database.run(prune, START + timedelta(days=31), timedelta(days=30))
        assert [checkin.id for checkin, _ in checkins.read_all(database_url)] == [2]
        assert await database.run(checkins.responses, 1) == []


async def test_the_export_goes_to_a_private_file_and_names_what_is_wrong(tmp_path):
    url, file = f"sqlite:///{tmp_path / 'yurebot.db'}", tmp_path / "answers.csv"
    assert "there is no database at" in yurebot("checkins", YUREBOT_DATABASE=url).stderr
    async with Database(url) as database:
        await database.run(fill)
    assert (
        "must end in .csv"
        in yurebot("checkins", "--csv", tmp_path / "yurebot.db", YUREBOT_DATABASE=url).stderr
    )
    assert yurebot("checkins", "--csv", file, YUREBOT_DATABASE=url).returncode == 0
    assert (file.read_bytes(), file.stat().st_mode & 0o777) == (sheet(FILLED, "ja"), 0o600)
