"""`test`: a marked drill for one channel, through the real outbox."""

import asyncio
import secrets
from collections.abc import Sequence
from contextlib import suppress

from cachetools import TTLCache

from bot.alerts.actions import Kind
from bot.alerts.roster import platform_of
from bot.alerts.subscription import Subscription
from bot.commands.caller import Answer, Caller, Refusal
from bot.commands.remarks import none_yet
from bot.drills import channel_drill
from bot.jma import Intensity
from bot.pipeline import Pipeline
from bot.places import Place
from bot.render.wording.causes import cause_in
from bot.store.outbox import Item, State

_PATIENCE = 20.0  # seconds, for the whole drill
_REST = 60  # seconds after a test that worked, or after `_TRIES` that did not
_TRIES = 3
_MOST_AREAS = 10
ANY_DRILL = Subscription(min_intensity=Intensity.ONE, drills=True)


class Rehearsals:
    """The `/yure test` command."""

    def __init__(self, pipeline: Pipeline) -> None:
        self._pipeline = pipeline
        self._tries: TTLCache[str, int] = TTLCache(10_000, _REST)

    async def run(self, caller: Caller) -> Answer:
        await caller.check_manager()
        tries = self._tries.get(caller.channel, 0)
        if tries >= _TRIES:
            raise Refusal(
                caller.say(
                    "このチャンネルでは今しがたテストしたばかりです。1分ほど待ってからお試しください。",
                    "This channel has just had a test. Try again in a minute.",
                )
            )
        self._tries[caller.channel] = _TRIES
        obstacles = await caller.settle_in()
        items = await self._play(caller.channel)
        steps = {
            Kind.CARD: caller.say("投稿", "Posting"),
            Kind.REPLY: caller.say("スレッドへの返信", "Replying in a thread"),
            Kind.EDIT: caller.say("投稿の更新", "Editing"),
        }
        firsts = {item.kind: item for item in reversed(items)}
        lines = [self._line(caller, title, firsts[kind]) for kind, title in steps.items() if kind in firsts]
        if len(lines) == len(steps) and not obstacles and not any(_in_doubt(item) for item in items):
            lead = caller.say("訓練の投稿はすべて成功しました。", "The drill went through.")
        else:
            self._tries[caller.channel] = tries + 1  # whoever mends it wants to try again at once
            lead = caller.say(
                "訓練の投稿で確認が必要な点がありました。", "The drill found something to look at."
            )
        subscribed = self._pipeline.roster[caller.channel].subscriptions
        return [lead, *lines, *obstacles, *([] if subscribed else [none_yet(caller)])]

    async def _play(self, channel: str) -> list[Item]:
        pipeline, now = self._pipeline, self._pipeline.clock()
        places = drill_places(pipeline.roster[channel].subscriptions)
        event_id = f"{now:%Y%m%d%H%M%S}{secrets.randbelow(10**9):09}"
        telegrams = await asyncio.to_thread(channel_drill, places, now, event_id)
        items: list[Item] = []
        with suppress(TimeoutError):
            async with asyncio.timeout(_PATIENCE):
                for raw in telegrams:
                    items += await pipeline.intake.rehearse(channel, ANY_DRILL, raw)
                    pipeline.dispatcher.retry_now(channel)
                    await pipeline.dispatcher.settled(items)
                    if any(item.state is not State.SENT for item in items):
                        break
        return items

    def _line(self, caller: Caller, title: str, item: Item) -> str:
        say, pipeline = caller.say, self._pipeline
        title += say("：", ": ")
        if not _in_doubt(item):
            return f"✅ {title}OK"
        if item.state is State.SENT:
            return f"⚠️ {title}" + say(
                f"別の形で送りました（{cause_in('ja', item.note)}）", f"sent in another form: {item.note}"
            )
        pause = pipeline.dispatcher.pauses.channels.get(caller.channel)
        if cause := item.note or (pause and pause.cause):
            return f"❌ {title}" + say(f"できませんでした（{cause_in('ja', cause)}）", f"failed: {cause}")
        trouble = pipeline.health.pulse(platform_of(caller.channel)).trouble
        waiting = say(
            "まだ送れていません。順番が来たら送ります。", "not sent yet; it goes out when its turn comes."
        )
        return f"⏳ {title}{waiting}" + (f" ({cause_in(caller.language, trouble)})" if trouble else "")


def drill_places(rules: Sequence[Subscription]) -> list[Place]:
    places = [area for rule in rules for area in rule.areas] or [
        volcano for rule in rules if rule.volcanoes != "all" for volcano in rule.volcanoes
    ]
    return places[:_MOST_AREAS]


def _in_doubt(item: Item) -> bool:
    return bool(item.note) or item.state not in (State.SENT, State.NEEDLESS)
