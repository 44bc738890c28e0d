"""How long from bytes to a value, a request or a picture, within this process."""

import time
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
    posts,
    ratio_row,
    seconds,
    typical_bare_parse,
    varied_subscriptions,
)
from tests.bench.material import noto
from tests.fakes.discord import FakeDiscord
from tests.process import until


async def parse(_):
    def typical(work):
        """In a run of its own, or it would pay for tidying the memory that the other had freed."""
        return median(seconds(work, noto()) for _ in range(7))

    pairs = [(typical(etree.fromstring), typical(read_telegram)) for _ in range(40)]
    return [ratio_row("Noto, bytes to typed value", pairs, 3)]


async def one_map(_):
    def draw(number):
        telegram = read_telegram(another_noto(number))
        return seconds(draw_map, Event(event_keys(telegram)[0], [telegram]), telegram, "ja")

    first = draw(0)
    pairs = [(bare_parse(), draw(number)) for number in range(1, 10)]
    return [
        ratio_row("One map of Noto", pairs, 60),
        ("The first map of a process", f"{first * 1000:.0f} ms", None),
    ]


async def scale(folder):
    rows, times = [], {}
    for count, limit in ((1000, None), (10_000, 100)):
        subscriptions = [(read_subscription(each),) for each in varied_subscriptions(count)]
        runs = [await _until_first_request(folder / f"{count}-{n}.db", subscriptions, n) for n in range(5)]
        times[count] = median(ours for _, ours, _ in runs)
        work = f"Noto, bytes to first request, {count:,} channels ({runs[0][2]:,} told)"
        rows.append(ratio_row(work, [run[:2] for run in runs], limit))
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
            raw, bare = another_noto(number), typical_bare_parse()
            began = time.monotonic()
            batch = await pipeline.intake.take([Arrival("feed", raw)])
            first, *_ = await until(lambda: posts(fake))
    return bare, first.at - began, len(batch.items)
