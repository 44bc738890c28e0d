"""One earthquake to 1,000 Discord channels, under Discord's limits and with answers that take 50 ms."""

import asyncio
import logging
import os
import time

from bot.jma.scales import INTENSITY_BY_CODE
from tests.bench.common import discord_channels, posts, shaken_cities
from tests.bench.material import noto
from tests.fakes.discord import FakeDiscord
from tests.process import Stage

CHANNELS = 1000
LIMIT = 50  # requests a second


async def ours(folder):
    fake = FakeDiscord(latency=0.05, validate_schema=False)
    async with Stage(folder, discord=fake) as stage:
        cities = shaken_cities(CHANNELS)
        channels = discord_channels(fake, [{"areas": key, "min_intensity": 1} for key, _ in cities])
        bot = await stage.start(stage.bot(slack="off", channels=channels))
        await asyncio.sleep(3)
        stage.feed.publish(noto())
        await bot.until(lambda: sum(post.status == 200 for post in posts(fake)) >= CHANNELS, 120)

    hit = {
        c["to"].partition(":")[2]: INTENSITY_BY_CODE[v] for c, (_, v) in zip(channels, cities, strict=True)
    }
    sent = posts(fake)
    order = [hit[post.path.split("/")[2]] for post in sent]
    # The requests of one second are in flight together, and may land in any order.
    overtaken = sum(max(order[index + LIMIT :], default=0) > each for index, each in enumerate(order))
    # The last burst uses up a whole second of the limit too.
    share = CHANNELS / (sent[-LIMIT].at - sent[0].at + 1) / LIMIT
    delivered = sum(len(fake.messages(channel)) == 1 for channel in hit)
    figure = (
        f"{delivered:,} delivered in {sent[-1].at - sent[0].at:.1f} s, at {share:.1%} of the limit; "
        f"429s: {fake.rate_limited}; sent ahead of a harder-hit channel: {overtaken}"
    )
    met = delivered == CHANNELS and share >= 0.95 and not (fake.rate_limited or overtaken)
    return [("1,000 Discord channels", figure, met)]


class DiscordWithWebhooks(FakeDiscord):
    """Apprise posts through webhooks. With no token, Discord counts the 50 a second by IP address."""

    def __init__(self, **settings):
        super().__init__(**settings)
        self.executed = set()

    def _answer(self, route, handler, http, request):
        webhook = http.match_info["application"]
        refusal, headers = self._rates.admit("POST /channels/{channel}/messages", webhook)
        if refusal:
            self.rate_limited += 1
            return refusal
        self.executed.add(webhook)
        return 200, {"id": self.new_id()}, headers


async def apprise(_):
    return [await _through_apprise("its defaults"), await _through_apprise("no time-out", service_timeout=0)]


async def _through_apprise(label, **settings):
    import apprise
    from apprise.plugins.discord import NotifyDiscord

    logging.getLogger("apprise").disabled = True
    os.environ["no_proxy"] = "127.0.0.1"
    async with DiscordWithWebhooks(latency=0.05) as fake:
        asset = apprise.AppriseAsset(**settings)
        sender = apprise.Apprise(asset=asset)
        for number in range(CHANNELS):
            target = NotifyDiscord(webhook_id=str(10**17 + number), webhook_token="t" * 64, asset=asset)
            target.notify_url = f"{fake.api_url}/webhooks"
            sender.add(target)
        began = time.monotonic()
        await asyncio.to_thread(sender.notify, body="石川県能登地方 M7.6 最大震度7")
        took = time.monotonic() - began
    lost = CHANNELS - len(fake.executed)
    figure = f"{len(fake.executed):,} delivered in {took:.1f} s; lost: {lost}; 429s: {fake.rate_limited}"
    return f"The same through Apprise {apprise.__version__}, with {label}", figure, None
