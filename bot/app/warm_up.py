"""Pays at the start, in the background, for what the first warning would otherwise wait for."""

import asyncio

from bot.alerts.event import Event
from bot.alerts.filing import event_keys
from bot.alerts.news import News
from bot.alerts.planning import judge
from bot.alerts.subscription import Subscription
from bot.app import heap
from bot.drills import DEMO_AREA, demo_drill
from bot.jma import Telegram, read_telegram
from bot.languages import Language
from bot.pipeline import Pipeline
from bot.places import Kind, coverage, every, search
from bot.render import Audience
from bot.render.wording.catalogue import translations
from bot.render.wording.values import named


async def warm_up(pipeline: Pipeline) -> None:
    # Only those in use, since each has a catalogue and a table of names to hold.
    languages = {pipeline.config.language, *(each.language for each in pipeline.roster.channels.values())}
    await asyncio.to_thread(pipeline.renderer.warm_up, languages)
    if pipeline.config.discord or pipeline.config.slack:
        # Builds the indexes of names, which the first `/yure subscribe` would build on the event loop.
        await asyncio.to_thread(search, "no place has this name")
    for language in languages:
        await asyncio.to_thread(_read_in, language)
    now, telegrams = pipeline.clock(), list[Telegram]()
    # An early warning, a flash, a tsunami warning and the detailed report.
    for raw in (await asyncio.to_thread(demo_drill, now))[:4]:
        telegrams.append(read_telegram(raw))
        event = Event(event_keys(telegrams[0])[0], telegrams)
        news = News(event, telegrams[-1], now, pipeline.config.max_age)
        judge(news, [Subscription(areas=(DEMO_AREA,), drills=True)])
        for language in languages:
            pipeline.renderer.card(event, Audience(language, (DEMO_AREA,)), ())
            await asyncio.sleep(0)  # a real telegram does not wait for the rest
    for area in {area for group in pipeline.roster.groups for each in group for area in each.areas}:
        coverage(area)
    heap.settle(len(pipeline.roster.channels))


def _read_in(language: Language) -> None:
    translations(language)
    for city in every(Kind.CITY):  # a great earthquake names most of them
        named("city", city.code, city.name, language)
