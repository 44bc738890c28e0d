"""`latest`: the warnings in force, and recent events. Drills are never among them."""

from collections.abc import Collection

from bot.alerts.event import Event
from bot.alerts.filing import SHAKING_TYPES, TSUNAMI_TYPES
from bot.commands.caller import Answer, Caller
from bot.commands.sentence import listing
from bot.commands.stored import as_it_stands, headline
from bot.intake import REHEARSAL
from bot.jma import Status
from bot.pipeline import Pipeline
from bot.render.standing import Entry, strongest_shaking, warnings_in
from bot.store import command_queries

MAIN_TYPES = (*SHAKING_TYPES, *TSUNAMI_TYPES, "VXSE43", "VYSE50", "VYSE51", "VYSE60", "VFVO50", "VFVO56")
_RECENT, _MOST_NAMED = 5, 8


async def latest(pipeline: Pipeline, caller: Caller) -> Answer:
    say = caller.say
    now, rules = pipeline.clock(), pipeline.roster[caller.channel].subscriptions
    own = [area for rule in rules for area in rule.areas]
    situation = pipeline.archive.situations.of(Status.NORMAL).at(now)
    in_force = [_line(pipeline, caller, e, e.name) for e in warnings_in(situation, own, caller.language, now)]
    recent = [headline(pipeline, caller, event) for event in await _events(pipeline, MAIN_TYPES, _RECENT)]
    if felt := strongest_shaking(situation, own, caller.language, now):
        title = say(
            f"この24時間の最大震度{felt.name}", f"Strongest in the last 24 hours, intensity {felt.name}"
        )
        recent.append(_line(pipeline, caller, felt, title))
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
        say("■ 発表中の警報・注意報など", "■ Warnings and advisories in force"),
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


def _line(pipeline: Pipeline, caller: Caller, entry: Entry, title: str) -> str:
    time = caller.time(entry.reported_at, pipeline.clock())
    note = caller.say(f"（{time} 発表）", f" (as of {time})")
    if entry.silent:
        note += caller.say(
            "その後の情報を受信していません。気象庁のサイトで確認してください。",
            " Nothing has come since: check JMA's site.",
        )
    names = caller.say("：", ": ") + listing(caller, entry.places, _MOST_NAMED) if entry.places else ""
    return f"{entry.icon} {title}{names}{note}"
