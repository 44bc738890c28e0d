"""Memory, processor time and traffic of the real process."""

import asyncio
import itertools
import re
from pathlib import Path

import psutil
from aiohttp import ClientSession, web

from bot.languages import TABLE
from tests import fixtures
from tests.bench.common import discord_channels, shaken_cities, varied_subscriptions
from tests.bench.material import many_kinds, story
from tests.fakes.discord import FakeDiscord
from tests.fakes.dmdata import FakeDmdata
from tests.process import Stage, free_port, reissued

MB = 1_000_000
DAY = 86_400
# Bytes, from JMA's files: the feed of 2021-11-24 08:01, and the means of the corpus.
QUIET_FEED, ASH_FORECAST, OTHER_TELEGRAM = 18_400, 42_400, 13_000


def _memory(bot, field):
    status = Path(f"/proc/{bot.process.pid}/status").read_text()
    return int(re.search(rf"{field}:\s+(\d+) kB", status)[1]) * 1024 / MB


def _everything_on(stage):
    slack = {"bot_token": stage.slack.bot_token, "app_token": stage.slack.app_token}
    http = {"listen": f"127.0.0.1:{free_port()}"}
    return {"maps": True, "http": http, "slack": slack | {"api_url": stage.slack.api_url}}


async def peak_memory(folder):
    fake = FakeDiscord(latency=0.05, validate_schema=False)
    async with Stage(folder, discord=fake) as stage:
        channels = discord_channels(
            fake, [{"areas": key, "min_intensity": 1} for key, _ in shaken_cities(1000)]
        )
        for channel, language in zip(channels, itertools.cycle(TABLE)):
            channel["language"] = language
        bot = await stage.start(stage.bot(channels=channels, **_everything_on(stage)))
        for raw in story("great earthquake")[:4]:  # flash, tsunami warning, long-period and detail
            stage.feed.publish(raw)
        ids = [channel["to"].partition(":")[2] for channel in channels]
        await bot.until(lambda: all((found := fake.messages(id)) and found[0].files for id in ids), 400)
        peak = _memory(bot, "VmHWM")
    return [("Peak memory, Noto to 1,000 channels, maps, all languages", f"{peak:.0f} MB", peak <= 200)]


async def _drained(address):
    async with ClientSession() as session, asyncio.timeout(600):
        while True:
            await asyncio.sleep(2)
            async with session.get(f"http://{address}/healthz") as answer:
                if not any(each["items"] for each in (await answer.json())["backlog"].values()):
                    return


async def _at_rest(bot):
    """The bot gives freed memory back each minute, so a single reading may be 10 MB above this."""
    readings = []
    for _ in range(65):
        readings.append(_memory(bot, "VmRSS"))
        await asyncio.sleep(1)
    return min(readings)


async def flat_memory(folder):
    """Many kinds of telegram in turn, each round under new ids. The console takes them all, at no rate limit.

    They come faster than Discord takes posts, so each thousand waits until the outbox is empty.
    """
    raws = many_kinds()
    async with Stage(folder) as stage, FakeDmdata() as dmdata:
        seldom = {"min_intensity": 7, "min_lgint": "off", "topics": "earthquake"}
        rare = [each | seldom for each in varied_subscriptions(1000)]
        settings = _everything_on(stage)
        console = {"to": "console", "subscriptions": [{"topics": "all", "min_intensity": 1}]}
        classifications = ["telegram.earthquake", "telegram.volcano", "eew.warning", "eew.forecast"]
        bot = stage.bot(
            channels=[console, *discord_channels(stage.discord, rare)],
            dmdata={"api_key": dmdata.api_key, "api_url": dmdata.api_url, "classifications": classifications},
            **settings,
        )
        await stage.start(bot)
        await dmdata.connected()
        samples = {}
        for count, raw in enumerate(itertools.islice(itertools.cycle(raws), 5000), 1):
            fresh = re.sub(rb"(?<=<EventID>)\d{4}", b"%d" % (2100 + count // len(raws)), raw)
            await dmdata.push(reissued(fresh).replace(b"</Report>", b"<!--%d--></Report>" % count))
            if count % 5 == 0:
                await bot.until(lambda count=count: bot.log.count("dmdata: V") >= count - 5)
            if count % 1000 == 0:
                await _drained(settings["http"]["listen"])
            if count in (1000, 5000):
                samples[count] = await _at_rest(bot)
    figure = ", ".join(f"{memory:.0f} MB after {count:,}" for count, memory in samples.items())
    figure += f"; growth: {samples[5000] / samples[1000] - 1:.1%}"
    return [("Memory over 5,000 telegrams", figure, samples[5000] <= samples[1000] * 1.05)]


async def _quiet_feed(fake):
    body = b""
    async with ClientSession() as session:
        while len(body) < QUIET_FEED:
            fake.publish(fixtures.get("VFVO53"))
            async with session.get(fake.url) as answer:
                body = await answer.read()
    return body


async def idle(folder, minutes=2):
    """The feed is as large as JMA's on a quiet day, rebuilt each minute and not compressed."""
    served, clock = [], asyncio.get_running_loop().time

    async def answer(request):
        tag = f'"{clock() // 60}"'
        body = b"" if request.headers.get("If-None-Match") == tag else feed
        served.append(len(body) + 1000)  # generous for the headers of both ways, and TLS
        return web.Response(status=200 if body else 304, body=body, headers={"ETag": tag})

    async with Stage(folder) as stage:
        feed = await _quiet_feed(stage.feed)
        stage.feed.fail_always(stage.feed.url, answer)
        channels = discord_channels(stage.discord, varied_subscriptions(1000))
        settings = {"url": stage.feed.url, "long_url": stage.feed.long_url}
        bot = await stage.bot(channels=channels, feed=settings, **_everything_on(stage)).start()
        await asyncio.sleep(15)
        process = psutil.Process(bot.process.pid)
        before, served[:] = sum(process.cpu_times()[:2]), []
        await asyncio.sleep(60 * minutes)
        share = (sum(process.cpu_times()[:2]) - before) / (60 * minutes)

    polling = sum(served) * DAY / (60 * minutes) / MB
    # JMA's long feed lists about 65 telegrams a day, three quarters of them routine ash forecasts.
    files = 65 * (0.75 * ASH_FORECAST + 0.25 * OTHER_TELEGRAM) / MB
    traffic = f"{polling + files:.0f} MB a day (polls {polling:.0f}; files, estimated, {files:.0f})"
    return [
        ("Idle processor time, 1,000 channels", f"{share:.2%} of a core", share < 0.01),
        ("Idle traffic from JMA", traffic, polling + files < 100),
    ]
