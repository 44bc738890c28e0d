"""How long the upkeep of old cards holds the store, and so the next warning, on a day like Noto's."""

import time
from datetime import timedelta
from itertools import pairwise

from bot import places
from bot.alerts.keys import read_subscription
from bot.alerts.subscription import Channel
from bot.config import Config
from bot.health import Health
from bot.pipeline import open_pipeline
from bot.sources.inbox import Arrival
from bot.store.database import Database
from tests import fixtures
from tests.bench.common import varied_subscriptions

AFTERSHOCKS = 200
SHAKEN = dict.fromkeys(
    ["石川県能登", "石川県加賀", "富山県東部", "富山県西部", "新潟県上越", "福井県嶺北"], "4"
)


async def aftershocks(folder):
    """Nothing is delivered, so that the times are the store's alone."""
    own = [*varied_subscriptions(900), *({"areas": name} for name in ["石川県", "富山県"] * 50)]
    channels = [Channel(f"discord:{n}", "ja", (read_subscription(each),)) for n, each in enumerate(own, 1)]
    coasts = dict.fromkeys((coast.name for coast in places.every(places.Kind.COAST)), "warning")
    seconds, steps = 200, []

    def clock():
        return fixtures.START + timedelta(seconds=seconds)

    async def review_after(raw):
        """The longest of its transactions, and the edits that it asked for."""
        nonlocal seconds
        await intake.take([Arrival("feed", raw)])
        seconds += 10
        steps[:] = [(time.perf_counter(), 0)]
        await intake.review()
        longest = max(end - start for (start, _), (end, _) in pairwise(steps))
        return longest, sum(edits for _, edits in steps)

    async with (
        Database(f"sqlite:///{folder / 'yurebot.db'}") as database,
        open_pipeline(Config(channels=tuple(channels)), database, {}, Health(), clock=clock) as pipeline,
    ):
        intake = pipeline.intake
        intake.hand_on = lambda items, _: steps.append((time.perf_counter(), len(items)))
        await review_after(fixtures.tsunami(coasts, at=seconds))
        for number in range(AFTERSHOCKS):
            last = await review_after(fixtures.flash(SHAKEN, event_id=f"2031051800{number:04}", at=seconds))
        lifted = await review_after(
            fixtures.tsunami(dict.fromkeys(coasts, "none"), before=coasts, at=seconds)
        )
    return [
        (f"The longest step of the review after {what}", f"{took * 1000:.0f} ms; edits: {edits:,}", None)
        for what, (took, edits) in ((f"aftershock {AFTERSHOCKS}", last), ("the tsunami's lifting", lifted))
    ]
