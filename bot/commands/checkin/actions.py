"""Reads what was asked, and opens, closes or reminds."""

import asyncio
import re
import secrets
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

from cachetools import TTLCache

from bot.alerts.checkin import Checkin, Origin
from bot.alerts.keys.words import fold, shown
from bot.alerts.roster import platform_of
from bot.checkin import wording
from bot.checkin.people import Unlisted
from bot.checkin.service import Checkins
from bot.commands.caller import Answer, Caller, Refusal
from bot.commands.checkin.overview import answers_to, overview, silent, why_unlisted
from bot.commands.choices import Words
from bot.delivery.platform import CardGone, DeliveryError, Letter, ThreadUnusable
from bot.pipeline import Pipeline
from bot.store import checkins as stored

ACTIONS = {
    "show": Words("回答と未回答の人を見る", "show the answers, and who has not answered"),
    "remind": Words("未回答の人に回答を促す", "remind those who have not answered"),
    "close": Words("安否確認を締め切る", "close the check-in"),
    "open": Words("安否確認を今すぐ始める", "open a check-in now"),
    "drill": Words("訓練の安否確認を始める", "open a check-in that is marked as a drill"),
}
_OTHER_WORDS = {
    "show": "status list 状況 一覧 表示",
    "remind": "reminder 催促 リマインド",
    "close": "end stop 終了 締切 締め切り",
    "open": "start 開始",
    "drill": "test 訓練 テスト",
}
_ACTIONS = {fold(word): action for action in ACTIONS for word in (action, *_OTHER_WORDS[action].split())}

_PATIENCE = 20.0  # seconds, for a message to get its turn and go out
_REST = 300  # seconds between reminders
_IN_A_MESSAGE, _MOST_NAMED = 50, 200


class CheckinCommand:
    def __init__(self, pipeline: Pipeline, checkins: Checkins) -> None:
        self._pipeline, self._checkins = pipeline, checkins
        self._reminded: TTLCache[str, bool] = TTLCache(10_000, _REST)

    async def run(self, caller: Caller, argument: str) -> Answer:
        await caller.check_manager()
        words = argument.split()
        page = int(words.pop()) if words and re.fullmatch("[0-9]{1,4}", words[-1]) else 0
        word = " ".join(words)
        action = _ACTIONS.get(fold(word)) if word else "show"
        if action is None or (page and action != "show"):
            lead = caller.say(f"「{shown(argument)}」はできません。", f'"{shown(argument)}" is not known.')
            raise Refusal("\n".join([lead, *_usage(caller, *ACTIONS)]))
        if action in ("open", "drill"):
            return await self._open(caller, Origin.DRILL if action == "drill" else Origin.MANAGER)
        if action == "close":
            if not await self._checkins.close(caller.channel):
                raise _none_open(caller)
            return [
                caller.say("✅ 安否確認を締め切りました。", "✅ The check-in is closed."),
                *_usage(caller, "show"),
            ]
        every, now = (
            await self._pipeline.database.run(stored.in_channel, caller.channel),
            self._pipeline.clock(),
        )
        still_open = [each for each in every if not each.ending_at(now)]
        if action == "remind":
            if not still_open:
                raise _none_open(caller)
            return await self._remind(caller, still_open[-1], every)
        if not every:
            none = caller.say("このチャンネルに安否確認はありません。", "This channel has had no check-in.")
            automatic = caller.say("震度5弱以上で自動的に始める", "open one by itself from intensity 5 Lower")
            setting = f"{caller.example('edit', checkin_from='5-')} … {automatic}"
            return [none, *_usage(caller, "open", "drill"), setting]
        checkin = (still_open or every)[-1]
        answers = await answers_to(self._pipeline, checkin, every)
        lines = await overview(self._checkins, caller, checkin, answers, page, now)
        return [*lines, "", *(_usage(caller, "remind", "close") if still_open else _usage(caller, "open"))]

    async def _open(self, caller: Caller, origin: Origin) -> Answer:
        await caller.check_destination()
        obstacles = await caller.settle_in()
        if not (notice := await self._checkins.open(caller.channel, origin)):
            already = caller.say("受付中の安否確認があります。", "A check-in is already open here.")
            raise Refusal("\n".join([already, *_usage(caller, "show", "close")]))
        with suppress(TimeoutError):
            await asyncio.wait_for(notice.attempted.wait(), _PATIENCE)
        if notice.progress.receipt:
            lead = (
                caller.say("✅ 訓練の安否確認を始めました。", "✅ The drill's check-in is open.")
                if origin is Origin.DRILL
                else caller.say("✅ 安否確認を始めました。", "✅ The check-in is open.")
            )
        else:
            lead = caller.say(
                "⏳ 安否確認を始めましたが、まだ投稿できていません。できるまで試し続けます。",
                "⏳ The check-in is open, but not posted yet. The bot keeps trying.",
            ) + (f" ({notice.trouble})" if notice.trouble else "")
            return [lead, *obstacles, *_usage(caller, "close")]
        return [lead, *_usage(caller, "show", "remind", "close")]

    async def _remind(self, caller: Caller, checkin: Checkin, every: Sequence[Checkin]) -> Answer:
        if (key := f"{caller.channel} {checkin.reference}") in self._reminded:
            raise Refusal(
                caller.say(
                    "今しがた催促したばかりです。5分ほど待ってください。",
                    "A reminder has just gone out. Wait 5 minutes.",
                )
            )
        self._reminded[key] = True  # now, since two managers may ask at once
        try:
            mentions, report = await self._whom_to_remind(caller, checkin, every)
            async with asyncio.timeout(_PATIENCE):
                for mention in mentions:
                    await self._post_reminder(checkin, mention)
        except BaseException as error:
            self._reminded.pop(key, None)
            if not isinstance(error, DeliveryError | TimeoutError):
                raise
            cause = str(error) or caller.say("警報などの配信を優先しています", "alerts go first")
            raise Refusal(
                caller.say(
                    f"催促を送りきれませんでした（{cause}）。もう一度お試しください。",
                    f"The reminder did not all go out ({cause}). Try again.",
                )
            ) from None
        return report

    async def _whom_to_remind(
        self, caller: Caller, checkin: Checkin, every: Sequence[Checkin]
    ) -> tuple[list[tuple[str, ...]], Answer]:
        """The mentions of each message, and what to tell the manager once they are out."""
        notes: Answer = []
        try:
            answers = await answers_to(self._pipeline, checkin, every)
            people = await silent(self._checkins, checkin, answers.current)
            users = [f"user:{user}" for user in (*(each.id for each in people.known), *people.unchecked)]
            if not users:
                raise Refusal(caller.say("全員が回答済みです。", "Everyone has answered."))
        except Unlisted as unlisted:
            users, notes = [], [why_unlisted(caller, unlisted)]
        if checkin.origin is Origin.DRILL:
            return [()], [
                caller.say(
                    "✅ 催促しました。訓練ではメンションしません。",
                    "✅ The reminder is posted. A drill pings nobody.",
                )
            ]
        if 0 < len(users) <= _MOST_NAMED:
            batches = [tuple(users[at : at + _IN_A_MESSAGE]) for at in range(0, len(users), _IN_A_MESSAGE)]
            count = len(users)
            return batches, [
                caller.say(
                    f"✅ 未回答の{count}人に催促しました。",
                    f"✅ Reminded those who have not answered: {count}.",
                )
            ]
        try:
            await caller.check_mention("@channel")
        except Refusal as refusal:
            quiet = caller.say(
                "✅ メンションなしで催促しました。", "✅ The reminder is posted, with no ping. "
            )
            return [()], [f"{quiet}{refusal}", *notes]
        return [("@channel",)], [
            caller.say("✅ チャンネル全体に催促しました。", "✅ Reminded the whole channel."),
            *notes,
        ]

    async def _post_reminder(self, checkin: Checkin, mention: tuple[str, ...]) -> None:
        channel, notice = checkin.channel, self._checkins.notice_of(checkin)
        publisher, language = (
            self._checkins.publishers[platform_of(channel)],
            self._pipeline.roster[channel].language,
        )
        message = wording.reminder(checkin, language, self._checkins.tsunami_in(channel))
        letter = Letter(channel.partition(":")[2], secrets.token_hex(12), message, mention)
        if notice and notice.progress.receipt:
            with suppress(CardGone, ThreadUnusable):
                await publisher.post(channel, replace(letter, card=notice.progress.receipt, announce=True))
                return
        await publisher.post(channel, replace(letter, buttons=wording.buttons(checkin, language)))


def _usage(caller: Caller, *actions: str) -> Answer:
    examples = (caller.example("checkin", **({} if each == "show" else {"action": each})) for each in actions)
    return [
        f"{text} … {ACTIONS[each].of(caller.language)}" for text, each in zip(examples, actions, strict=True)
    ]


def _none_open(caller: Caller) -> Refusal:
    none = caller.say("受付中の安否確認はありません。", "No check-in is open here.")
    return Refusal("\n".join([none, *_usage(caller, "open")]))
