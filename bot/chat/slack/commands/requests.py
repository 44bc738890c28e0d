"""What comes over the socket: the slash command, a press, a menu's search, and a submitted form."""

import asyncio
import re
from collections.abc import Awaitable, Callable, Sequence
from contextlib import suppress
from xml.sax.saxutils import unescape  # only &lt; &gt; and &amp;, as Slack writes them

from bot.alerts.keys import SubscriptionError
from bot.alerts.keys.words import fold, narrow, nearest, shown
from bot.chat.slack.commands import checkin
from bot.chat.slack.commands.form import CALLBACK, all_volcanoes, form, offer_option, option, read_form
from bot.chat.slack.commands.member import Member
from bot.chat.slack.commands.ticket import Ticket, seal, unseal
from bot.chat.slack.commands.web import Failed, Web
from bot.chat.slack.payload import Json
from bot.commands import Answer, Commands, Refusal, answered
from bot.commands.guide import VERBS
from bot.commands.limits import check_length
from bot.commands.place_offers import menu_offers
from bot.commands.remarks import first_example
from bot.commands.words import read_words
from bot.languages import find_language

Acknowledge = Callable[[Json | None], Awaitable[None]]

_SPARE = 1.2  # seconds that may go on a look-up before an acknowledgement or a form, of Slack's three
_MOST_OPTIONS = 50
_OTHER_VERBS = {
    "subscribe": "add sub 購読 登録 追加",
    "list": "ls 一覧",
    "edit": "change 変更 編集",
    "unsubscribe": "remove delete unsub 解除 削除",
    "language": "lang 言語",
    "latest": "最新",
    "test": "テスト",
    "why": "なぜ 理由",
    "status": "状態",
    "checkin": "check-in checkins 安否確認 安否",
    "help": "? ヘルプ 使い方",
}
_VERBS = {word: verb for verb in VERBS for word in (verb, *_OTHER_VERBS[verb].split())}


class Requests:
    def __init__(self, commands: Commands, web: Web, managers: str | tuple[str, ...], secret: str) -> None:
        self._commands = commands
        self._web = web
        self._managers = managers
        self._secret = secret

    async def handle(self, kind: str, payload: Json, acknowledge: Acknowledge) -> None:
        if kind == "slash_commands":
            await acknowledge(None)
            payload = payload | {"text": unescape(payload.get("text", ""))}
            ticket = Ticket(
                payload["channel_id"],
                payload["user_id"],
                payload["response_url"],
                payload["command"],
                group_dm=payload.get("channel_name", "").startswith("mpdm-"),
            )
            member = self._member(ticket)
            work = self._command(member, ticket, payload)
            await self._reply(ticket, member, work, self._way_to_english(member, payload.get("text", "")))
        elif checkin.is_for_a_checkin(payload):
            await checkin.handle(self._commands.checkins, self._web, payload, acknowledge)
        elif (view := payload.get("view") or {}).get("callback_id") == CALLBACK:
            held = unseal(view.get("private_metadata", ""), self._secret, payload["user"]["id"])
            if payload["type"] == "view_submission":
                await self._submit(held, view, acknowledge)
            elif payload["type"] == "block_suggestion":
                found = held and await self._options(
                    self._member(held), payload["action_id"], payload["value"]
                )
                await acknowledge({"options": found or []})
            else:
                await acknowledge(None)
        else:
            await acknowledge(None)

    def _member(self, ticket: Ticket) -> Member:
        language = self._commands.pipeline.roster[f"slack:{ticket.channel}"].language
        return Member(self._web, self._managers, ticket, language)

    async def _reply(
        self, ticket: Ticket, member: Member, work: Awaitable[Answer], footnote: Sequence[str] = ()
    ) -> None:
        answer = [*await answered(member, work), *footnote]
        await self._web.reply(ticket.response_url, ticket.channel, ticket.user, answer)

    def _way_to_english(self, member: Member, text: str) -> Answer:
        """Slack does not say what language someone reads, but a place in Latin letters suggests it."""
        if member.language == "en" or self._commands.pipeline.roster.has_language(member.channel):
            return []
        if not (text.isascii() and re.match(r"(?i)\s*subscribe\s+(?!help\b)[a-z]", text)):
            return []
        return [f"For English: {member.example('language', language='en')}"]

    async def _command(self, member: Member, ticket: Ticket, payload: Json) -> Answer:
        check_length(member, payload.get("text", ""))
        word, *rest = narrow(payload.get("text", "")).split(maxsplit=1) or ["help"]
        verb, words, number = _VERBS.get(fold(word)), "".join(rest), ""
        if verb is None:
            raise Refusal(await asyncio.to_thread(_unknown, member, word, words))
        if _VERBS.get(fold(words)) == "help":
            verb = "help"
        if verb not in ("subscribe", "edit"):
            return await self._commands.run(member, verb, words)
        if verb == "edit" and (numbered := re.fullmatch(r"(?s)#?([0-9]+)(?:\s+(.*))?", words)):
            number, words = numbered[1], numbered[2] or ""
        if not words:
            return await self._open_form(member, ticket, payload["trigger_id"], verb, number)
        await member.check_manager()
        change = await asyncio.to_thread(read_words, words)
        if not change and verb == "subscribe":
            raise Refusal(
                member.say("地域を指定してください。例：", "Name an area, as in ") + first_example(member)
            )
        return await self._commands.run(member, verb, number, change)

    async def _open_form(
        self, member: Member, ticket: Ticket, trigger: str, verb: str, number: str
    ) -> Answer:
        with suppress(TimeoutError):  # it is checked again on submission
            await asyncio.wait_for(member.check_manager(), _SPARE)
            if verb == "subscribe":
                await member.check_destination()
        rule = await self._commands.rules.choose(member, verb, number) if verb == "edit" else None
        view = await form(
            member, rule, seal(ticket._replace(number=rule.number if rule else None), self._secret)
        )
        try:
            await self._web.ask(self._web.client.views_open(trigger_id=trigger, view=view))
        except Failed as failure:
            raise Refusal(
                member.say(
                    f"フォームを開けませんでした（{failure}）。言葉でも指定できます。例：",
                    f"The form did not open ({failure}). Words work too, as in ",
                )
                + first_example(member)
            ) from None
        return []

    async def _options(self, member: Member, key: str, typed: str) -> list[Json]:
        if key == "mention":
            mentions = {crowd: crowd for crowd in ("@here", "@channel", "@everyone")}
            with suppress(Failed, TimeoutError):
                groups = await asyncio.wait_for(self._web.groups(), _SPARE)
                mentions |= {f"@{handle}": f"role:{group}" for group, handle in groups.items()}
            return [option(*pair) for pair in mentions.items() if fold(typed) in fold(pair[0])][
                :_MOST_OPTIONS
            ]
        offers = await asyncio.to_thread(menu_offers, key, typed, _MOST_OPTIONS)
        options = [offer_option(offer, member.language) for offer in offers]
        return [all_volcanoes(member), *options] if key == "volcanoes" and not typed.strip() else options

    async def _submit(self, ticket: Ticket | None, view: Json, acknowledge: Acknowledge) -> None:
        if ticket is None:
            stale = "このフォームは無効です。開き直してください。 This form is not valid: open it again."
            return await acknowledge({"response_action": "errors", "errors": {"areas": stale}})
        member, change = self._member(ticket), read_form(view)
        try:
            await asyncio.wait_for(asyncio.to_thread(change.applied_to, None), _SPARE)
        except SubscriptionError as error:
            errors = {error.key: error.cause(member.language)}
            return await acknowledge({"response_action": "errors", "errors": errors})
        except TimeoutError:
            pass  # any fault comes as an answer instead
        await acknowledge(None)
        verb, number = ("edit", str(ticket.number)) if ticket.number else ("subscribe", "")
        return await self._reply(ticket, member, self._commands.run(member, verb, number, change))


def _guesses(member: Member, word: str, rest: str) -> list[str]:
    """Someone who gave no command may have begun with a language, or with what to subscribe to."""
    if language := find_language(word):
        return [member.example("language", language=language)]
    text = f"{word} {rest}".strip()
    with suppress(SubscriptionError):
        if shown(text) == text and read_words(text).values.keys() & {"areas", "volcanoes", "min_intensity"}:
            return [member.example("subscribe", areas=text)]
    near = dict.fromkeys(member.example(_VERBS[each]) for each in nearest(word[:40], _VERBS))
    return [*near] or [first_example(member), member.example("help")]


def _unknown(member: Member, word: str, rest: str) -> str:
    guesses = member.say("、", " or ").join(_guesses(member, word, rest))
    return member.say(
        f"「{shown(word)}」というコマンドはありません。こちらをお試しください：{guesses}",
        f'There is no command "{shown(word)}". Try {guesses}',
    )
