import asyncio
import re
import signal
import socket
from datetime import UTC, datetime

import aiohttp
from lxml import html

from tests.process import COMMAND, environment, yurebot


async def test_the_demo_serves_its_drill_until_it_is_stopped(tmp_path):
    process = await asyncio.create_subprocess_exec(
        *(*COMMAND, "demo", "--serve", "--lang", "en"),
        stdout=asyncio.subprocess.PIPE,
        stderr=asyncio.subprocess.PIPE,
        env=environment(YUREBOT_HTTP__LISTEN="127.0.0.1:0"),
        cwd=tmp_path,
    )
    try:
        printed = await asyncio.wait_for(process.stdout.readuntil(b"Ctrl-C"), 60)
        async with aiohttp.request("GET", re.search(r"http://\S+", printed.decode())[0]) as response:
            page = html.fromstring(await response.text())
    finally:
        process.send_signal(signal.SIGINT)
        _, errors = await asyncio.wait_for(process.communicate(), 30)
    assert (process.returncode, errors) == (0, b"")
    assert page.find(".//h3").text.startswith("DRILL")
    assert len(page.xpath("//tr[@class='announce-row']")) == 4  # the flash, and three changes of grade
    assert max(map(datetime.fromisoformat, page.xpath("//time/@datetime"))) <= datetime.now(UTC)
    assert list(tmp_path.iterdir()) == []


def test_an_address_that_cannot_be_had_is_explained():
    with socket.create_server(("127.0.0.1", 0)) as squatter:
        taken = yurebot("demo", "--serve", "--listen", f"127.0.0.1:{squatter.getsockname()[1]}")
    assert taken.returncode == 1
    assert taken.stderr.startswith("cannot listen on 127.0.0.1:")
