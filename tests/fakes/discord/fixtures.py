"""What the adapter's tests share."""

import itertools
from contextlib import asynccontextmanager
from datetime import UTC, datetime

import pytest

from bot.chat.discord.platform import DiscordPlatform
from bot.delivery.platform import Letter
from bot.render.message import Message
from tests.fakes.discord import FakeDiscord

_keys = itertools.count()


def letter(channel, headline="震度5強", lines=("輪島市",), *, key=None, **fields):
    message = Message(headline, tuple(lines), "出典：気象庁")
    return Letter(channel, key or f"{next(_keys):024x}", message, **{"thread_name": "能登"} | fields)


def now():
    return datetime.now(UTC)


@asynccontextmanager
async def platform_for(fake, **options):
    platform = DiscordPlatform(fake.token, fake.api_url, **options)
    try:
        yield platform
    finally:
        await platform.close()


@pytest.fixture(name="fake")
async def fake_fixture():
    async with FakeDiscord(rate_limits=False) as fake:
        yield fake
    assert fake.violations == []


@pytest.fixture(name="platform")
async def platform_fixture(fake):
    async with platform_for(fake) as platform:
        await platform.login()
        fake.requests.clear()
        yield platform
