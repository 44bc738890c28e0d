import re
from datetime import UTC, datetime

import pytest

from bot.jma import Status, read_telegram
from bot.jma.salvage import salvage
from tests import fixtures
from tests.fixtures.builders import after
from tests.jma.edits import edited, read
from tests.shared import telegrams

NOW = after(99_999)
TITLE = "津波警報・注意報・予報a"
WARNINGS = ("VTSE41", "VXSE43", "VXSE51", "VFVO50", "VFVO56", "VFVO70", "VYSE50", "VYSE60")


def saved(raw, **entry):
    remains = salvage(raw, now=NOW, **entry)
    return remains and read_telegram(remains)


def envelope_of(t):
    return t.type, t.status, t.info_type, t.event_ids, t.serial, t.issued_at, t.title, t.headline.strip()


def cut_before(raw, word):
    return raw[: raw.index(word.encode())]


@pytest.mark.parametrize("name", [name for name in fixtures.every() if not name.startswith("VXSE53")])
def test_warnings_and_cancellations_keep_their_envelope_and_the_rest_are_dropped(name):
    telegram = saved(cut_before(fixtures.get(name), "<Body"))
    if name.startswith(WARNINGS) or name.endswith("-cancel"):
        assert telegram.damaged
        assert envelope_of(telegram) == envelope_of(read(name))
    else:
        assert telegram is None


def test_jmas_own_warnings_cut_in_their_body():
    for path in telegrams(*(f"*{code}*" for code in WARNINGS)):
        raw = path.read_bytes()
        assert envelope_of(saved(raw[:-40])) == envelope_of(read_telegram(raw)), path.name


@pytest.mark.parametrize(("value", "shown"), [("4", None), ("5-", "5弱"), ("7", "7"), ("未入電", "5弱")])
def test_a_detailed_report_only_from_five_lower(value, shown):
    telegram = saved(fixtures.detail({"輪島市": value})[:-20])
    assert (telegram is None) if shown is None else telegram.shaking.max_intensity.japanese == shown


def test_from_the_feed_entry_alone():
    telegram = saved(b"", title=TITLE, summary="【津波警報】　警報を出しました。", updated=after(5))
    assert envelope_of(telegram) == (
        "VTSE41",
        "normal",
        "issue",
        (),
        None,
        after(5),
        "津波警報",
        "警報を出しました。",
    )
    assert saved(b"", title="震度速報", summary="【震度速報】震度速報を取り消します。").cancelled
    assert saved(b"<html><title>404</title></html>", title="降灰予報（定時）") is None


def test_from_the_file_name_alone():
    telegram = saved(b"", identity="http://127.0.0.1/data/20310517032300_0_VFVO56_010000.xml")
    assert (telegram.type, telegram.issued_at) == ("VFVO56", datetime(2031, 5, 17, 3, 23, tzinfo=UTC))


def test_from_the_head_when_the_control_is_lost():
    raw = fixtures.get("VTSE41")
    telegram = saved(raw[raw.index(b"<Head") :])
    assert (telegram.type, telegram.issued_at) == ("VTSE41", read("VTSE41").issued_at)


def test_now_is_used_only_when_no_time_survives():
    raw = fixtures.get("VTSE41")
    assert salvage(raw[:-9], now=NOW) == salvage(raw[:-9], now=after(0))
    assert saved(cut_before(raw, "<DateTime")).issued_at == NOW


def test_half_a_headline_is_not_passed_on():
    raw = fixtures.tsunami(headline="大津波警報を解除し、津波警報に切り替えました。")
    assert saved(cut_before(raw, "し、")).headline == ""


@pytest.mark.parametrize(
    "damage",
    [
        lambda raw: cut_before(raw, "練"),
        lambda raw: raw.replace("訓".encode(), b"\xff\xff"),
        lambda raw: raw.replace(b"<Status>", b"\0\0"),
        lambda raw: raw.replace(b"Status>", b"?"),
        lambda raw: fixtures.tsunami()[:900] + raw,
        lambda raw: raw.decode().encode("cp932")[:-9],
        lambda raw: raw.decode().encode("euc-jp")[:-9],
        lambda raw: raw.decode().encode("utf-16")[:-9],
    ],
)
def test_a_drill_stays_a_drill(damage):
    assert saved(damage(fixtures.tsunami(status="drill"))).status is Status.DRILL


def test_the_prose_decides_only_when_the_status_is_lost():
    assert saved(b"", title=TITLE, summary="【津波警報】これは訓練です。").status is Status.DRILL
    assert saved(fixtures.tsunami(headline="これは訓練ではありません。")[:-9]).status is Status.NORMAL
    assert saved(fixtures.tsunami(status="test")[:-9]).status is Status.TEST


def without_status(raw):
    return re.sub(rb"<Status>.*?</Status>", b"", raw)


@pytest.mark.parametrize(
    ("raw", "status"),
    [
        (fixtures.flash(title="【訓練】震度速報"), Status.DRILL),
        (fixtures.flash(headline="試験のための発表です。"), Status.TEST),
        (cut_before(fixtures.flash(headline="＊＊＊これは訓練です＊＊＊各地で"), "です"), Status.DRILL),
        (fixtures.detail(remark="＊＊＊これは訓練です＊＊＊"), Status.DRILL),
        (fixtures.detail(remark="この情報はテスト電文です。"), Status.TEST),
        (fixtures.flash(headline="これは訓練ではありません。"), Status.NORMAL),
        (fixtures.detail(remark="農業試験場の観測点は、防災訓練の後に復旧しました。"), Status.NORMAL),
    ],
    ids=["title", "headline", "half a headline", "remark", "test", "denied", "only mentioned"],
)
def test_every_clue_is_read_when_the_status_is_lost(raw, status):
    telegram = saved(without_status(raw))
    assert (telegram.status, telegram.status_lost) == (status, status is Status.NORMAL)


def test_a_status_in_other_words_is_a_clue_too():
    assert saved(edited("VTSE41", "通常", "演習")).status is Status.DRILL
    assert not saved(cut_before(fixtures.get("VTSE41"), "常")).status_lost


def test_jmas_own_drills_that_say_so_stay_drills_without_their_status():
    for path in telegrams("32-39_12_*VTSE41*", "32-39_13_*VTSE41*"):
        raw = without_status(path.read_bytes())
        assert saved(raw).drill == ("これは訓練です".encode() in raw) != saved(raw).status_lost, path.name


def test_a_cancellation_joins_its_event_only_if_its_envelope_is_whole():
    raw = cut_before(fixtures.cancel("VXSE53"), "<Body")
    assert not saved(raw).fragment
    assert saved(without_status(fixtures.cancel("VTSE41"))).fragment


@pytest.mark.parametrize(
    "filler",
    ["<", "<Text ", "Status>", "訓", "&#" + "9" * 9000 + ";", "&#0;&#xD800;\x01", "Int> ", "震度７"],
    ids=len,
)
def test_huge_and_strange_input_still_gives_a_small_telegram(filler):
    flood = filler * (1_000_000 // len(filler))
    raw = edited("VXSE51", "各地で", flood)
    remains = salvage(
        raw, title=flood, summary=flood, identity=flood, updated=datetime.min.replace(tzinfo=UTC), now=NOW
    )
    assert len(remains) < 20_000
    assert read_telegram(remains).type == "VXSE51"
