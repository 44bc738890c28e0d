"""The real pipeline and platforms in this process, and channels that read alike on both fakes."""

import asyncio
import json
from contextlib import AsyncExitStack
from datetime import UTC, datetime, timedelta

from sqlalchemy import select

from bot.app.platforms import fence, open_platforms
from bot.config import load_config
from bot.health import Health
from bot.pipeline import open_pipeline
from bot.sources.inbox import Arrival
from bot.store import tables
from bot.store.database import Database
from tests import fixtures
from tests.fakes.discord import BOT_PERMISSIONS, Permission
from tests.faults import transcript
from tests.process import until


def quake(number, intensity="4", region="石川県能登", **fields):
    """The flash report of one more earthquake."""
    return fixtures.flash({region: intensity}, event_id=f"2031051800{number:04}", **fields)


def ago(**span):
    return datetime.now(UTC) - timedelta(**span)


class Channel:
    """`fail` takes a call (post, edit or look) and a fault: a status, bad, or lost (done, not answered)."""

    def __init__(self, stage):
        self.stage, self.fake = stage, getattr(stage, self.platform)
        self.id = self.fake.add_channel()
        self.to = f"{self.platform}:{self.id}"

    @property
    def shown(self):
        return self.fake.messages(self.id)

    @property
    def card(self):
        return self.shown[0]

    @property
    def conversations(self):
        return transcript.of(self.stage, self.to)

    @property
    def kinds(self):
        return [seen.kind for conversation in self.conversations for seen in conversation]


class SlackChannel(Channel):
    platform = "slack"

    def _method(self, call):
        return {"post": "chat.postMessage", "edit": "chat.update", "look": "conversations.history"}[call]

    def fail(self, call, fault, times=1, retry_after=1):
        kind = {"lost": "drop", "bad": "invalid_attachments"}.get(fault, fault)
        self.fake.fail_next(kind, self._method(call), channel=self.id, times=times, retry_after=retry_after)

    def calls(self, call):
        return [
            request for request in self.fake.calls(self._method(call)) if request.args["channel"] == self.id
        ]

    def delete(self, message):
        self.fake.delete_message(self.id, message.ts)

    def lock(self, card):
        self.fake.lock_thread(self.id, card.ts)

    def shut(self, shut=True):
        self.fake.archive(self.id, shut)

    def revoke_token(self, revoked=True):
        self.fake.revoke_token(revoked)

    def picture(self, message):
        return message.picture

    def is_plain(self, message):
        return not message.body.get("blocks")


class DiscordChannel(Channel):
    platform = "discord"

    def _method(self, call):
        return {"post": "POST", "edit": "PATCH", "look": "GET"}[call]

    def fail(self, call, fault, times=1, retry_after=1):
        kind, code = {"lost": ("drop", 0), "bad": (400, 50035)}.get(fault, (fault, 0))
        where = {"method": self._method(call), "path": f"^/channels/{self.id}/messages"}
        self.fake.fail_next(kind, times=times, retry_after=retry_after, code=code, **where)

    def calls(self, call):
        path = f"/channels/{self.id}/messages"
        return [r for r in self.fake.requests if r.method == self._method(call) and r.path.startswith(path)]

    def delete(self, message):
        self.fake.delete_message(message.id)

    def lock(self, card):
        self.fake.lock_thread(card.id)

    def shut(self, shut=True):
        self.fake.set_permissions(self.id, 0 if shut else BOT_PERMISSIONS)

    def deny(self, permission: Permission):
        self.fake.set_permissions(self.id, BOT_PERMISSIONS & ~permission)

    def revoke_token(self, revoked=True):
        (self.fake.revoke_token if revoked else self.fake.restore_token)()

    def picture(self, message):
        return message.files[0].data if message.files else None

    def is_plain(self, message):
        return not message.embeds


class Rig:
    """Its clock is `ahead` of the real one. The fixtures are dated in the future, so they are never late."""

    def __init__(self, stage):
        self.stage = stage
        self.ahead = timedelta()
        self.settings = {"channels": []}
        self._stack = AsyncExitStack()

    def channel(self, platform, language="ja", **subscription):
        channel = {"slack": SlackChannel, "discord": DiscordChannel}[platform](self.stage)
        self.settings["channels"].append(
            {"to": channel.to, "language": language, "subscriptions": [subscription]}
        )
        return channel

    def config(self, **settings):
        self.settings |= settings
        file = self.stage.folder / "rig.yaml"
        file.write_text(json.dumps(self.stage.config(**self.settings)), encoding="utf-8")
        return load_config(file, {})

    async def start(self, edit_gap=0, **settings):
        config, enter = self.config(**settings), self._stack.enter_async_context
        self.health = Health()
        self.database = await enter(Database(config.database))
        self.platforms = await enter(open_platforms(config, fence(self.database)))
        self.pipeline = await enter(
            open_pipeline(
                config, self.database, self.platforms, self.health, clock=self.now, edit_gap=edit_gap
            )
        )
        self.dispatcher = self.pipeline.dispatcher

    def now(self):
        return datetime.now(UTC) + self.ahead

    async def stop(self):
        await self._stack.aclose()

    async def crash(self):
        """What is in flight is abandoned, and its outcome never recorded."""
        await self.dispatcher.close(0)
        await self.stop()

    def hold(self, platform, seconds=3600.0):
        """Builds a backlog, until `crash` or for this long."""
        self.platforms[platform].pace.posts.hold(seconds)
        self.platforms[platform].pace.edits.hold(seconds)

    def gate(self, platform, method):
        """Keeps each call of a platform's `post` or `find` waiting until the returned event is set."""
        call, opened = getattr(self.platforms[platform], method), asyncio.Event()

        async def gated(*arguments):
            await opened.wait()
            return await call(*arguments)

        setattr(self.platforms[platform], method, gated)
        return opened

    async def take(self, *telegrams):
        for raw in telegrams:
            await self.pipeline.intake.take([Arrival("test", raw)])

    async def settled(self):
        await asyncio.wait_for(self.dispatcher.settled(), 60)

    async def play(self, *telegrams):
        for raw in telegrams:
            await self.take(raw)
            await self.settled()

    async def states(self):
        """Of the outbox's rows, edits aside."""
        query = (
            select(tables.outbox.c.state).where(tables.outbox.c.kind != "edit").order_by(tables.outbox.c.id)
        )
        return await self.database.run(lambda connection: connection.scalars(query).all())

    @property
    def incidents(self):
        return [incident.kind for incident in self.health.incidents]

    until = staticmethod(until)
