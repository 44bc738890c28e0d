"""/healthz, /metrics and `yurebot health`, through the real process."""

import asyncio
import socket
import time

import aiohttp
from prometheus_client.parser import text_string_to_metric_families

from tests import fixtures
from tests.process import free_port, yurebot


async def reaches(port, status):
    """Waits for /healthz to give this status, and returns its HTTP code and body."""
    deadline, report = time.monotonic() + 30, None
    async with aiohttp.ClientSession() as session:
        while time.monotonic() < deadline:
            try:
                async with session.get(f"http://127.0.0.1:{port}/healthz") as response:
                    if (report := await response.json())["status"] == status:
                        return response.status, report
            except aiohttp.ClientConnectionError:
                pass
            await asyncio.sleep(0.05)
    raise AssertionError(f"never {status}: {report}")


async def scrape(port):
    async with aiohttp.request("GET", f"http://127.0.0.1:{port}/metrics") as response:
        families = text_string_to_metric_families(await response.text())
    return {(s.name, *(s.labels[k] for k in sorted(s.labels))): s.value for f in families for s in f.samples}


async def ask(bot):
    return await asyncio.to_thread(yurebot, "health", "--config", bot.config_file)


async def test_health_follows_the_feed_and_metrics_count_a_post(stage):
    port, channel = free_port(), stage.slack.add_channel(id="C01NEAR")
    bot = stage.bot(
        http={"listen": f"127.0.0.1:{port}"},
        discord="off",
        channels=[
            {"to": f"slack:{channel}", "subscriptions": [{"areas": ["石川県"]}, {"areas": ["沖縄県"]}]}
        ],
    )
    await stage.start(bot)
    code, report = await reaches(port, "ok")
    assert (code, report["role"], report["backlog"]["slack"]["items"]) == (200, "active", 0)
    asked = await ask(bot)
    assert (asked.returncode, asked.stdout) == (0, "ok (active)\n")

    stage.feed.publish(fixtures.detail({"輪島市": "6-"}))
    await bot.until(lambda: stage.slack.messages(channel))
    await stage.feed.go_down()
    code, report = await reaches(port, "failing")
    assert code == 503
    assert "cannot read" in report["parts"]["feed"]["trouble"]
    asked = await ask(bot)
    assert asked.returncode == 1
    assert "feed: cannot read" in asked.stdout

    expected = {
        ("yurebot_telegrams_total", "new", "feed"): 1,
        ("yurebot_actions_total", "card", "sent", "slack"): 1,
        ("yurebot_issue_to_post_seconds_count", "slack"): 1,
        ("yurebot_receipt_to_post_seconds_bucket", "60.0", "slack"): 1,
        ("yurebot_part_up", "feed"): 0,
        ("yurebot_part_up", "database"): 1,
        ("yurebot_healthy",): 0,
        ("yurebot_active",): 1,
        ("yurebot_channels", "slack"): 1,
        ("yurebot_subscriptions", "slack"): 2,
    }
    found = await scrape(port)
    assert {key: found.get(key) for key in expected} == expected
    assert channel not in str(found)

    await stage.feed.come_up()
    assert (await reaches(port, "ok"))[0] == 200
    assert await bot.stop() == 0
    assert "ERROR" not in bot.log
    asked = await ask(bot)
    assert asked.returncode == 1
    assert f"does not answer on 127.0.0.1:{port}" in asked.stderr


async def test_a_port_in_use_stops_no_alert_and_a_standby_is_healthy(stage):
    channel, standby_port = stage.slack.add_channel(id="C01NEAR"), free_port()
    with socket.create_server(("127.0.0.1", 0)) as squatter:
        port = squatter.getsockname()[1]
        channels = [{"to": f"slack:{channel}", "subscriptions": [{"areas": ["石川県"]}]}]
        bot = await stage.start(stage.bot(http=f"127.0.0.1:{port}", discord="off", channels=channels))
        stage.feed.publish(fixtures.detail({"輪島市": "6-"}))
        await bot.until(lambda: stage.slack.messages(channel))
        assert f"cannot listen on 127.0.0.1:{port}" in bot.log
    assert (await reaches(port, "ok"))[0] == 200

    await stage.bot("second", http=f"127.0.0.1:{standby_port}").start("standing by")
    code, report = await reaches(standby_port, "ok")
    assert (code, report["role"]) == (200, "standby")
    assert (await scrape(standby_port))["yurebot_active",] == 0


def test_with_http_off_the_command_says_so_and_passes():
    asked = yurebot("health", YUREBOT_HTTP="off")
    assert (asked.returncode, asked.stdout) == (0, "http is off, so there is nothing to ask\n")
