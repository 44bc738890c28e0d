"""Plays telegrams to twenty channels through real processes, in calm or with every fault at once."""

import asyncio
import json
import random
import signal
import sys
import time
from collections import Counter
from contextlib import suppress
from dataclasses import dataclass, field

from sqlalchemy import select
from sqlalchemy.exc import SQLAlchemyError

from bot.alerts.filing import event_keys
from bot.jma import read_telegram
from bot.store import engines, memory, tables
from tests.fakes.discord import ChannelType, FakeDiscord
from tests.fakes.slack import FakeSlack
from tests.faults import transcript
from tests.faults.evening import SUBSCRIPTIONS
from tests.process import COMMAND, Stage

HASTY = (sys.executable, "-m", "tests.faults.hasty")
FAULT_RATE = 0.1
_PUBLISHED = (1, 4)  # by their subscription: the Discord channels whose cards a moderator publishes
_LATENCY = 0.04  # so that most kills fall while a request is in flight


@dataclass
class Weather:
    seed: int = 0
    blows: int = 0  # how often the active process is hit; with none, there is no other fault either
    nodes: int = 1
    freeze: bool = False  # SIGSTOP and SIGCONT, instead of SIGKILL
    messages: int = 0  # in a calm run; the blows are spread over them
    real_limits: bool = False
    maps: bool = False
    gap: float = 0.0  # seconds between two telegrams
    patience: float = 240.0


@dataclass
class Outcome:
    transcripts: dict = field(default_factory=dict)
    faults: Counter = field(default_factory=Counter)
    takeovers: list = field(default_factory=list)  # seconds from each blow until a node was active again
    complaints: list = field(default_factory=list)  # requests that broke the protocol, and errors in a log
    seconds: float = 0.0


async def play(folder, telegrams, weather, database=None):
    folder.mkdir(parents=True)
    options = {"rate_limits": weather.real_limits, "latency": _LATENCY}
    # With no memory for nonces, only the look at history can prevent a duplicate.
    discord = FakeDiscord(nonce_window=0, validate_schema=False, **options)
    discord.thread_limits = bool(weather.blows)
    # Three edits in an hour, shortened so that the run can end.
    discord.published_limit = (3, 45.0 if weather.real_limits else 3.0)
    async with Stage(folder, slack=FakeSlack(**options), discord=discord) as stage:
        storm = _Storm(stage, weather, database or stage.config()["database"])
        async with asyncio.timeout(weather.patience):
            return await storm.run(telegrams)


class _Storm:
    def __init__(self, stage, weather, database):
        self.stage, self.weather, self.outcome = stage, weather, Outcome()
        self.database = engines.parse_url(database)
        self.dice = random.Random(weather.seed)
        self.channels = []
        for number, subscription in enumerate(SUBSCRIPTIONS):
            kind = ChannelType.ANNOUNCEMENT if number in _PUBLISHED else ChannelType.TEXT
            for to in (
                f"slack:{stage.slack.add_channel()}",
                f"discord:{stage.discord.add_channel(kind, id=10**17 + number)}",
            ):
                language = "en" if number % 3 == 2 else "ja"
                self.channels.append({"to": to, "language": language, "subscriptions": [subscription]})
        command = COMMAND if weather.real_limits else HASTY
        self.bots = [
            stage.bot(f"node{number}", command, database=database, channels=self.channels, maps=weather.maps)
            for number in range(weather.nodes)
        ]

    async def run(self, telegrams):
        stage, outcome = self.stage, self.outcome
        await stage.start(self.bots[0])
        for standby in self.bots[1:]:
            await standby.start("standing by")
        started = time.monotonic()
        if self.weather.blows:
            retry_after = 1 if self.weather.real_limits else 0.05
            stage.slack.fail_randomly(self.weather.seed, FAULT_RATE, retry_after=retry_after)
            stage.discord.fail_randomly(FAULT_RATE, seed=self.weather.seed)
        async with asyncio.TaskGroup() as tasks:
            tasks.create_task(self._publish(telegrams))
            tasks.create_task(self._strike())
        while (await self._progress())[1]:  # noqa: ASYNC110 (another process does the work)
            await asyncio.sleep(0.1)
        outcome.seconds = time.monotonic() - started
        for bot in reversed(self.bots):
            assert await bot.stop() == 0, bot.log[-4000:]
            errors = [line for line in bot.log.splitlines() if " ERROR " in line]
            # A node that wakes may have a telegram in hand, and no database to put it in.
            outcome.complaints += [e for e in errors if not (self.weather.freeze and "were not stored" in e)]
        outcome.complaints += stage.slack.violations + stage.discord.violations
        for to in (channel["to"] for channel in self.channels):
            outcome.transcripts[to] = list(map(transcript.comparable, transcript.of(stage, to)))
        self._count_faults()
        return outcome

    async def _publish(self, telegrams):
        """A change of tsunami grade heads every other event's messages, so it waits for all before it."""
        started, grades, stretch = time.monotonic(), None, []
        for number, raw in enumerate(telegrams):
            telegram = read_telegram(raw)
            stated = (
                {coast.code: coast.grade for coast in telegram.tsunami.coasts} if telegram.tsunami else grades
            )
            if stated != grades:
                await self._publish_together(stretch, started)
                await self._publish_together([(number, telegram, raw)], started)
                grades, stretch = stated, []
            else:
                stretch.append((number, telegram, raw))
        await self._publish_together(stretch, started)

    async def _publish_together(self, telegrams, started):
        """Events overlap freely. Within one, a telegram waits until the last has been told.

        In life they are minutes apart. Otherwise two posts would rightly become one, unlike in the calm run.
        """
        events, published = {}, set()
        for number, telegram, raw in telegrams:
            events.setdefault(event_keys(telegram)[0], []).append((number, telegram.digest, raw))
        while events:
            stored, pending = await self._progress()
            for key, [(number, digest, raw), *rest] in list(events.items()):
                if digest in stored and not pending[key, "post"]:
                    events[key] = rest
                elif digest not in published and time.monotonic() - started >= number * self.weather.gap:
                    published.add(digest)
                    self._list(raw, random.Random(f"{self.weather.seed} {number}"))
            events = {key: rest for key, rest in events.items() if rest}
            await asyncio.sleep(0.03)

    def _list(self, raw, dice):
        feed = self.stage.feed
        entry = feed.publish(raw)
        if self.weather.blows and dice.random() < 0.25:
            feed.fail(entry, *[404] * (times := dice.randint(1, 4)))
            self.outcome.faults["early 404s"] += times
        if self.weather.blows and dice.random() < 0.2:
            feed.fail(feed.url, dice.choice(["truncate", "cut"]))
            self.outcome.faults["truncated feeds"] += 1

    async def _progress(self):
        """The digests that are stored, and what is pending: each event's posts and edits, and the review."""

        def read():
            outbox, cards, telegrams = tables.outbox, tables.cards, tables.telegrams
            waiting = select(cards.c.event_key, outbox.c.kind).join(cards, cards.c.id == outbox.c.card_id)
            with suppress(SQLAlchemyError), engines.connect(self.database) as connection:
                stored = dict(connection.execute(select(telegrams.c.digest, telegrams.c.id)).all())
                reviewed, _ = json.loads(memory.recall(connection, "reviewed") or "[0, 0]")
                rows = connection.execute(waiting.where(outbox.c.state == "pending"))
                pending = Counter((key, "edit" if kind == "edit" else "post") for key, kind in rows)
                return stored, pending + Counter(review=reviewed < max(stored.values(), default=0))
            return {}, Counter(database=1)

        return await asyncio.to_thread(read)

    def _posted(self):
        everywhere = [*self.stage.slack.channels.values(), *self.stage.discord.channels.values()]
        return sum(len(channel.messages) for channel in everywhere)

    async def _strike(self):
        weather = self.weather
        for mark in sorted(self.dice.sample(range(1, weather.messages * 9 // 10), weather.blows)):
            victim, heir = self.bots[0], self.bots[-1]
            await victim.until(lambda mark=mark: self._posted() >= mark, weather.patience)
            terms, standbys = heir.log.count("active;"), victim.log.count("standing by")
            victim.signal(signal.SIGSTOP if weather.freeze else signal.SIGKILL)
            struck = time.monotonic()
            if heir is victim:
                await victim.kill()
                await victim.start()
            await heir.until(lambda h=heir, terms=terms: h.log.count("active;") > terms, 60)
            self.outcome.takeovers.append(time.monotonic() - struck)
            self.bots.reverse()
            if weather.freeze:
                await asyncio.sleep(self.dice.uniform(0, 2))
                victim.signal(signal.SIGCONT)
                await victim.until(lambda v=victim, before=standbys: v.log.count("standing by") > before, 60)
            elif heir is not victim:
                await victim.kill()
                await victim.start("standing by")

    def _count_faults(self):
        slack, discord, faults = self.stage.slack, self.stage.discord, self.outcome.faults
        names = {429: "429s", "drop": "dropped answers", "partial": "5xx"}
        faults.update(names.get(r.fault, "5xx") for r in slack.requests if r.fault)
        faults["429s"] += slack.rate_limited
        for status in (request.status for request in discord.requests):
            if status in (None, 429) or status >= 500:
                faults[names.get(status or "drop", "5xx")] += 1
        faults["429s that were earned"] = slack.rate_limited + discord.rate_limited
        faults["requests"] = len(slack.requests) + len(discord.requests)
