"""`subscribe`, `edit`, `unsubscribe`, `list` and `language`."""

import asyncio
import logging
from collections.abc import Mapping, Sequence
from weakref import WeakValueDictionary

from bot.alerts.dead_ends import can_fire
from bot.alerts.keys import JSON, read_subscription
from bot.alerts.keys.words import ALL, fold, shown
from bot.alerts.subscription import Subscription
from bot.commands import remarks
from bot.commands.caller import Answer, Caller, Refusal
from bot.commands.change import Change
from bot.commands.frequency import how_often
from bot.commands.limits import check_room, check_rule
from bot.commands.sentence import describe, restate
from bot.languages import TABLE, Language, find_language, named
from bot.pipeline import Pipeline
from bot.render.wording.catalogue import say, term
from bot.store import channels
from bot.store.channels import Rule
from bot.store.errors import StoreError

log = logging.getLogger(__name__)

_PLACES_IN_A_LIST = 10


class Rules:
    def __init__(self, pipeline: Pipeline) -> None:
        self._pipeline = pipeline
        self._locks: WeakValueDictionary[str, asyncio.Lock] = WeakValueDictionary()
        self._counting = asyncio.Lock()

    async def own(self, channel: str) -> list[Rule]:
        return (await self._pipeline.database.run(channels.rules, channel)).get(channel, [])

    async def subscribe(self, caller: Caller, change: Change) -> Answer:
        await caller.check_manager()
        values = await asyncio.to_thread(change.applied_to, None)
        if change.loose_mention and values.keys().isdisjoint({"areas", "volcanoes"}):
            example = caller.example("subscribe", areas=caller.say("全国", "all"), mention="@here")
            raise Refusal(
                caller.say(
                    f"メンションは場所の名前ではありません。地域も指定してください。例：{example}",
                    f"A mention is not a place. Name an area too, as in {example}",
                )
            )
        subscription = read_subscription(values)
        await check_rule(caller, subscription)
        await caller.check_destination()
        async with self._lock(caller.channel):
            own = await self.own(caller.channel)
            if number := next((rule.number for rule in own if _same(rule.subscription, subscription)), None):
                lead = caller.say(
                    f"同じ内容の購読 {number} がすでにあります。", f"Subscription {number} already says so."
                )
            else:
                check_room(caller, len(own))
                number = await self._pipeline.database.run(
                    channels.add_rule, caller.channel, values, caller.user, self._pipeline.clock()
                )
                await self._take_effect(caller, f"added subscription {number}")
                lead = caller.say(f"✅ 購読 {number} を登録しました。", f"✅ Subscription {number} is added.")
        others = [rule for rule in own if rule.number != number]
        notes = remarks.on_new_rule(caller, number, change, subscription, others)
        return await self._restate(caller, lead, number, values, notes)

    async def edit(self, caller: Caller, which: str, change: Change) -> Answer:
        await caller.check_manager()
        async with self._lock(caller.channel):
            rule = await self.choose(caller, "edit", which)
            if not change:
                example = caller.example("edit", number=rule.number, min_intensity=4)
                hint = caller.say(
                    f"変更する項目を指定してください。例：{example}", f"Say what to change, as in {example}"
                )
                return [await _line(caller, rule, None), hint]
            values = await asyncio.to_thread(change.applied_to, rule.values)
            await check_rule(caller, read_subscription(values))
            await self._pipeline.database.run(
                channels.put_rule, caller.channel, rule.number, values, caller.user, self._pipeline.clock()
            )
            await self._take_effect(caller, f"changed subscription {rule.number}")
        lead = caller.say(
            f"✅ 購読 {rule.number} を変更しました。", f"✅ Subscription {rule.number} is changed."
        )
        notes = remarks.on_edit(caller, rule.number, rule.subscription, read_subscription(values))
        return await self._restate(caller, lead, rule.number, values, notes)

    async def unsubscribe(self, caller: Caller, which: str) -> Answer:
        await caller.check_manager()
        async with self._lock(caller.channel):
            everything = fold(which) in ALL - {"全国"} and await self.own(caller.channel)
            gone = everything or [await self.choose(caller, "unsubscribe", which)]
            numbers = [rule.number for rule in gone]
            await self._pipeline.database.run(channels.remove_rules, caller.channel, numbers)
            await self._take_effect(caller, f"removed subscriptions {numbers}")
        left = len(self._pipeline.roster[caller.channel].subscriptions)
        if left:
            rest = caller.say(f"残りの購読は{left}件です。", f"Subscriptions left in this channel: {left}.")
        else:
            rest = caller.say("このチャンネルへの通知はなくなりました。", "This channel gets no more alerts.")
        return [caller.say("✅ 次の購読を解除しました。", "✅ Removed:"), *await _lines(caller, gone), rest]

    async def show(self, caller: Caller) -> Answer:
        own = await self.own(caller.channel)
        fixed = self._pipeline.roster.configured(caller.channel).subscriptions
        if not (own or fixed):
            return [remarks.none_yet(caller)]
        mark = caller.say("［運用者の設定ファイル］", "[The operator's, from the config file] ")
        answer = [
            caller.say("このチャンネルの購読", "This channel's subscriptions"),
            *await _lines(caller, own),
        ]
        answer += [mark + await describe(caller, each, _PLACES_IN_A_LIST) for each in fixed]
        answer += remarks.unsupplied(
            self._pipeline, caller, self._pipeline.roster[caller.channel].subscriptions
        )
        return answer + ([remarks.how_to_change(caller, own[0].number)] if own else [])

    async def language(self, caller: Caller, word: str) -> Answer:
        japanese, english = (caller.example("language", language=code) for code in ("ja", "en"))
        others = " / ".join(f"{row.name}: {code}" for code, row in TABLE.items() if code not in ("ja", "en"))
        usage = f"日本語：{japanese}　English: {english}\n{others}"
        if not word:
            name = _language_name(self._pipeline.roster[caller.channel].language, caller)
            return [
                caller.say(f"このチャンネルの言語は{name}です。", f"This channel's language is {name}."),
                *usage.split("\n"),
            ]
        await caller.check_manager()
        if not (language := find_language(word)):
            wrong = caller.say(f"「{shown(word)}」は選べません。", f'"{shown(word)}" is not on offer.')
            raise Refusal(f"{wrong}\n{usage}")
        async with self._lock(caller.channel):
            await self._pipeline.database.run(channels.choose_language, caller.channel, language)
            self._pipeline.roster.update(languages={caller.channel: language})
        caller.language = language
        name = _language_name(language, caller)
        answer = [
            caller.say(
                f"✅ このチャンネルの言語を{name}にしました。", f"✅ This channel's language is now {name}."
            )
        ]
        if language != caller.language:
            answer.append(
                say(language, term("Alerts here will be in this language, in an unofficial translation."))
            )
            answer.append(
                caller.say(
                    "コマンドへの応答は、ふつうの日本語のままです。", "Commands are answered in English."
                )
            )
        return answer

    async def choose(self, caller: Caller, verb: str, which: str) -> Rule:
        """One of this channel's own rules, by its number or its places. The only one needs neither."""
        own = await self.own(caller.channel)
        word = fold(which).lstrip("#")
        found = await asyncio.to_thread(_named, own, word) if word else own
        if len(found) == 1:
            return found[0]
        if not own and not self._pipeline.roster.configured(caller.channel).subscriptions:
            raise Refusal(remarks.none_yet(caller))
        if not own:
            raise Refusal(
                caller.say(
                    "このチャンネルの購読は運用者の設定ファイルにあるものだけで、ここからは変更できません。",
                    "This channel has only the operator's subscriptions, which change in the config file.",
                )
            )
        example = caller.example(verb, number=(found or own)[0].number)
        lead = caller.say(
            f"番号で選んでください。例：{example}", f"Choose one by its number, as in {example}"
        )
        if not found:
            word = shown(which)
            lead = (
                caller.say(
                    f"このチャンネルに購読「{word}」はありません。",
                    f'This channel has no subscription "{word}". ',
                )
                + lead
            )
        raise Refusal("\n".join([lead, *await _lines(caller, found or own)]))

    def _lock(self, channel: str) -> asyncio.Lock:
        return self._locks.setdefault(channel, asyncio.Lock())

    async def _take_effect(self, caller: Caller, what: str) -> None:
        own = await self.own(caller.channel)
        self._pipeline.roster.update(channels.usable({caller.channel: own}))
        self._pipeline.dispatcher.retry_now(caller.channel)
        log.info("%s: %s %s", caller.channel, caller.user, what)

    async def _restate(
        self, caller: Caller, lead: str, number: int, values: Mapping[str, JSON], notes: Answer
    ) -> Answer:
        subscription = read_subscription(values)
        answer = [lead, await describe(caller, subscription), *await caller.settle_in(), *notes]
        self._pipeline.dispatcher.retry_now(caller.channel)  # the bot may just have joined
        try:
            async with self._counting:
                answer.append(await how_often(self._pipeline, caller, subscription))
        except StoreError as error:  # the change stands all the same
            log.warning("the stored telegrams could not be counted: %s", error)
        return answer + remarks.on_rule(self._pipeline, caller, number, values, subscription)


def _named(own: Sequence[Rule], word: str) -> list[Rule]:
    if word.isdecimal():
        return [rule for rule in own if str(rule.number) == word]
    for key in ("areas", "volcanoes"):
        try:
            places = _places(read_subscription({key: word}), key)
        except ValueError:
            continue
        # The whole list must match: 石川県 alone does not remove a rule that also has 富山県.
        return [rule for rule in own if rule.subscription and _places(rule.subscription, key) == places]
    return []


def _places(rule: Subscription, key: str) -> object:
    places = getattr(rule, key)
    return places if places == "all" else set(places)


def _same(old: Subscription | None, new: Subscription) -> bool:
    """They may differ in what has no effect, as a pasted restatement can."""
    return old is not None and (old == new or (can_fire(new) and restate(old, "en") == restate(new, "en")))


async def _lines(caller: Caller, rules: Sequence[Rule]) -> Answer:
    return [await _line(caller, rule, _PLACES_IN_A_LIST) for rule in rules]


async def _line(caller: Caller, rule: Rule, most_places: int | None) -> str:
    if rule.subscription:
        return f"[{rule.number}] {await describe(caller, rule.subscription, most_places)}"
    return f"[{rule.number}] " + caller.say(
        "⚠️ 登録した場所が気象庁の表からなくなったため、何も届きません。場所を指定し直してください。",
        "⚠️ Its places have left JMA's tables, so nothing matches. Give it new ones.",
    )


def _language_name(language: Language, caller: Caller) -> str:
    row = TABLE[language]
    return (
        caller.say(row.japanese, row.english)
        if language in ("ja", "en")
        else named(language, caller.language)
    )
