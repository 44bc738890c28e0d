"""Every client of the real process, through a real proxy and real TLS."""

import asyncio
import base64
import subprocess
from datetime import UTC, datetime, timedelta

import pytest

from tests import fixtures
from tests.commands.rig import DiscordChat, SlackChat, slack_settings
from tests.fakes.dmdata import FakeDmdata
from tests.fakes.p2pquake import FakeP2pquake
from tests.fakes.webhooks import JsonHook
from tests.network.company import NAMES, PASSWORD, USER, Company
from tests.process import environment

LOGIN = f"{USER}:{PASSWORD}"
SENT_LOGIN = base64.b64encode(LOGIN.encode()).decode()
UNKNOWN_CA = "the TLS certificate was refused: unable to get local issuer certificate"


@pytest.fixture
async def company(tmp_path):
    async with Company(tmp_path) as company:
        yield company


@pytest.fixture
async def relays():
    async with FakeDmdata() as dmdata, FakeP2pquake() as p2pquake:
        p2pquake.history_lag = 0
        yield dmdata, p2pquake


@pytest.fixture
async def hook():
    async with JsonHook() as hook:
        yield hook


@pytest.fixture
async def settings(stage, company, relays):
    """The bot's config, with every fake moved behind TLS. Sockets and links are on hosts of their own."""
    (dmdata, p2pquake), feed, slack, discord = relays, stage.feed, stage.slack, stage.discord
    feed.move_to(await company.serve("feed", feed.base))
    slack.api_url = await company.serve("slack", slack.api_url)
    slack.url = await company.serve("slack-links", slack.url)
    discord.api_url = await company.serve("discord", discord.api_url)
    discord.gateway_url = await company.serve("gateway", discord.gateway_url)
    dmdata.socket_base = await company.serve("dmdata-socket", f"ws://127.0.0.1:{dmdata.port}")
    return {
        "log": {"level": "DEBUG"},
        "slack": slack_settings(stage),
        "dmdata": {
            "api_key": dmdata.api_key,
            "api_url": await company.serve("dmdata", dmdata.api_url),
            "classifications": ["eew.warning"],
        },
        "p2pquake": {"enabled": True, "url": await company.serve("p2pquake", p2pquake.url)},
    }


async def check(stage, command, **settings):
    arguments = [*command, "check", "--config", stage.bot(**settings).config_file]
    done = await asyncio.to_thread(
        subprocess.run, arguments, capture_output=True, text=True, env=environment(), cwd=stage.folder
    )
    assert "Traceback" not in done.stderr
    return done.stdout + done.stderr


@pytest.mark.parametrize(
    ("name", "scheme", "direct"),
    [("HTTPS_PROXY", "http://", ()), ("https_proxy", "", ("slack-links", "gateway", "feed"))],
    ids=["all through the proxy", "no scheme, and some in NO_PROXY"],
)
async def test_every_client_works(stage, company, relays, hook, settings, name, scheme, direct):
    (dmdata, p2pquake), chats = relays, [SlackChat(stage), DiscordChat(stage)]
    variables = {
        name: f"{scheme}{LOGIN}@{company.address}",
        "NO_PROXY": ",".join(f"{n}.test" for n in direct),
    }
    settings["webhooks"] = {"home": hook.settings | {"url": await company.serve("hook", hook.url)}}
    settings["channels"] = [{"to": "webhook:home"}]
    now = datetime.now(UTC).replace(microsecond=0)
    bot = await stage.start(
        stage.bot(command=company.command(direct=direct, **variables), maps=True, **settings)
    )
    for chat in chats:  # Socket Mode and a response URL; the gateway
        assert "✅" in await chat.do("subscribe", areas="石川県")
    stage.feed.publish(fixtures.detail(at=now))
    await bot.until(
        lambda: all(chat.messages() for chat in chats) and stage.slack.calls("upload") and hook.posts
    )
    await dmdata.connected()
    await dmdata.push(fixtures.warning(event_id="1", at=datetime.now(UTC), serial=1))
    await p2pquake.connected()
    await p2pquake.push(fixtures.warning(event_id="2", at=datetime.now(UTC), serial=1))
    await bot.until(lambda: all(len(chat.messages()) == 3 for chat in chats) and p2pquake.history_reads)
    assert await bot.stop() == 0

    assert company.proxied == set(NAMES) - set(direct)
    assert b"proxy-authorization" not in company.heard.lower()
    assert PASSWORD not in bot.log
    assert SENT_LOGIN not in bot.log
    assert f"{name}: https requests go through http://{company.address}" in bot.log


async def test_plain_http_goes_by_its_own_variable_and_with_the_password(stage, company):
    stage.feed.move_to(stage.feed.base.replace("127.0.0.1", "feed.test"))
    command = company.command(HTTP_PROXY=f"{LOGIN}@{company.address}")
    said = await check(stage, command, slack="off", discord="off")
    assert "lists 0 entries" in said
    assert "set HTTPS_PROXY too" in said
    assert company.proxied == {"feed"}
    assert not any("Proxy-Authorization" in headers for _, headers in stage.feed.log)


@pytest.mark.parametrize(
    ("variables", "cause"),
    [
        ({"SSL_CERT_FILE": ""}, UNKNOWN_CA),
        ({"HTTPS_PROXY": f"{USER}:{PASSWORD}x@{{proxy}}"}, "check the user and password in HTTPS_PROXY"),
        ({"HTTPS_PROXY": f"socks5://{LOGIN}@{{proxy}}"}, "HTTPS_PROXY names a socks5 proxy"),
    ],
    ids=["unknown CA", "wrong password", "socks"],
)
async def test_check_gives_each_client_the_cause(stage, company, settings, variables, cause):
    variables = {"HTTPS_PROXY": f"{LOGIN}@{{proxy}}"} | variables
    command = company.command(
        **{name: text.format(proxy=company.address) for name, text in variables.items()}
    )
    said = await check(stage, command, **settings)
    faults = [line.lower() for line in said.splitlines() if line.startswith("FAULT") and cause in line]
    for client in ("feed", "dmdata", "slack", "discord"):
        assert any(client in line for line in faults), said
    assert PASSWORD not in said


async def test_each_socket_gives_openssls_reason(stage, company, relays, settings):
    (dmdata, p2pquake), slack, discord = relays, stage.slack, stage.discord
    past = datetime.now(UTC) - timedelta(days=1)
    slack.url = await company.serve("slack-links", slack.url.replace("https", "http"), not_after=past)
    discord.gateway_url = await company.serve("gateway", "ws://127.0.0.1:1/gateway", name_on_it="other.test")
    dmdata.socket_base = await company.serve("dmdata-socket", f"ws://127.0.0.1:{dmdata.port}", not_after=past)
    settings["p2pquake"]["url"] = await company.serve("p2pquake", p2pquake.url, not_after=past)
    bot = await stage.bot(
        command=company.command(HTTPS_PROXY=f"{LOGIN}@{company.address}"), **settings
    ).start()
    expired = "certificate has expired"
    reasons = {
        "slack commands": expired,
        "discord commands": "Hostname mismatch",
        "dmdata": expired,
        "p2pquake": expired,
    }
    for part, reason in reasons.items():
        await bot.until(lambda: any(f" {part}: " in line and reason in line for line in bot.log.splitlines()))  # noqa: B023


@pytest.mark.parametrize(("text", "cause"), [(None, "cannot be read"), ("hello", "holds no certificate")])
async def test_check_names_a_bad_certificate_file(stage, company, text, cause):
    if text:
        (stage.folder / "bad.pem").write_text(text)
    said = await check(stage, company.command(SSL_CERT_FILE="bad.pem"), slack="off", discord="off")
    assert f"FAULT   SSL_CERT_FILE names bad.pem, which {cause}" in said
