"""Against ntfy's own server, on loopback. It is found on PATH, or by NTFY_SERVER."""

import os
import re
import shutil
import socket
import subprocess

import aiohttp
import pytest

from bot.delivery.platform import Letter
from bot.render.message import Message
from tests import fixtures
from tests.process import free_port, json_lines, until

NTFY = os.environ.get("NTFY_SERVER") or shutil.which("ntfy")
pytestmark = pytest.mark.skipif(not NTFY, reason="ntfy's server is not installed")


@pytest.fixture
async def ntfy(tmp_path):
    """Its address, and the token of its one user. Anyone may read."""
    port, settings = free_port(), tmp_path / "server.yml"
    settings.write_text(
        f"listen-http: 127.0.0.1:{port}\nauth-file: {tmp_path / 'users.db'}\nauth-default-access: read-only\n"
    )
    server = subprocess.Popen([NTFY, "serve", "-c", settings], stderr=subprocess.DEVNULL)  # noqa: ASYNC220

    def listening():
        with socket.socket() as client:
            return client.connect_ex(("127.0.0.1", port)) == 0

    def manage(command, *arguments):
        variables = os.environ | {"NTFY_PASSWORD": "made-up"}
        done = subprocess.run([NTFY, command, "-c", settings, *arguments], env=variables, capture_output=True)
        return (done.stdout + done.stderr).decode()

    try:
        await until(listening)
        manage("user", "add", "--role=admin", "bot")
        yield f"http://127.0.0.1:{port}", re.search(r"tk_\w+", manage("token", "add", "bot"))[0]
    finally:
        server.kill()
        server.wait()


async def messages(url):
    async with aiohttp.ClientSession() as session, session.get(f"{url}/json?poll=1") as answer:
        return json_lines(await answer.text())


async def test_a_tsunami_a_drill_and_the_longest_message(rig, ntfy):
    origin, token = ntfy
    webhooks = {
        "phone": {"url": f"{origin}/quakes", "kind": "ntfy", "token": token},
        "password": {"url": origin.replace("//", "//bot:made-up@") + "/other", "kind": "ntfy"},
        "stranger": {"url": f"{origin}/quakes", "kind": "ntfy", "token": "tk_" + "0" * 29},
    }
    rule = {"areas": ["石川県"], "drills": True}
    await rig.start(
        webhooks=webhooks, channels=[{"to": f"webhook:{n}", "subscriptions": [rule]} for n in webhooks]
    )
    await rig.play(fixtures.tsunami(), fixtures.get("VTSE41-lifted"), fixtures.tsunami(status="drill"))

    warning, lifting, drill = await messages(f"{origin}/quakes")
    assert "津波警報" in warning["title"] and "気象庁" in warning["message"] and "解除" in lifting["title"]
    assert [each["priority"] for each in (warning, lifting, drill)] == [5, 3, 2]
    assert len(await messages(f"{origin}/other")) == 3
    assert list(rig.dispatcher.pauses.channels) == ["webhook:stranger"]
    assert [(await rig.platforms[f"webhook:{n}"].check([n]))[0].ok for n in webhooks] == [True, True, False]

    phone = rig.platforms["webhook:phone"]
    longest = Message("頭" * 300, ("震" * phone.room,), "脚" * 300)
    await phone.post(Letter("phone", "0" * 24, longest))
    last = (await messages(f"{origin}/quakes"))[-1]
    assert (f"{last['title']}\n{last['message']}", last.get("attachment")) == (longest.text, None)
