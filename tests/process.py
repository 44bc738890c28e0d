"""yurebot as a real process, and the three loopback services that it talks to."""

import asyncio
import json
import os
import re
import signal
import socket
import subprocess
import sys
import tempfile
import time
from contextlib import AsyncExitStack, suppress
from datetime import UTC, datetime
from pathlib import Path

import yaml

from tests.fakes.discord import FakeDiscord
from tests.fakes.feed import FakeFeed
from tests.fakes.slack import FakeSlack

ROOT = Path(__file__).resolve().parents[1]
COMMAND = (sys.executable, "-m", "bot")
FOR_EVER = "36500d"  # a `max_age` under which telegrams from any year still start cards


def environment(**extra):
    """Without the settings and proxies of whoever runs the tests."""
    # Without cached bytecode, each of the many starts would take a third longer.
    theirs = "YUREBOT_|(HTTPS?|ALL)_PROXY|PYTHONDONTWRITEBYTECODE"
    kept = {k: v for k, v in os.environ.items() if not re.match(theirs, k.upper())}
    return kept | {"PYTHONPATH": str(ROOT)} | extra


def yurebot(*arguments, cwd=None, **variables):
    """Runs one command to its end. By default in an empty folder, away from anyone's config.yaml and .env."""
    command, env = [*COMMAND, *map(str, arguments)], environment(**variables)
    with tempfile.TemporaryDirectory() as empty:
        return subprocess.run(
            command, capture_output=True, encoding="utf-8", env=env, cwd=cwd or empty, timeout=120
        )


def json_lines(text):
    return [json.loads(line) for line in text.splitlines()]


def free_port():
    with socket.socket() as listener:
        listener.bind(("127.0.0.1", 0))
        return listener.getsockname()[1]


async def until(condition, seconds=30.0, explain=str):
    """Waits for `condition()` to be true, and returns its value."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, f"not so after {seconds} s\n{explain()}"
        await asyncio.sleep(0.02)
    return value


def reissued(raw, at=None):
    """The same telegram with Control/DateTime set to `at`, by default now."""
    stamp = f"{(at or datetime.now(UTC)).astimezone(UTC):%Y-%m-%dT%H:%M:%SZ}".encode()
    return re.sub(rb"(?<=<DateTime>)[^<]+", stamp, raw, count=1)


class Bot:
    def __init__(self, folder, config, name="bot", command=COMMAND):
        self._folder, self._command = folder, command
        self.config_file = folder / f"{name}.yaml"
        self.config_file.write_text(yaml.safe_dump(config, allow_unicode=True), encoding="utf-8")
        self._out, self._log = folder / f"{name}.out", folder / f"{name}.log"
        self.process = None

    @property
    def output(self):
        return self._out.read_text(encoding="utf-8")

    @property
    def log(self):
        """Of every start so far."""
        return self._log.read_text(encoding="utf-8", errors="replace") if self._log.exists() else ""

    async def start(self, wait_for="active;"):
        seen = len(self.log)
        with self._out.open("ab") as out, self._log.open("ab") as log:
            self.process = await asyncio.create_subprocess_exec(
                *self._command,
                *("run", "--config", str(self.config_file)),
                stdout=out,
                stderr=log,
                cwd=self._folder,
                env=environment(),
            )
        await self.until(lambda: wait_for in self.log[seen:] or self.process.returncode is not None, 60)
        assert self.process.returncode is None, self.log
        return self

    async def until(self, condition, seconds=30.0):
        return await until(condition, seconds, lambda: self.log[-4000:])

    def signal(self, number):
        self.process.send_signal(number)

    async def stop(self):
        """SIGTERM; returns the exit status."""
        self.signal(signal.SIGTERM)
        return await asyncio.wait_for(self.process.wait(), 30)

    async def kill(self):
        if self.process:
            with suppress(ProcessLookupError):
                self.process.kill()
            await self.process.wait()


class Stage:
    """`async with Stage(tmp_path) as stage`: a feed, a Slack and a Discord, and bots that use them."""

    def __init__(self, folder, *, slack=None, discord=None):
        self.folder = folder
        self.feed, self.slack, self.discord = FakeFeed(), slack or FakeSlack(), discord or FakeDiscord()
        self._stack = AsyncExitStack()

    async def __aenter__(self):
        for fake in (self.feed, self.slack, self.discord):
            await self._stack.enter_async_context(fake)
        return self

    async def __aexit__(self, *_):
        await self._stack.aclose()

    def config(self, **settings):
        return {
            "database": f"sqlite:///{self.folder / 'yurebot.db'}",
            "http": "off",
            "max_age": FOR_EVER,
            "maps": False,
            "feed": {"url": self.feed.url, "long_url": self.feed.long_url, "interval": 0.1},
            "slack": {"bot_token": self.slack.bot_token, "api_url": self.slack.api_url},
            "discord": {
                "token": self.discord.token,
                "api_url": self.discord.api_url,
                "gateway_url": self.discord.gateway_url,
            },
        } | settings

    def bot(self, name="bot", command=COMMAND, **settings):
        """Not yet started. It is killed when the stage closes."""
        bot = Bot(self.folder, self.config(**settings), name, command)
        self._stack.push_async_callback(bot.kill)
        return bot

    async def polls(self, count=5):
        """Waits until the feed has been asked for this many times more."""
        goal = self.feed.requests[self.feed.url] + count
        await until(lambda: self.feed.requests[self.feed.url] >= goal)

    async def start(self, bot):
        """Returns once the bot has read the feed, so that what is published next is not backlog."""
        polls = self.feed.requests[self.feed.url]
        await bot.start()
        await bot.until(lambda: self.feed.requests[self.feed.url] >= polls + 3)
        return bot
