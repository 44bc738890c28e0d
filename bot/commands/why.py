"""`why`: for recent events, why this channel was told or was not."""

from collections.abc import Sequence
from datetime import datetime

from bot.alerts.actions import Kind
from bot.alerts.filing import event_id_in, is_endless
from bot.alerts.planning import CARD_LIFE
from bot.alerts.reasons import Reason, code_of, describe
from bot.commands.caller import Answer, Caller
from bot.commands.latest import MAIN_TYPES
from bot.commands.remarks import none_yet
from bot.commands.stored import as_it_stands, headline, opens_card, replay, serves
from bot.intake import REHEARSAL
from bot.jma import Status, types
from bot.pipeline import Pipeline
from bot.render.wording.causes import cause_in
from bot.store import channels, command_queries
from bot.store.command_queries import Filed, Outcome
from bot.store.outbox import State

_EVENTS = 8
_MOST_REPLAYED = 40
# From the reason that explains the most, since it would have been told otherwise, to the least.
_RANKS = {"backlog": 3, "too_old": 3, "topic_off": 1, "never_told": 0, "stale": 0, "no_change": 0}
_USUAL_RANK = 2
_SAME_MATTER = {"too_weak": "no_shaking"}


async def why(pipeline: Pipeline, caller: Caller) -> Answer:
    run, subscriptions = pipeline.database.run, pipeline.roster[caller.channel].subscriptions
    topics = {topic for subscription in subscriptions for topic in subscription.topics}
    wanted = {*MAIN_TYPES, *(code for code in {*types.CURRENT, types.UNKNOWN} if serves(code, topics))}
    own = (await run(channels.rules, caller.channel)).get(caller.channel, [])
    changed_at = max((rule.changed_at for rule in own), default=None)
    answer = [] if subscriptions else [none_yet(caller)]
    keys = await run(
        command_queries.recent_events, wanted, [status.value for status in Status], REHEARSAL, _EVENTS
    )
    for key in keys:
        filed = _of_this_episode(await run(command_queries.filed_under, key, wanted))
        event = await as_it_stands(pipeline, key, filed)
        if not event.telegrams:
            continue
        outcomes = await run(command_queries.outcomes, caller.channel, [each.id for each in filed])
        verdict = (
            _told(pipeline, caller, outcomes)
            if outcomes
            else await _untold(pipeline, caller, filed, changed_at)
        )
        answer += [headline(pipeline, caller, event), f"　→ {verdict}"]
    if not keys:
        return [*answer, caller.say("まだ何も受信していません。", "Nothing has been received yet.")]
    return [
        *answer,
        caller.say(
            "出典：気象庁（yurebot が加工）", "Source: JMA, processed by yurebot · Unofficial translation"
        ),
    ]


def _of_this_episode(filed: list[Filed]) -> list[Filed]:
    """A volcano's EventID is its code for ever, so only its last day is one event to a reader."""
    if not filed or not is_endless(event_id_in(filed[0].event_key)):
        return filed
    newest = max(each.issued_at for each in filed)
    return [each for each in filed if newest - each.issued_at < CARD_LIFE]


def _most_telling(newest_first: Sequence[Reason]) -> list[Reason]:
    """An earthquake's shaking, tsunami and early warning each have their own reason to miss a channel."""
    ranks = {reason: _RANKS.get(code_of(reason), _USUAL_RANK) for reason in newest_first}
    top, by_matter = max(ranks.values()), dict[str, Reason]()
    for reason in (reason for reason, rank in ranks.items() if rank == top):
        by_matter.setdefault(_SAME_MATTER.get(code_of(reason), code_of(reason)), reason)
    return list(by_matter.values())[: None if top == _USUAL_RANK else 1]


def _told(pipeline: Pipeline, caller: Caller, outcomes: Sequence[Outcome]) -> str:
    say, first = caller.say, outcomes[0]
    lead = {
        State.PENDING: say("⏳ 送信待ち", "⏳ Waiting to be posted"),
        State.EXPIRED: say("⚠️ 投稿できないまま古くなりました", "⚠️ It grew too old before it could be posted"),
        State.FAILED: say("⚠️ 投稿を拒否されました", "⚠️ The post was refused"),
    }.get(first.state, say("✅ 通知しました", "✅ Told"))
    text = lead + say("：", ": ") + describe(first.reason, caller.language) + say("。", ".")
    later = [each for each in outcomes[1:] if each.kind is not Kind.CARD and each.state is not State.MERGED]
    if sent := sum(outcome.state is State.SENT for outcome in later):
        text += say(f"続報{sent}件。", f" Updates posted: {sent}.")
    if unsent := sum(outcome.state is not State.SENT for outcome in later):
        text += say(f"未送信の続報{unsent}件。", f" Updates not posted: {unsent}.")
    if later:
        last = describe(later[-1].reason, caller.language)
        text += say(f"最後の続報は「{last}」。", f" The last update: {last}.")
    pause = pipeline.dispatcher.pauses.channels.get(caller.channel)
    held = pause and any(outcome.state is State.PENDING for outcome in outcomes)
    cause = pause.cause if pause and held else next((o.note for o in outcomes if o.note), None)
    return text + caller.say("（{}）", " ({})").format(cause_in(caller.language, cause)) if cause else text


async def _untold(pipeline: Pipeline, caller: Caller, filed: list[Filed], changed_at: datetime | None) -> str:
    say, subscriptions = caller.say, pipeline.roster[caller.channel].subscriptions
    lead = say("通知なし：", "Not told: ")
    if not subscriptions:
        return lead + say("購読がありません。", "this channel has no subscription.")
    filed = filed[-_MOST_REPLAYED:]
    decided = await replay(pipeline, filed, subscriptions, pipeline.config.max_age)
    if match := next(((each, decision) for each, decision in decided if opens_card(decision)), None):
        reason = describe(match[1].reason, caller.language)
        if changed_at and changed_at > match[0].received_at:
            cause = say(
                "購読の登録・変更より前の情報です。", "it came before the subscription was added or changed."
            )
        else:
            cause = say("当時の設定では対象外でした。", "the settings at the time did not match it.")
        return (
            lead + cause + say(f"今の設定なら通知します（{reason}）。", f" It would be told now: {reason}.")
        )
    reasons = [decision.reason for _, decision in reversed(decided)]
    if not reasons:
        return lead + say("保存した電文を読み取れません。", "its stored telegrams can no longer be read.")
    causes = (describe(reason, caller.language) for reason in _most_telling(reasons))
    text = lead + say("。", "; ").join(causes) + say("。", ".")
    if changed_at and changed_at > filed[-1].received_at:
        text += say(
            "（この後に登録・変更した購読で判定）",
            " (Judged by a subscription that is newer than the event.)",
        )
    return text
