"""Telegrams from DMDATA's socket to the inbox."""

import asyncio
import base64
import gzip
import zipfile

import pytest

from bot.jma import Status, read_telegram
from bot.jma.document import MAX_BYTES
from bot.sources.inbox import Arrival
from bot.sources.push import forwarder
from tests.fakes.dmdata import FakeDmdata, data_frame, zipped
from tests.sources.push_rig import ASKED, PushInbox, following, made_up
from tests.sources.rig import until


@pytest.fixture
def inbox():
    return PushInbox()


@pytest.fixture
async def fake(inbox):
    async with FakeDmdata() as fake, following(fake, inbox) as fake.pulse:
        yield fake


async def test_asks_for_the_configured_classifications_and_for_tests(fake):
    assert fake.starts == [{"classifications": list(ASKED), "test": "including", "appName": "yurebot"}]


async def test_early_warning_sequences_arrive_unchanged_and_in_order(fake, inbox, story):
    raws = story("forecasts", "warnings")
    for raw in raws:
        assert await fake.push(raw) == 1
    await until(lambda: len(inbox.raws) == 36)
    assert inbox.raws == raws


@pytest.mark.parametrize(
    ("compression", "encoding"),
    [("gzip", "base64"), ("zip", "base64"), (None, "base64"), (None, "utf-8"), (None, None)],
)
async def test_each_packing(fake, inbox, compression, encoding):
    await fake.push(made_up(), compression=compression, encoding=encoding)
    await until(lambda: inbox.batches)
    assert inbox.batches == [[Arrival("dmdata", made_up())]]


async def test_unreadable_xml_is_left_to_the_inbox(fake, inbox):
    await fake.push(made_up()[:-40])
    await until(lambda: inbox.raws)
    assert inbox.raws == [made_up()[:-40]]


async def test_other_formats_and_frame_types_are_ignored_quietly(fake, inbox, caplog):
    for kind in ("binary", "a/n", "json"):
        await fake.push(b"BUFR", format=kind)
    await fake.send({"type": "something new"})
    await fake.push(made_up())
    await until(lambda: inbox.raws)
    assert inbox.raws == [made_up()]
    assert "skipped" not in caplog.text


def packed(body, compression):
    return data_frame(made_up()) | {"compression": compression, "body": base64.b64encode(body).decode()}


BAD_FRAMES = {
    "not JSON": lambda: "<html>",
    "not an object": lambda: [1],
    "nested without end": lambda: "[" * 100_000,
    "binary": lambda: b"\xff\x00",
    "no body": lambda: data_frame(made_up(), body=None),
    "not base64": lambda: data_frame(made_up(), body="あ"),
    "unknown encoding": lambda: data_frame(made_up()) | {"encoding": ["hex"]},
    "unknown compression": lambda: packed(b"x", "zstd"),
    "not gzip": lambda: packed(made_up(), "gzip"),
    "not zip": lambda: packed(made_up(), "zip"),
    "empty": lambda: packed(b"", None),
    "gzip bomb": lambda: packed(gzip.compress(bytes(MAX_BYTES + 1), 1), "gzip"),
    "zip bomb": lambda: packed(zipped(bytes(MAX_BYTES + 1)), "zip"),
    "zip by a method with no limit": lambda: packed(zipped(made_up(), zipfile.ZIP_BZIP2), "zip"),
    "test, cut short": lambda: data_frame(made_up()[:-40], test=True),
    "test, status disguised": lambda: data_frame(made_up().replace("通".encode(), b"&#36890;"), test=True),
}


@pytest.mark.parametrize("name", BAD_FRAMES)
async def test_a_bad_frame_costs_one_log_line_and_nothing_else(fake, inbox, caplog, name):
    await fake.send(BAD_FRAMES[name]())
    await fake.push(made_up(2))
    await until(lambda: inbox.raws)
    assert inbox.raws == [made_up(2)]
    assert caplog.text.count("skipped a frame") == 1
    assert fake.connections == 1


@pytest.mark.parametrize(
    ("written", "read"),
    [(Status.NORMAL, Status.TEST), (Status.DRILL, Status.DRILL), (Status.TEST, Status.TEST)],
)
async def test_a_frame_flagged_as_a_test_is_never_real(fake, inbox, written, read):
    await fake.push(made_up(status=written), test=True)
    await until(lambda: inbox.raws)
    assert read_telegram(inbox.raws[0]).status is read


async def test_a_slow_store_holds_up_no_pong_and_gets_the_rest_as_one_batch(fake, inbox):
    inbox.open.clear()
    await fake.push(made_up(0))
    await until(lambda: inbox.calls)
    for serial in (1, 2, 3):
        await fake.push(made_up(serial))
    await fake.ping()
    inbox.open.set()
    await until(lambda: len(inbox.raws) == 4)
    assert [[read_telegram(a.raw).serial for a in batch] for batch in inbox.batches] == [[0], [1, 2, 3]]


async def test_the_newest_are_kept_while_the_store_is_away(fake, inbox, monkeypatch):
    monkeypatch.setattr(forwarder, "MAX_KEPT", 3)
    inbox.broken.add("receive")
    for serial in range(5):
        await fake.push(made_up(serial))
    await fake.ping()
    await until(lambda: inbox.refusals > 5)
    assert "disk is full" in fake.pulse.trouble
    inbox.broken.clear()
    await until(lambda: not fake.pulse.trouble)
    assert sorted(inbox.raws) == [made_up(2), made_up(3), made_up(4)]


async def test_a_telegram_that_breaks_the_store_does_not_hold_up_the_rest(fake, inbox):
    inbox.poison = made_up(1)
    for serial in (1, 2, 3):
        await fake.push(made_up(serial))
    await until(lambda: len(inbox.raws) == 2)
    assert inbox.raws == [made_up(2), made_up(3)]


async def test_stopping_frees_the_slot_and_stores_what_is_in_hand(inbox):
    async with FakeDmdata() as fake:
        before = asyncio.all_tasks()
        async with following(fake, inbox):
            inbox.open.clear()
            await fake.push(made_up())
            await fake.ping()
            asyncio.get_running_loop().call_later(0.05, inbox.open.set)
        await until(lambda: not fake.held and asyncio.all_tasks() <= before)
        assert (fake.clean_closes, fake.deleted, inbox.raws) == (1, [], [made_up()])
