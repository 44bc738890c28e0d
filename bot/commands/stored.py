"""Stored telegrams read again, without holding up an alert.

A busy thread keeps the interpreter's lock from the loop and the store, so the work goes one telegram at
a time. Each is fetched by itself, and so waits behind whatever an alert has asked of the store.
"""

import asyncio
import zlib
from collections.abc import Collection, Sequence
from dataclasses import replace
from datetime import timedelta

from bot.alerts.actions import Kind
from bot.alerts.context import context_of, revised
from bot.alerts.event import Event
from bot.alerts.filing import event_keys, slot_of, topic_of
from bot.alerts.news import News
from bot.alerts.planning import Verdict, judge
from bot.alerts.subscription import Subscription, Topic
from bot.alerts.told import Card
from bot.commands.caller import Caller
from bot.jma import OtherSubject, Telegram, Unreadable, read_telegram
from bot.pipeline import Pipeline
from bot.render import Audience
from bot.sources.inbox import Timing
from bot.store.archive import packed_telegram, unpack
from bot.store.command_queries import Filed

# Types that serve a second topic beside their own.
_ALSO = {
    "VXSE53": Topic.DISTANT,
    "VXSE43": Topic.EEW_FORECAST,
    "VXSE44": Topic.EEW,
    "VXSE45": Topic.EEW,
    "VXSE56": Topic.MEGAQUAKE,
}


def serves(type_code: str, topics: Collection[Topic]) -> bool:
    return topic_of(type_code) in topics or _ALSO.get(type_code) in topics


async def load(pipeline: Pipeline, filed: Sequence[Filed]) -> dict[int, Telegram]:
    """By number. One that can no longer be read is left out."""
    found: dict[int, Telegram] = {}
    for number in {each.id for each in filed}:
        packed = await pipeline.database.run(packed_telegram, number)
        if packed and (telegram := await asyncio.to_thread(_parse, packed)):
            found[number] = telegram
    return found


async def as_it_stands(pipeline: Pipeline, key: str, filed: Sequence[Filed]) -> Event:
    newest = {each.shelf: each for each in sorted(filed, key=lambda each: each.rank)}
    return Event(key, (await load(pipeline, list(newest.values()))).values())


def headline(pipeline: Pipeline, caller: Caller, event: Event) -> str:
    """The first line of the event's card, after the time of its last report."""
    own = Audience.of(pipeline.roster[caller.channel])
    audience = replace(own, language=caller.language, nationwide=frozenset(Topic))
    situation = pipeline.archive.situations.of(event.telegrams[-1].status)
    context = context_of(situation, event, (), on_card=True)
    card = pipeline.renderer.card(
        revised(situation, event), audience, [slot_of(event.telegrams[-1])], context=context
    )
    return f"{caller.time(event.telegrams[-1].reported_at, pipeline.clock())}　{card.pages[0].headline}"


async def replay(
    pipeline: Pipeline,
    filed: Sequence[Filed],
    subscriptions: Sequence[Subscription],
    max_age: timedelta | None,
) -> list[tuple[Filed, Verdict]]:
    """One event's decisions for these subscriptions. With no `max_age`, as if each telegram came on time."""
    telegrams = await load(pipeline, filed)
    event, card, decided = Event(filed[0].event_key), None, []
    for each in filed:
        if not (telegram := telegrams.get(each.id)):
            continue
        event = event.plus(telegram)
        if max_age is None:
            if card is None and event_keys(telegram)[0] != event.key:
                continue  # a tsunami of several earthquakes starts one card, under the first
            news = News(event, telegram, each.issued_at, timedelta.max)
        else:
            if each.timing != Timing.LIVE.name.lower():  # what was missed was judged as it stood by then
                together = (telegrams.get(f.id) for f in filed if f.received_at == each.received_at)
                event = event.plus(*filter(None, together))
            news = News(
                event, telegram, each.received_at, max_age, each.timing == Timing.BACKLOG.name.lower()
            )
        await asyncio.sleep(0)
        verdict = judge(news, subscriptions, [card] if card else [])
        for step in verdict.steps[:1]:
            opened_at = card.opened_at if card and step.card is not None else news.now
            card = Card(event.key, opened_at, step.told)
        decided.append((each, verdict))
    return decided


def opens_card(decision: Verdict) -> bool:
    return any(action.kind is Kind.CARD for action in decision.actions)


def _parse(packed: bytes) -> Telegram | None:
    try:
        return read_telegram(unpack(packed))
    except (Unreadable, OtherSubject, zlib.error):
        return None
