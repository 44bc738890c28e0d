"""What is worth adding to an answer about subscriptions."""

from collections.abc import Collection, Iterable, Mapping, Sequence

from bot.alerts.dead_ends import dead_ends, out_of_reach
from bot.alerts.keys import JSON
from bot.alerts.keys.selection import Selection
from bot.alerts.subscription import DEFAULT_TOPICS, Subscription, Topic
from bot.commands.caller import Answer, Caller
from bot.commands.change import Change
from bot.commands.choices import TOPICS
from bot.commands.sentence import names
from bot.config import supply
from bot.languages import spoken
from bot.pipeline import Pipeline
from bot.places.subtraction import lies_in, overlaps
from bot.store.channels import Rule

_PLACES_NAMED = 5


def first_example(caller: Caller) -> str:
    return caller.example("subscribe", areas=caller.say("石川県", "Ishikawa"), min_intensity=4)


def none_yet(caller: Caller) -> str:
    return caller.say(
        f"このチャンネルにはまだ購読がありません。登録の例：{first_example(caller)}",
        f"This channel has no subscriptions yet. To add one: {first_example(caller)}",
    )


def how_to_change(caller: Caller, number: int) -> str:
    edit = caller.example("edit", number=number, min_intensity="5-")
    remove = caller.example("unsubscribe", number=number)
    return caller.say(f"変更の例：{edit}　解除：{remove}", f"To change: {edit} · To remove: {remove}")


def unsupplied(pipeline: Pipeline, caller: Caller, subscriptions: Iterable[Subscription]) -> Answer:
    wanted = {topic for subscription in subscriptions for topic in subscription.topics}
    missing = [
        TOPICS[t].of(caller.language) for t in Topic if t in wanted & supply.unsupplied(pipeline.config)
    ]
    if not missing:
        return []
    return [
        caller.say(
            f"ℹ️ {'と'.join(missing)}は届きません。このボットには受信元がありません（運用者が追加できます）。",
            f"ℹ️ This bot has no source for {' or '.join(missing)}, so none will come "
            "until its operator adds one.",
        )
    ]


def on_new_rule(
    caller: Caller, number: int, change: Change, rule: Subscription, others: Sequence[Rule]
) -> Answer:
    """Where a subscription brings more than its author may have meant."""
    say, answer = caller.say, []
    if not change:
        example = caller.example("edit", number=number, areas=say("石川県", "Ishikawa"))
        answer.append(say(f"ℹ️ 地域を絞るには：{example}", f"ℹ️ To narrow it to an area: {example}"))
    if change.more_topics & DEFAULT_TOPICS and rule.topics != change.more_topics:
        answer.append(_only(caller, number, change.more_topics))
    if same := next((each for each in others if _overlaps(each.subscription, rule)), None):
        example = caller.example("unsubscribe", number=same.number)
        answer.append(
            say(
                f"ℹ️ 同じ地域を含む購読 {same.number} も有効のままです。不要なら：{example}",
                f"ℹ️ Subscription {same.number} also covers this area, and stays. To remove it: {example}",
            )
        )
    return answer


def on_edit(caller: Caller, number: int, old: Subscription | None, new: Subscription) -> Answer:
    """Naming an area replaces the list, where its author may have meant to add to it."""
    kept = [*new.areas, *Selection.of(new.areas).excluded]
    if not (old and new.areas and (dropped := [area for area in old.areas if not lies_in(area, kept)])):
        return []
    gone, example = names(caller, dropped, _PLACES_NAMED), caller.example("edit", number=number)
    return [
        caller.say(
            f"ℹ️ 地域を置き換えたため、{gone}は外れました。残すには {example} に全部並べてください。",
            f"ℹ️ The areas were replaced, which took out {gone}. To keep any, list them all in {example}",
        )
    ]


def on_rule(
    pipeline: Pipeline, caller: Caller, number: int, values: Mapping[str, JSON], rule: Subscription
) -> Answer:
    say, answer = caller.say, unsupplied(pipeline, caller, [rule])
    slips = dead_ends(rule, caller.language)
    answer += [f"⚠️ {slip}" for slip in slips]
    answer += [f"ℹ️ {limit}" for limit in out_of_reach(rule, caller.language) if limit not in slips]
    if rule.min_magnitude is not None and values.keys().isdisjoint({"areas", "min_intensity"}):
        example = caller.example("edit", number=number, min_intensity="off", min_lgint="off")
        answer.append(
            say(f"ℹ️ 地震を規模だけで選ぶには：{example}", f"ℹ️ To choose earthquakes by size alone: {example}")
        )
    if spoken(pipeline.roster[caller.channel].language) != caller.language:
        example = caller.example("language", language=caller.language)
        answer.append(
            say(
                f"ℹ️ 通知は英語で届きます。日本語にするには：{example}",
                f"ℹ️ Alerts here are in Japanese. For English: {example}",
            )
        )
    test = caller.example("test")
    return [*answer, say(f"試しに投稿するには：{test}", f"To see a test alert: {test}")]


def _only(caller: Caller, number: int, topics: Collection[Topic]) -> str:
    chosen = [topic for topic in Topic if topic in topics]
    example = caller.example("edit", number=number, topics=",".join(chosen))
    words = caller.say("と", " and ").join(TOPICS[topic].of(caller.language) for topic in chosen)
    return caller.say(f"ℹ️ {words}だけにするには：{example}", f"ℹ️ For {words} alone: {example}")


def _overlaps(old: Subscription | None, new: Subscription) -> bool:
    if not (old and Topic.EARTHQUAKE in old.topics & new.topics):
        return False
    return not old.areas or any(overlaps(area, old.areas) for area in new.areas)
