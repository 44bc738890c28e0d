"""How long a new copy of the feed waits for the real process to ask for it."""

import asyncio
import random
import time
from statistics import mean

from tests.fakes.feed_cache import FeedCache
from tests.process import Stage

_MINUTES = 9
_LEARNING = 3  # copies, in which a rhythm is found from the changes alone


async def feed_wait(folder):
    """At JMA's rhythm and the default interval, in real time. The two caches are followed side by side."""
    return await asyncio.gather(_follow(folder / "age", age=True), _follow(folder / "rhythm", age=False))


async def _follow(folder, *, age):
    folder.mkdir()
    async with Stage(folder) as stage:
        feed = stage.feed
        bot = await stage.bot(feed={"url": feed.url}, slack="off", discord="off").start()
        await asyncio.sleep(5)
        feed.cache = FeedCache(age=age, start=time.monotonic() - random.uniform(10, 60))
        before = feed.requests[feed.url]
        await asyncio.sleep(60 * _MINUTES)
        requests = (feed.requests[feed.url] - before) / _MINUTES
        await bot.stop()
    waits = feed.cache.waits[0 if age else _LEARNING :]
    first = ", ".join(f"{wait:.1f}" for wait in feed.cache.waits[:_LEARNING])
    return (
        f"A new copy of the feed to our request, {'with' if age else 'without'} Age",
        f"{mean(waits):.2f} s, the mean of {len(waits)} (the very first: {first}); "
        f"{requests:.1f} requests a minute",
        mean(waits) <= 1 and requests <= 8,
    )
