"""The commands behind one door. Whatever goes wrong, the caller gets an answer."""

import asyncio
import logging
from collections.abc import Awaitable

from bot.alerts.keys import SubscriptionError
from bot.alerts.keys.words import shown
from bot.checkin.service import Checkins
from bot.commands.caller import Answer, Caller, Refusal
from bot.commands.change import Change
from bot.commands.checkin import CheckinCommand
from bot.commands.choices import THRESHOLDS, TITLES
from bot.commands.guide import guide
from bot.commands.latest import latest
from bot.commands.limits import check_length
from bot.commands.rehearsal import Rehearsals
from bot.commands.rules import Rules
from bot.commands.status import status
from bot.commands.why import why
from bot.pipeline import Pipeline
from bot.store.errors import StoreError

log = logging.getLogger(__name__)


class Commands:
    def __init__(self, pipeline: Pipeline, checkins: Checkins | None = None) -> None:
        self.pipeline = pipeline
        self.checkins = checkins or Checkins(pipeline, {})
        self._checkin = CheckinCommand(pipeline, self.checkins)
        self.rules = Rules(pipeline)
        self._rehearsals = Rehearsals(pipeline)
        self._looking_back = asyncio.Semaphore(2)  # anyone may ask, and alerts need the processor more

    async def run(
        self, caller: Caller, verb: str, argument: str = "", change: Change | None = None
    ) -> Answer:
        """`argument` is a subscription's number, a language or an action. Raises; see `answered`."""
        change = change or Change({})
        check_length(caller, argument + "".join(v for v in change.values.values() if isinstance(v, str)))
        match verb:
            case "subscribe":
                return await self.rules.subscribe(caller, change)
            case "edit":
                return await self.rules.edit(caller, argument, change)
            case "unsubscribe":
                return await self.rules.unsubscribe(caller, argument)
            case "list":
                return await self.rules.show(caller)
            case "language":
                return await self.rules.language(caller, argument)
            case "test":
                return await self._rehearsals.run(caller)
            case "checkin":
                return await self._checkin.run(caller, argument)
            case "status":
                return status(self.pipeline, caller)
            case "latest" | "why":
                async with self._looking_back:
                    return await (latest if verb == "latest" else why)(self.pipeline, caller)
        return guide(caller)


async def answered(caller: Caller, work: Awaitable[Answer]) -> Answer:
    try:
        return await work
    except Refusal as refusal:
        return f"⚠️ {refusal}".split("\n")
    except SubscriptionError as error:
        return [f"⚠️ {await explain(caller, error)}", _unchanged(caller)]
    except StoreError as error:
        log.warning("%s: a command failed: %s", caller.channel, error)
        cause = caller.say("データベースに接続できません。", "The database is not answering.")
    except Exception:
        log.exception("%s: a command failed because of a fault in yurebot", caller.channel)
        cause = caller.say("ボットの内部でエラーが起きました。", "Something went wrong inside the bot.")
    check = caller.example("list")
    return [
        f"⚠️ {cause}"
        + caller.say(f"少し待ってから {check} で確認してください。", f" In a moment, check with {check}")
    ]


async def explain(caller: Caller, error: SubscriptionError) -> str:
    title = TITLES[error.key].of(caller.language) if error.key in TITLES else shown(error.key)
    text = title + caller.say("：", ": ") + error.cause(caller.language)
    if error.problem == "bare_number" and len(str(error.value)) == 1:
        number = error.value
        return caller.say(
            f"「{number}」だけでは分かりません。震度なら 震度{number}、場所なら名前で指定してください。",
            f'"{number}" alone is unclear. Write intensity={number} for an intensity, or a place\'s name.',
        )
    word = shown(error.value)
    if error.problem == "mention_name":
        return caller.say(
            f"メンション：「{word}」が誰か分かりません。@ を入力し、表示される候補から選んでください。",
            f'Mention: "{word}" is not known. Type @ and pick from the names that are offered.',
        )
    if error.problem == "not_one" and error.key in THRESHOLDS:
        return text + caller.say(
            "地域ごとに変えるには、購読を分けてください。",
            " For another value in another area, add a second subscription.",
        )
    if error.problem == "unknown_key" and not error.suggestions:
        keys = caller.say("、", ", ").join(TITLES)
        return text + caller.say(f"使える項目：{keys}", f" The keys are {keys}.")
    if error.problem == "volcano":
        example = caller.example("subscribe", volcanoes=word)
        return caller.say(
            f"「{word}」は地域ではなく火山です。例：{example}",
            f'"{word}" is a volcano, not an area. Try {example}',
        )
    return text


def _unchanged(caller: Caller) -> str:
    return caller.say(
        f"購読は変更していません。使い方：{caller.example('help')}",
        f"Nothing was changed. For examples: {caller.example('help')}",
    )
