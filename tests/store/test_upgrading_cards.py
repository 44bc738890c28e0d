"""A database of format 0001, stopped in the middle of a warning. The rows are as that release wrote them."""

import json

import pytest
from sqlalchemy import MetaData

from bot.alerts.filing import edition_of, event_keys, rank_of, shelf_of, slot_of
from bot.jma import read_telegram
from bot.store import engines
from bot.store.archive import pack
from bot.store.migrate import migrate
from tests import fixtures
from tests.fixtures import detail, flash, tsunami, volcano_warning, warning
from tests.fixtures.builders import after
from tests.intake.rig import running
from tests.process import reissued

NOTO, KAGA = "石川県能登", "石川県加賀"
GRADES = {NOTO: "major", KAGA: "advisory"}
QUAKE = {
    "eew": {"warned": 1, "ping @here": 1},
    "shaking": {"pref:17": 50, "lgint pref:17": 0, "ping @here": 50},
    "tsunami": {"ping @here": 4, "360": 4, "height 360": 500, "361": 2, "height 361": 100},
}
RECEIPT = {"key": "the first card"}


@pytest.fixture
def url(tmp_path):
    return f"sqlite:///{tmp_path}/db"


def write_format_one(url, raws, strands):
    with engines.connect(engines.parse_url(url)) as connection:
        migrate(connection, "0001")
        (schema := MetaData()).reflect(connection)

        def insert(table, *values):
            connection.execute(schema.tables[table].insert().values(values))

        read = [read_telegram(raw) for raw in raws]
        for number, (raw, telegram) in enumerate(zip(raws, read, strict=True), 1):
            key, at = event_keys(telegram)[0], telegram.issued_at.timestamp()
            kind = telegram.digest, telegram.type, "normal", telegram.title
            insert("telegrams", number, *kind, "feed", "live", at, at, pack(raw))
            insert("filings", key, number, shelf_of(telegram), rank_of(telegram))
        told = json.dumps([strands, {slot_of(telegram): edition_of(telegram) for telegram in read}])
        posted = json.dumps(
            {"receipt": RECEIPT, "key": "k", "shown": "", "map_key": "", "late_minutes": 0, "plain": False}
        )
        insert("cards", 100, key, "console", at, told, len(raws), posted)
        connection.commit()


async def carry_on(url, raws, **subscription):
    """The kind of each post, with `@` for a ping and `*` for one that is not under the old card."""
    posts = []
    async with running(url, started=400, mention="@here", **subscription) as rig:
        rig.pipeline.dispatcher.listeners.append(lambda item, letter: posts.append((item, letter)))
        for raw in raws:
            await rig.receive((read_telegram(raw).issued_at - fixtures.START).total_seconds(), raw)
    posts = [(item, letter) for item, letter in posts if item.kind != "edit"]
    kinds = [item.kind + "@" * bool(letter.mention) + "*" * (item.card.id != 100) for item, letter in posts]
    return kinds, posts[-1][1].message.headline


async def test_a_tsunami_carries_on_in_its_thread_and_pings_nobody_again(database_url):
    write_format_one(database_url, [warning(), flash(), tsunami(GRADES)], QUAKE)
    later = [
        tsunami(GRADES, before=GRADES, at=500),
        detail({"輪島市": "5+"}, at=600),
        tsunami(
            {NOTO: "forecast", KAGA: "none"}, before={NOTO: "advisory"}, event_id="20310517130000", at=9000
        ),
    ]
    kinds, last = await carry_on(database_url, later, areas="石川県")
    assert kinds == ["reply", "reply", "announce"]
    assert "大津波警報 解除" in last


async def test_a_rise_after_the_upgrade_still_pings(url):
    write_format_one(url, [warning(), flash(), tsunami(GRADES)], QUAKE)
    later = [
        detail({"輪島市": "7"}, at=500),
        tsunami({NOTO: "major", KAGA: "warning"}, before=GRADES, at=600),
    ]
    assert (await carry_on(url, later, areas="石川県"))[0] == ["announce@", "announce@"]


@pytest.mark.parametrize(
    ("raw", "strands", "later", "expected"),
    [
        (
            volcano_warning(4, 3),
            {"volcano": {"level": 4, "on land": 1, "ping @here": 4}},
            [volcano_warning(4, 4, at=500), volcano_warning(1, 4, at=600)],
            ["reply", "announce"],
        ),
        (
            fixtures.get("VFVO70"),
            {"ash": {"46 02": 1}},
            [fixtures.cancel("VFVO70", event_id="", at=3000)],
            ["announce"],
        ),
        (
            fixtures.get("VFVO56"),
            {"eruption": {"ping @here": 1}},
            [reissued(fixtures.get("VFVO56"), after(500))],
            ["reply"],
        ),
        (
            warning(),
            {"eew": {"warned": 1, "ping @here": 1}},
            [warning(serial=2, at=20), fixtures.cancel("VXSE43", at=30)],
            ["announce"],
        ),
    ],
    ids=["volcano", "ash", "eruption", "early warning"],
)
async def test_every_other_warning_carries_on_too(url, raw, strands, later, expected):
    write_format_one(url, [raw], strands)
    assert (await carry_on(url, later))[0] == expected
