"""What is stored and told when telegrams come late, twice or damaged."""

import pytest
from sqlalchemy import func, select

from bot.jma import read_telegram
from bot.sources.inbox import Arrival, Timing
from bot.store import outbox, tables
from bot.store.archive import unpack
from bot.store.errors import StoreError
from tests import fixtures
from tests.fixtures import START, cancel, detail, flash, tsunami, volcano_warning, warning
from tests.intake.rig import listed, running

MINUTE, HOUR = 60, 3600
KAGA = "石川県加賀"


async def test_a_first_start_is_silent_but_for_a_tsunami_in_force(url):
    ended = {"event_id": "20310517000000"}
    backlog = [
        detail(event_id="20310517010000"),
        volcano_warning(),
        tsunami({"高知県": "warning"}, **ended),
        tsunami({"高知県": "none"}, at=HOUR, **ended),
        tsunami({KAGA: "advisory"}),
    ]
    async with running(url, started=20 * HOUR) as rig:
        assert await rig.receive(20 * HOUR, *backlog, timing=Timing.BACKLOG) == ["card"]
        assert KAGA in rig.text
        assert len(await rig.rows(select(tables.telegrams.c.id))) == 5


async def test_the_backlog_shows_on_a_card_that_a_later_telegram_starts(url):
    async with running(url, started=400) as rig:
        assert await rig.receive(400, detail(), timing=Timing.BACKLOG) == []
        assert await rig.receive(500, flash(at=490)) == ["card"]
        assert "M6.4" in rig.text


async def test_what_was_issued_while_the_feed_was_out_of_reach_at_the_first_start_is_told(url):
    async with running(url) as rig:
        assert await rig.receive(20 * MINUTE, flash(), timing=Timing.BACKLOG) == ["card"]


async def test_after_downtime_an_event_is_one_late_card_at_its_present_state(database_url):
    missed = [flash({"石川県能登": "4"}), flash(at=150), tsunami(), detail({"輪島市": "6-"})]
    async with running(database_url) as rig:
        assert await rig.receive(HOUR, *missed, timing=Timing.CATCH_UP) == ["card"]
        assert all(word in rig.text for word in ("津波警報", "震度6弱", "遅れ"))


async def test_after_downtime_a_channel_that_was_told_hears_only_the_last_state(url):
    steps = [
        tsunami({KAGA: grade}, at=600 * n) for n, grade in enumerate(["warning", "major", "advisory", "none"])
    ]
    async with running(url) as rig:
        await rig.receive(0, steps[0])
    async with running(url) as rig:
        # Far beyond max_age: what was told is still followed through.
        assert await rig.receive(48 * HOUR, *steps[1:], timing=Timing.CATCH_UP) == ["announce"]
        assert "解除" in rig.text


async def test_what_was_issued_and_cancelled_during_downtime_is_not_told(url):
    async with running(url) as rig:
        assert await rig.receive(HOUR, flash(), cancel(), timing=Timing.CATCH_UP) == []


async def test_a_short_gap_is_told_as_it_stands_too(url):
    missed = [flash({"石川県能登": "4"}), flash(at=150)]
    async with running(url) as rig:
        assert await rig.receive(160, *missed, timing=Timing.CATCH_UP) == ["card"]
        assert "震度5強" in rig.text


@pytest.mark.parametrize(
    ("raw", "seconds", "posts", "late"),
    [
        (flash(at=0), 10 * MINUTE, ["card"], False),
        (flash(at=0), 11 * MINUTE, ["card"], True),
        (flash(at=0), 6 * HOUR + 1, [], False),
        (tsunami(at=0), 30 * HOUR, ["card"], True),
        (warning(at=0), 120, ["card"], False),
        (warning(at=0), 121, [], False),
    ],
    ids=["on time", "late", "too old", "a tsunami in force", "a fresh early warning", "an old one"],
)
async def test_the_rules_on_time(url, raw, seconds, posts, late):
    async with running(url) as rig:
        assert await rig.receive(seconds, raw) == posts
        assert any("遅れ" in message.text for _, message in rig.sent) == late


async def test_the_same_content_counts_once_from_any_source(database_url):
    raw = flash()
    async with running(database_url) as rig:
        assert await rig.receive(90, Arrival("dmdata", raw), raw) == ["card"]
        await rig.receive(150, raw.replace(b"\n", b"\r\n"))
        assert rig.sent == []
        assert rig.pipeline.intake.tally == {("dmdata", "new"): 1, ("feed", "repeat"): 2}


async def test_weather_is_ignored_and_its_entry_is_seen(url):
    async with running(url, topics="all") as rig:
        assert await rig.receive(0, listed(fixtures.get("weather"), "気象警報・注意報", last_try=False)) == []
        assert await rig.pipeline.intake.unseen({"entry-1", "entry-2"}) == {"entry-2"}


async def test_an_unreadable_warning_is_kept_and_goes_out_plain_and_then_whole(database_url):
    whole = tsunami(at=0)
    cut = listed(whole[: len(whole) // 2], "津波警報・注意報・予報a", last_try=False)
    async with running(database_url, areas="金沢市") as rig:
        assert await rig.receive(5, cut) == ["card"]
        assert "津波" in rig.text
        assert rig.unreadable == [cut]
        ((kept,),) = await rig.rows(select(tables.unreadable.c.raw))
        assert unpack(kept) == cut.raw
        assert await rig.pipeline.intake.unseen({"entry-1"}) == {"entry-1"}

        assert await rig.receive(10, cut) == []
        assert await rig.receive(20, listed(whole, cut.entry.title)) == ["card", "reply"]
        assert KAGA in rig.text
        assert [incident.kind for incident in rig.pipeline.health.incidents] == ["unreadable", "readable"]


async def test_a_warning_whose_file_never_comes_goes_out_from_its_entry(url):
    async with running(url) as rig:
        assert await rig.receive(130, listed(b"", "津波警報・注意報・予報a")) == ["card"]
        assert "津波警報を発表しました。" in rig.text


async def test_a_damaged_cancellation_is_announced_once(url):
    whole = cancel("VTSE41", at=60)
    async with running(url) as rig:
        await rig.receive(5, tsunami(at=0))
        assert await rig.receive(65, listed(whole[:-30], "津波警報・注意報・予報a")) == ["announce"]
        assert all(words in rig.text for words in ("取消前：津波警報", "読み取れませんでした"))
        assert await rig.receive(75, whole) == []
        assert "読み取れませんでした" not in rig.text


async def test_a_damaged_drill_does_not_pass_for_real(url):
    whole = tsunami(at=0, status="drill")
    async with running(url) as rig:
        assert await rig.receive(5, listed(whole[: len(whole) // 2], "津波警報・注意報・予報a")) == []


async def test_a_telegram_and_its_actions_are_stored_together_or_not_at_all(database_url, monkeypatch):
    def fail(connection, _):
        connection.exec_driver_sql("SELECT * FROM no_such_table")

    arrival = listed(flash(), "震度速報")
    async with running(database_url) as rig:
        with monkeypatch.context() as patched:
            patched.setattr(outbox, "add", fail)
            with pytest.raises(StoreError):
                await rig.receive(90, arrival)
        for table in tables.metadata.sorted_tables:
            assert await rig.rows(select(func.count()).select_from(table)) == [(0,)]
        assert await rig.receive(95, arrival) == ["card"]


async def test_a_first_start_announces_a_lifting_whose_file_was_slow(url):
    async with running(url, started=8 * HOUR) as rig:
        assert await rig.receive(8 * HOUR, tsunami({KAGA: "major"}), timing=Timing.BACKLOG) == ["card"]
        lifting = tsunami({KAGA: "none"}, before={KAGA: "major"}, at=7 * HOUR)
        assert await rig.receive(8 * HOUR, lifting, timing=Timing.BACKLOG) == ["announce"]
        assert "解除" in rig.text


async def test_a_first_start_is_silent_for_a_tsunami_that_was_lifted_under_a_later_id(url):
    second = "20310517123000"
    backlog = [
        tsunami({KAGA: "major"}),
        tsunami({KAGA: "major"}, event_id=f"{fixtures.EVENT} {second}", at=900),
        tsunami({KAGA: "none"}, before={KAGA: "major"}, event_id=second, at=HOUR),
    ]
    async with running(url, started=8 * HOUR) as rig:
        assert await rig.receive(8 * HOUR, *backlog, timing=Timing.BACKLOG) == []


async def test_of_the_nankai_notices_that_were_missed_only_the_one_that_stands_is_told(url, story):
    notices = story("nankai 0 2")
    since = (read_telegram(notices[-1]).issued_at - START).total_seconds() + 600
    async with running(url, started=since) as rig:
        assert await rig.receive(since, *notices, timing=Timing.CATCH_UP) == ["card"]
        assert "巨大地震注意" in rig.sent[0][1].headline
