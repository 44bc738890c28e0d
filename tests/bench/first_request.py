"""From a telegram leaving its source to the first request reaching Discord, through the real process."""

import asyncio
import re
import time
from datetime import UTC, datetime, timedelta

import psutil
from aiohttp import web

from bot.jma import read_telegram
from tests.bench.common import (
    another_noto,
    discord_channels,
    of_another_event,
    posts,
    ratio_row,
    typical_bare_parse,
    varied_subscriptions,
)
from tests.bench.material import early_warning
from tests.fakes.discord import FakeDiscord
from tests.fakes.dmdata import FakeDmdata
from tests.fakes.p2pquake import FakeP2pquake
from tests.process import Stage, reissued

STARTS, WARNINGS = 5, 11


async def large_telegram(folder):
    """Each start gives one of each: its first Noto, and a second under another EventID."""
    first, warm = [], []
    for start in range(STARTS):
        (own := folder / str(start)).mkdir()
        async with Stage(own, discord=FakeDiscord(validate_schema=False)) as stage:
            bot = stage.bot(
                slack="off",
                maps=True,
                feed={"url": stage.feed.url, "interval": 0.5},
                channels=discord_channels(stage.discord, varied_subscriptions(300)),
            )
            await stage.start(bot)
            first.append(await _from_the_feed(stage, bot, another_noto(0)))
            warm.append(await _from_the_feed(stage, bot, another_noto(1)))
    return [
        ratio_row("The first Noto after a start, served to first request, 300 channels", first, 12),
        ratio_row("The same, warm", warm, 7),
    ]


async def _from_the_feed(stage, bot, raw):
    served = asyncio.get_running_loop().create_future()

    async def serve(_):
        served.set_result(time.monotonic())
        return web.Response(body=raw, content_type="text/xml")

    await _at_rest(stage, bot)
    bare, sent = typical_bare_parse(), len(posts(stage.discord))
    stage.feed.fail(stage.feed.publish(raw), serve)
    began = await asyncio.wait_for(served, 30)
    return bare, await _next_post(stage, bot, sent) - began


async def push(folder):
    warning = early_warning()
    async with (
        Stage(folder, discord=FakeDiscord(validate_schema=False)) as stage,
        FakeDmdata() as dmdata,
        FakeP2pquake() as p2pquake,
    ):
        warned = [{"areas": region.name} for region in read_telegram(warning).early_warning.warned]
        bot = stage.bot(
            slack="off",
            feed={"url": stage.feed.url, "interval": 10},
            dmdata={"api_key": dmdata.api_key, "api_url": dmdata.api_url, "classifications": ["eew.warning"]},
            p2pquake={"enabled": True, "url": p2pquake.url},
            channels=discord_channels(stage.discord, (warned * 100)[:100]),
        )
        await bot.start()
        rows, number = [], 0
        for name, source in (("DMDATA", dmdata), ("P2PQuake", p2pquake)):
            await source.connected()
            pairs = []
            for _ in range(WARNINGS):
                await _at_rest(stage, bot)
                number, bare, sent = number + 1, typical_bare_parse(), len(posts(stage.discord))
                now = datetime.now(UTC) - timedelta(seconds=1)
                raw = reissued(of_another_event(warning, number), now)
                await source.push(re.sub(rb"(?<=<ReportDateTime>)[^<]+", now.isoformat().encode(), raw))
                began = time.monotonic()  # the frame has just been written, and nothing else has run
                pairs.append((bare, await _next_post(stage, bot, sent) - began))
                await bot.until(
                    lambda n=number: sum(p.status == 200 for p in posts(stage.discord)) >= 100 * n
                )
            rows.append(
                ratio_row(f"An early warning, {name} frame to first request, 100 channels", pairs, 1.5)
            )
    return rows


async def _next_post(stage, bot, sent):
    await asyncio.sleep(0.5)  # polling would take the processor from the bot
    return (await bot.until(lambda: posts(stage.discord)[sent:]))[0].at


async def _at_rest(stage, bot):
    """Until it has sent nothing for longer than Discord's limit lasts, and has no work in the background."""
    process, requests = psutil.Process(bot.process.pid), stage.discord.requests
    async with asyncio.timeout(120):
        while True:
            before = sum(process.cpu_times()[:2])
            await asyncio.sleep(0.3)
            busy = sum(process.cpu_times()[:2]) - before > 0.025
            if not busy and not (requests and time.monotonic() - requests[-1].at < 1.2):
                return
