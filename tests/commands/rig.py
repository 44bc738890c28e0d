"""A node in this process, and one way to give a command on either platform."""

import asyncio
from contextlib import suppress

from bot.app.node import Node
from bot.config import load_config
from bot.sources.inbox import Arrival, Timing
from tests.fakes.discord import Permission
from tests.fakes.slack.workspace import pings_in, shown_text
from tests.process import until

MEMBER = Permission.VIEW_CHANNEL | Permission.SEND_MESSAGES
MANAGER = MEMBER | Permission.MANAGE_CHANNELS


def slack_settings(stage, **more):
    slack = stage.slack
    return {"bot_token": slack.bot_token, "app_token": slack.app_token, "api_url": slack.api_url} | more


class Running:
    def __init__(self, stage):
        self._stage = stage
        self.node = self._task = None

    async def start(self, **settings):
        bot = self._stage.bot(**{"slack": slack_settings(self._stage)} | settings)
        self.node = Node(load_config(bot.config_file, {}))
        self._task = asyncio.create_task(self.node.run())
        self.pipeline = await until(lambda: self.node.pipeline)

    async def stop(self):
        if self._task:
            self.node.stop.set()
            with suppress(asyncio.CancelledError):
                await self._task

    async def receive(self, *telegrams, timing=Timing.LIVE):
        for raw in telegrams:
            assert await self.pipeline.intake.receive([Arrival("feed", raw, timing=timing)]) == []
            await self.pipeline.dispatcher.settled()

    def rules(self, chat):
        return self.pipeline.roster[chat.to].subscriptions


class SlackChat:
    name = "slack"

    def __init__(self, stage, **channel):
        self.fake = stage.slack
        self.id = self.fake.add_channel(**channel)
        self.to = f"slack:{self.id}"
        self.admin, self.member = self.fake.add_user(admin=True), self.fake.add_user()

    async def send(self, text, user=None):
        return await self.fake.socket.command(text, channel=self.id, user=user or self.admin)

    async def type(self, text, user=None):
        interaction = await self.send(text, user)
        await self.fake.until(lambda: interaction.answers, 30)
        for body in interaction.answers:
            assert (body["response_type"], pings_in(body)) == ("ephemeral", [])
        return "\n".join(map(shown_text, interaction.answers))

    async def do(self, verb, *, manager=True, **options):
        words = [str(v) if key in ("number", "language") else f"{key}={v}" for key, v in options.items()]
        return await self.type(" ".join([verb, *words]), self.admin if manager else self.member)

    def messages(self):
        return self.fake.messages(self.id)

    def replies(self, card):
        return self.fake.thread(self.id, card.ts)


class DiscordChat:
    name = "discord"

    def __init__(self, stage, *kind, **channel):
        self.fake = stage.discord
        self.id = self.fake.add_channel(*kind, **channel)
        self.to = f"discord:{self.id}"

    async def do(self, verb, *, manager=True, permissions=None, locale="ja", **options):
        options = {key: value if isinstance(value, bool) else str(value) for key, value in options.items()}
        who = {"permissions": permissions or (MANAGER if manager else MEMBER), "locale": locale}
        answer = await self.fake.command(f"yure {verb}", self.id, options, **who)
        assert (answer.ephemeral, answer.pings) == (True, [])
        return answer.text

    async def complete(self, key, typed, verb="subscribe", locale="ja"):
        return await self.fake.autocomplete(f"yure {verb}", self.id, {key: typed}, focused=key, locale=locale)

    def messages(self):
        return self.fake.messages(self.id)

    def replies(self, card):
        return self.fake.thread(card.id)
