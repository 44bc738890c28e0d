"""How long from bytes to a value, a request or a picture."""

import asyncio
import re
import time
from datetime import UTC, datetime, timedelta
from statistics import median

from lxml import etree

from bot.alerts.event import Event
from bot.alerts.filing import event_keys
from bot.alerts.keys import read_subscription
from bot.alerts.subscription import Channel
from bot.app.platforms import fence, open_platforms
from bot.app.warm_up import warm_up
from bot.config import Config, Discord
from bot.health import Health
from bot.jma import read_telegram
from bot.pipeline import open_pipeline
from bot.render.maps import draw_map
from bot.sources.inbox import Arrival
from bot.store.database import Database
from tests.bench.common import (
    another_noto,
    bare_parse,
    discord_channels,
    of_another_event,
    posts,
    seconds,
    varied_subscriptions,
)
from tests.bench.material import early_warning, noto
from tests.fakes.discord import FakeDiscord
from tests.fakes.dmdata import FakeDmdata
from tests.fakes.p2pquake import FakeP2pquake
from tests.process import Stage, reissued, until


def _row(work, pairs, limit):
    """Each pair is a bare parse and the work, measured back to back."""
    bare, ours = (median(column) for column in zip(*pairs, strict=True))
    ratio = median(ours / bare for bare, ours in pairs)  # a shared machine's speed drifts within a run
    figure = f"{ratio:.1f} times the bare parse ({ours * 1000:.1f} ms to {bare * 1000:.1f} ms)"
    return work, figure, limit and ratio <= limit


async def parse(_):
    def typical(work):
        """In a run of its own, or it would pay for tidying the memory that the other had freed."""
        return median(seconds(work, noto()) for _ in range(7))

    pairs = [(typical(etree.fromstring), typical(read_telegram)) for _ in range(40)]
    return [_row("Noto, bytes to typed value", pairs, 3)]


async def one_map(_):
    def draw(number):
        telegram = read_telegram(another_noto(number))
        return seconds(draw_map, Event(event_keys(telegram)[0], [telegram]), telegram, "ja")

    first = draw(0)
    pairs = [(bare_parse(), draw(number)) for number in range(1, 10)]
    return [
        _row("One map of Noto", pairs, 60),
        ("The first map of a process", f"{first * 1000:.0f} ms", None),
    ]


async def first_request(folder):
    rows, times = [], {}
    for count, limit in ((300, 15), (1000, None), (10_000, 100)):
        subscriptions = [(read_subscription(each),) for each in varied_subscriptions(count)]
        runs = [await _until_first_request(folder / f"{count}-{n}.db", subscriptions, n) for n in range(7)]
        times[count] = median(ours for _, ours, _ in runs)
        work = f"Noto, bytes to first request, {count:,} channels ({runs[0][2]:,} told)"
        rows.append(_row(work, [run[:2] for run in runs], limit))
    growth = times[10_000] / times[1000]
    return [*rows, ("Ten times the channels", f"{growth:.1f} times as long", growth <= 10)]


async def _until_first_request(file, subscriptions, number):
    async with FakeDiscord(validate_schema=False) as fake, Database(f"sqlite:///{file}") as database:
        config = Config(
            max_age="36500d",
            discord=Discord(token=fake.token, api_url=fake.api_url),
            channels=tuple(Channel(f"discord:{fake.add_channel()}", "ja", own) for own in subscriptions),
        )
        async with (
            open_platforms(config, fence(database)) as platforms,
            open_pipeline(config, database, platforms, Health()) as pipeline,
        ):
            await platforms["discord"].check([])
            await warm_up(pipeline)
            raw, bare = another_noto(number), median(bare_parse() for _ in range(5))
            began = time.monotonic()
            batch = await pipeline.intake.take([Arrival("feed", raw)])
            first, *_ = await until(lambda: posts(fake))
    return bare, first.at - began, len(batch.items)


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
        await asyncio.sleep(3)
        rows, number = [], 0
        for name, source in (("DMDATA", dmdata), ("P2PQuake", p2pquake)):
            await source.connected()
            delays = []
            for _ in range(21):
                number, sent = number + 1, len(posts(stage.discord))
                now = datetime.now(UTC) - timedelta(seconds=1)
                raw = reissued(of_another_event(warning, number), now)
                raw = re.sub(rb"(?<=<ReportDateTime>)[^<]+", now.isoformat().encode(), raw)
                await source.push(raw)
                began = time.monotonic()  # the frame has just been written, and nothing else has run
                await asyncio.sleep(0.5)  # polling would take the processor from the bot
                await bot.until(
                    lambda n=number: sum(p.status == 200 for p in posts(stage.discord)) >= 100 * n
                )
                delays.append(posts(stage.discord)[sent].at - began)
                await asyncio.sleep(1.2)
            figure = f"median {median(delays) * 1000:.1f} ms, the slowest {max(delays) * 1000:.1f} ms"
            rows.append((f"{name} frame to first request, 100 channels", figure, median(delays) <= 0.020))
    return rows
