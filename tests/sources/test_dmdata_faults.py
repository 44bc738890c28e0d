"""DMDATA's errors, lost connections and secrets."""

import asyncio
import base64
import logging

import pytest
from aiohttp import web
from yarl import URL

from bot.sources.http import FetchError
from bot.sources.push import PushWaits, check_dmdata
from bot.sources.push.dmdata_api import read_ticket
from bot.sources.push.dmdata_sockets import MEMORY
from bot.sources.push.link import MAX_FRAME_BYTES
from tests.fakes.dmdata import FakeDmdata
from tests.sources.push_rig import PushInbox, following, made_up
from tests.sources.rig import until


@pytest.fixture
def inbox():
    return PushInbox()


@pytest.fixture
async def fake(caplog):
    caplog.set_level(logging.DEBUG)
    async with FakeDmdata() as fake:
        yield fake
    logged = "".join(caplog.handler.format(record) for record in caplog.get_records("call"))
    login = base64.b64encode(f"{fake.api_key}:".encode()).decode()
    assert not [secret for secret in (fake.api_key, login, *fake.tickets) if secret in logged]


async def works_again(fake, inbox, pulse):
    await fake.connected()
    await fake.push(made_up())
    await until(lambda: inbox.raws)
    return pulse.trouble is None


def reply(url, socket_id=7):
    return {"status": "ok", "websocket": {"id": socket_id, "url": url}}


@pytest.mark.parametrize(
    ("status", "advice"),
    [
        (400, "dmdata.classifications"),
        (401, "dmdata.api_key"),
        (402, "contract"),
        (403, "socket.start"),
        (404, "dmdata.api_url"),
    ],
)
async def test_what_only_the_operator_can_mend_is_retried_slowly(fake, inbox, status, advice):
    fake.fail(status)
    async with following(fake, inbox, ready=False) as pulse:
        await until(lambda: pulse.trouble)
        await asyncio.sleep(0.05)
        assert advice in pulse.trouble
        assert len(fake.starts) == 1


@pytest.mark.parametrize("status", [401, 409, 429, 500, 503])
async def test_every_refusal_is_tried_again(fake, inbox, status):
    fake.fail(status, status)
    async with following(fake, inbox, operator_retry=0.01) as pulse:
        assert [f"HTTP {status}" in cause for cause in pulse.causes] == [True, True]
        assert await works_again(fake, inbox, pulse)


@pytest.mark.parametrize("code", [4400, 4404, 4503, 4640, 4641, 4808, 4891, 4999])
@pytest.mark.parametrize("how", ["error", "close"])
async def test_a_socket_error_is_named_and_followed_by_a_new_ticket(fake, inbox, code, how):
    async with following(fake, inbox) as pulse:
        await getattr(fake, how)(code)
        assert await works_again(fake, inbox, pulse)
        assert f"error {code}: " in pulse.causes[0]


async def test_an_ended_contract_is_retried_slowly(fake, inbox):
    async with following(fake, inbox) as pulse:
        await fake.error(4807)
        await until(lambda: pulse.trouble)
        await asyncio.sleep(0.05)
        assert "contract has ended" in pulse.trouble
        assert len(fake.starts) == 1


async def test_an_error_that_does_not_close_keeps_the_socket(fake, inbox):
    async with following(fake, inbox) as pulse:
        await fake.error(4641, close=False)
        assert await works_again(fake, inbox, pulse)
        assert (len(pulse.causes), fake.connections) == (1, 1)


async def test_a_classification_that_is_not_granted_is_trouble_while_the_rest_flows(fake, inbox):
    fake.contract.remove("eew.warning")
    async with following(fake, inbox, ready=False) as pulse:
        assert not await works_again(fake, inbox, pulse)
        assert "does not send eew.warning." in pulse.trouble


@pytest.mark.parametrize("id_type", [int, str])
@pytest.mark.parametrize("full_at_start", [True, False])
async def test_our_dead_connection_is_freed_and_no_other(fake, inbox, id_type, full_at_start):
    fake.slots, fake.id_type, fake.full_at_start = 2, id_type, full_at_start
    foreign = fake.occupy()
    async with following(fake, inbox) as pulse:
        dead = fake.peers[0].id
        fake.drop()
        assert await works_again(fake, inbox, pulse)
        assert dead in fake.deleted
        assert fake.held == {foreign, fake.peers[0].id}


async def test_a_successor_frees_the_connection_of_a_killed_bot(fake, inbox):
    async with following(fake, inbox):
        await until(lambda: inbox.memory.get(MEMORY))
        dead = fake.peers[0].id
        fake.silence()  # so the closing frame is lost, as if none had been sent
    async with following(fake, inbox) as pulse:
        assert (fake.deleted, pulse.causes) == ([dead], [])
        await until(lambda: inbox.memory[MEMORY] == fake.peers[0].id)


async def test_waits_for_someone_elses_connection(fake, inbox):
    foreign = fake.occupy()
    async with following(fake, inbox, ready=False) as pulse:
        await until(lambda: len(pulse.causes) > 2)
        assert "connections are in use" in pulse.trouble
        fake.held.remove(foreign)
        assert await works_again(fake, inbox, pulse)
        assert fake.deleted == []


async def test_names_the_scope_that_freeing_needs(fake, inbox):
    fake.scopes.remove("socket.close")
    async with following(fake, inbox) as pulse:
        fake.drop()
        await until(lambda: "socket.close" in (pulse.trouble or ""))
        fake.held.clear()
        assert await works_again(fake, inbox, pulse)


async def test_connects_and_frees_without_the_store_and_saves_later(fake, inbox):
    inbox.broken = {"recall", "remember"}
    async with following(fake, inbox) as pulse:
        fake.drop()
        assert await works_again(fake, inbox, pulse)
        inbox.broken.clear()
        await until(lambda: inbox.memory.get(MEMORY) == fake.peers[0].id)


async def test_a_quiet_socket_is_kept_and_a_silent_one_replaced(fake, inbox):
    async with following(fake, inbox, quiet=0.01, answer=2) as pulse:
        await asyncio.sleep(0.1)
        assert (fake.connections, pulse.causes) == (1, [])
        fake.silence()
        assert await works_again(fake, inbox, pulse)
        assert "fell silent" in pulse.causes[0]


async def test_an_oversized_frame_ends_only_that_connection(fake, inbox):
    async with following(fake, inbox) as pulse:
        await fake.send("x" * (MAX_FRAME_BYTES + 1))
        await until(lambda: fake.connections == 2)
        assert await works_again(fake, inbox, pulse)
        assert "larger than the limit" in pulse.causes[0]


async def test_the_key_follows_no_redirect(fake, inbox):
    fake.fail(web.Response(status=307, headers={"Location": "/elsewhere"}))
    async with following(fake, inbox) as pulse:
        assert "redirects" in pulse.causes[0]


async def test_a_failed_handshake_does_not_quote_the_ticket(fake, inbox):
    fake.tickets.append("secret-ticket")
    fake.fail(web.json_response(reply(f"ws://127.0.0.1:{fake.port}/v2/telegram?ticket=secret-ticket")))
    async with following(fake, inbox) as pulse:
        assert "HTTP 401 instead of opening a WebSocket" in pulse.causes[0]


@pytest.mark.parametrize(
    "answer",
    [
        reply("ws://dmdata.invalid/v2/websocket"),
        reply("http://dmdata.invalid/v2/websocket"),
        reply("wss://dmdata.invalid/v2/websocket", "../contract"),
        reply("wss://[/"),
        reply(None),
        {},
    ],
)
def test_a_socket_without_tls_or_a_garbled_ticket_is_refused(answer):
    with pytest.raises(FetchError, match=r"dmdata\.api_url"):
        read_ticket(answer, URL("https://dmdata.invalid/v2"))


def test_a_tls_socket_may_be_on_another_host():
    ticket = read_ticket(reply("wss://ws.dmdata.invalid/?ticket=secret"), URL("https://dmdata.invalid/v2"))
    assert (ticket.socket_id, ticket.url.host) == ("7", "ws.dmdata.invalid")
    assert "secret" not in repr(ticket)


@pytest.mark.parametrize(("failures", "most"), [(0, 0.25), (1, 0.5), (4, 4), (7, 30), (100_000, 30)])
def test_backoff_doubles_up_to_a_limit_with_jitter(failures, most):
    pauses = {PushWaits().backoff(failures) for _ in range(20)}
    assert len(pauses) > 1
    assert all(most / 2 <= pause <= most for pause in pauses)


async def test_check_takes_no_connection(fake):
    assert await check_dmdata(fake.api_key, fake.api_url) == "DMDATA accepts the key"
    fake.scopes.remove("telegram.list")
    assert "could not be checked" in await check_dmdata(fake.api_key, fake.api_url)
    with pytest.raises(FetchError, match=r"dmdata\.api_key"):
        await check_dmdata("wrong", fake.api_url)
    fake.fail(web.Response(text="<html>"))
    with pytest.raises(FetchError, match=r"dmdata\.api_url"):
        await check_dmdata(fake.api_key, fake.api_url)
    assert (fake.starts, fake.violations) == ([], [])
