"""`status`: whether the bot is hearing from JMA, and whether this channel is hearing from the bot."""

from datetime import datetime

from bot.alerts.roster import platform_of
from bot.commands import remarks
from bot.commands.caller import Answer, Caller
from bot.health import Pulse
from bot.pipeline import Pipeline, wall_clock
from bot.redaction import redact
from bot.render.text import clip
from bot.render.wording.causes import cause_in

_LONGEST_CAUSE = 300


def status(pipeline: Pipeline, caller: Caller) -> Answer:
    say, platform = caller.say, platform_of(caller.channel)
    parts = {
        "feed": say("気象庁のフィード", "JMA's feed"),
        "dmdata": "DMDATA.JP",
        "p2pquake": say("P2P地震情報", "P2PQuake"),
        platform: say(f"{platform.title()} への投稿", f"Posting to {platform.title()}"),
        f"{platform} commands": say("コマンドの受付", "Commands"),
    }
    pulses = pipeline.health.pulses
    answer = [_part(pipeline, caller, title, pulses[name]) for name, title in parts.items() if name in pulses]
    if pause := pipeline.dispatcher.pauses.channels.get(caller.channel):
        since, test = caller.time(pause.since, pipeline.clock()), caller.example("test")
        answer.append(
            say(
                f"⚠️ このチャンネル：{since} から投稿できていません（{cause_in('ja', pause.cause)}）。"
                f"直したら {test} で再開できます。",
                f"⚠️ This channel has refused posts since {since}: {pause.cause}. Once mended, use {test}",
            )
        )
    if waiting := pipeline.dispatcher.waiting(caller.channel):
        answer.append(
            say(
                f"⏳ このチャンネルへの送信待ち：{waiting}件", f"⏳ Posts waiting for this channel: {waiting}"
            )
        )
    subscriptions = pipeline.roster[caller.channel].subscriptions
    if not subscriptions:
        answer.append(remarks.none_yet(caller))
    elif not pause:
        count = len(subscriptions)
        answer.append(say(f"✅ このチャンネル：購読{count}件", f"✅ This channel's subscriptions: {count}"))
    return answer + remarks.unsupplied(pipeline, caller, subscriptions)


def _part(pipeline: Pipeline, caller: Caller, title: str, pulse: Pulse) -> str:
    say, now = caller.say, pipeline.clock()
    shift = now - wall_clock()  # a pulse goes by the host's clock, which may be wrong
    last = ""
    if pulse.last_ok and pulse.name == "feed":
        ago = _ago(caller, pulse.last_ok + shift, now)
        last = say(f"（最終取得 {ago}）", f" (last read {ago})")
    if cause := pulse.trouble:
        cause = redact(cause, pipeline.config.secrets())
        began = pulse.trouble_since + shift if pulse.trouble_since else now
        since, cause = caller.time(began, now), clip(cause_in(caller.language, cause), _LONGEST_CAUSE)
        return say(
            f"⚠️ {title}：{since} から障害{last}　{cause}",
            f"⚠️ {title}: in trouble since {since}{last}: {cause}",
        )
    if pulse.last_ok:
        return say(f"✅ {title}：正常{last}", f"✅ {title}: working{last}")
    return say(f"⏳ {title}：接続中", f"⏳ {title}: connecting")


def _ago(caller: Caller, then: datetime, now: datetime) -> str:
    seconds = max(int((now - then).total_seconds()), 0)
    if seconds < 120:
        return caller.say(f"{seconds}秒前", f"{seconds} s ago")
    if seconds < 3600:
        return caller.say(f"{seconds // 60}分前", f"{seconds // 60} min ago")
    return caller.time(then, now)
