"""`latest`: the warnings in force, and recent events. Drills are never among them."""

from collections.abc import Collection
from datetime import timedelta

from bot.alerts.event import Event
from bot.alerts.filing import SHAKING_TYPES, TSUNAMI_TYPES
from bot.alerts.locating import has_coast
from bot.alerts.reasons import GRADE_NAMES
from bot.commands.caller import Answer, Caller
from bot.commands.sentence import listing
from bot.commands.stored import as_it_stands, headline
from bot.intake import REHEARSAL
from bot.jma import Grade, Status
from bot.pipeline import Pipeline
from bot.render.wording.values import named
from bot.store import command_queries

MAIN_TYPES = (*SHAKING_TYPES, *TSUNAMI_TYPES, "VXSE43", "VYSE50", "VYSE51", "VYSE60", "VFVO50", "VFVO56")
_RECENT, _TSUNAMIS, _VOLCANOES, _COASTS_NAMED = 5, 20, 150, 8
_LONGEST_SILENCE = timedelta(days=2)  # JMA reports every few hours while a tsunami lasts


async def latest(pipeline: Pipeline, caller: Caller) -> Answer:
    say = caller.say
    in_force = await _tsunamis(pipeline, caller) + await _volcanoes(pipeline, caller)
    recent = [headline(pipeline, caller, event) for event in await _events(pipeline, MAIN_TYPES, _RECENT)]
    answer = []
    if (feed := pipeline.health.pulses.get("feed")) and feed.trouble:
        answer.append(
            say(
                "⚠️ 気象庁の情報を取得できていないため、以下は古い可能性があります。",
                "⚠️ JMA's feed is in trouble, so this may be out of date.",
            )
        )
    return [
        *answer,
        say("■ 発表中の津波・噴火の警報など", "■ Tsunami and volcanic warnings in force"),
        *(in_force or [say("受信した範囲ではありません。", "None that this bot knows of.")]),
        "",
        say("■ 最近の情報（時刻は最後の発表）", "■ Recent events, by the time of their last report"),
        *(recent or [say("まだ何も受信していません。", "Nothing has been received yet.")]),
        "",
        say(
            "ボットの導入前から続く警報は含みません。出典：気象庁（yurebot が加工）",
            "Warnings from before this bot was set up are not known to it. "
            "Source: Japan Meteorological Agency, processed by yurebot · Unofficial translation",
        ),
    ]


async def _events(pipeline: Pipeline, types: Collection[str], limit: int) -> list[Event]:
    run, events = pipeline.database.run, []
    for key in await run(command_queries.recent_events, types, [Status.NORMAL.value], REHEARSAL, limit):
        events.append(await as_it_stands(pipeline, key, await run(command_queries.filed_under, key, types)))
    return [event for event in events if event.telegrams]


async def _tsunamis(pipeline: Pipeline, caller: Caller) -> Answer:
    events = await _events(pipeline, ("VTSE41", "VTSE51"), _TSUNAMIS)
    own = [area for rule in pipeline.roster[caller.channel].subscriptions for area in rule.areas]
    now, lines = pipeline.clock(), []
    told: set[str] = set()  # a telegram may belong to several events, and the newest speaks for them all
    for event in events:
        source = event.tsunami_forecast
        if source is None or event.id in told:
            told.update(*(telegram.event_ids for telegram in event.telegrams))
            continue
        told.update(source.event_ids)
        time = caller.time(source.reported_at, now)
        note = caller.say(f"（{time} 発表）", f" (as of {time})")
        if now - source.issued_at > _LONGEST_SILENCE:
            note += caller.say(
                "その後の情報を受信していません。気象庁のサイトで確認してください。",
                " Nothing has come since: check JMA's site.",
            )
        coasts = sorted(event.coasts, key=lambda coast: not any(has_coast(area, coast) for area in own))
        for grade in (Grade.MAJOR, Grade.WARNING, Grade.ADVISORY):
            if names := [named("coast", c.code, c.name, caller.language) for c in coasts if c.grade is grade]:
                english, japanese = GRADE_NAMES[grade]
                title = caller.say(f"{japanese}：", f"{english}: ")
                lines.append(f"🌊 {title}{listing(caller, names, _COASTS_NAMED)}{note}")
    return lines


async def _volcanoes(pipeline: Pipeline, caller: Caller) -> Answer:
    lines = []
    for event in await _events(pipeline, ("VFVO50",), _VOLCANOES):
        warning = event.live("VFVO50")
        # A keyword that is new to us has no level, and is better shown than not.
        if warning and warning.volcano and any(v.kind.level != 1 for v in warning.volcano.volcanoes):
            lines.append(headline(pipeline, caller, event))
    return lines
