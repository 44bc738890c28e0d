"""P2PQuake's socket."""

import asyncio
from contextlib import asynccontextmanager
from dataclasses import replace

import pytest
from aiohttp import web

from bot.jma import read_telegram
from bot.sources.push import P2pquakeSource
from tests.fakes.p2pquake import FakeP2pquake
from tests.shared import telegrams
from tests.sources.push_rig import QUICK, PushInbox, RecordingPulse, running
from tests.sources.rig import until
from tests.sources.test_p2pquake_warning import WARNING


@pytest.fixture
def inbox():
    return PushInbox()


@pytest.fixture
async def fake():
    async with FakeP2pquake() as fake:
        yield fake
    assert fake.violations == []


@asynccontextmanager
async def following(fake, inbox, **waits):
    pulse = RecordingPulse()
    async with running(P2pquakeSource(fake.url, inbox, pulse, waits=replace(QUICK, **waits))):
        await until(lambda: pulse.last_ok)
        yield pulse
    assert not [cause for cause in pulse.causes if "unexpected" in cause]


async def works(fake, inbox, pulse):
    await fake.connected()
    await fake.send(WARNING)
    await until(lambda: inbox.raws)
    return pulse.trouble is None and len(inbox.raws) == 1


async def test_a_warning_its_update_and_its_cancellation_arrive_in_order(fake, inbox):
    async with following(fake, inbox):
        for path in telegrams("37_01_*"):
            await fake.push(path.read_bytes())
        await until(lambda: len(inbox.raws) == 3)
    read = [(t.serial, t.cancelled) for t in map(read_telegram, inbox.raws)]
    assert read == [(1, False), (2, False), (2, True)]
    assert {arrival.source for batch in inbox.batches for arrival in batch} == {"p2pquake"}


async def test_other_codes_are_ignored_quietly(fake, inbox, caplog):
    async with following(fake, inbox) as pulse:
        for code in (551, 552, 554, 555, 561, 9611):
            await fake.send(WARNING | {"code": code})
        assert await works(fake, inbox, pulse)
    assert "skipped" not in caplog.text


@pytest.mark.parametrize("garbage", ["", "{", "null", b"\xff", {"code": 556}, WARNING | {"issue": []}])
async def test_garbage_costs_one_log_line(fake, inbox, caplog, garbage):
    async with following(fake, inbox) as pulse:
        await fake.send(garbage)
        assert await works(fake, inbox, pulse)
    assert (caplog.text.count("skipped a frame"), fake.connections) == (1, 1)


async def test_reconnects_after_a_cut_and_after_a_close(fake, inbox):
    async with following(fake, inbox) as pulse:
        fake.drop()
        await fake.connected()
        await fake.close()
        assert await works(fake, inbox, pulse)
    assert fake.connections == 3


async def test_waits_out_an_outage(fake, inbox):
    async with following(fake, inbox) as pulse:
        await fake.go_down()
        await until(lambda: "connection refused" in (pulse.trouble or ""))
        fake.fail(503, web.Response(status=302, headers={"Location": "/elsewhere"}))
        await fake.come_up()
        assert await works(fake, inbox, pulse)
    assert "HTTP 503" in pulse.causes[-2]
    assert "redirects" in pulse.causes[-1]


async def test_a_quiet_socket_is_kept_and_a_silent_one_replaced(fake, inbox):
    async with following(fake, inbox, quiet=0.01, answer=2) as pulse:
        await asyncio.sleep(2.1)  # longer than the handshake may take
        assert (fake.connections, pulse.causes) == (1, [])
        fake.silence()
        assert await works(fake, inbox, pulse)
    assert "fell silent" in pulse.causes[0]


async def test_stopping_closes_the_socket_cleanly(fake, inbox):
    async with following(fake, inbox):
        assert fake.clean_closes == 0
    await until(lambda: fake.clean_closes == 1)
