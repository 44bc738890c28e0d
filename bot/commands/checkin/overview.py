"""A check-in's answers as a manager reads them: who needs help first, then who has not answered."""

from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime

from bot.alerts.checkin import Checkin, Choice, Ending, Origin, Response
from bot.alerts.roster import platform_of
from bot.checkin.overlap import Standing, overlapping, standing
from bot.checkin.people import ListsPeople, People, Unlisted
from bot.checkin.service import Checkins
from bot.checkin.wording import as_name
from bot.commands.caller import Answer, Caller
from bot.commands.choices import Words
from bot.pipeline import Pipeline
from bot.render.text import units
from bot.store import checkins as stored

_PAGE, _LINE = 10_000, 300  # what one answer can hold on either platform
_TITLES = {
    Choice.NEEDS_HELP: Words("🆘 助けが必要", "🆘 Need help"),
    Choice.AFFECTED: Words("■ 被害あり（助けは不要）", "■ Affected, but no help needed"),
    Choice.SAFE: Words("■ 無事", "■ Safe"),
}
_STATES = {
    None: Words("受付中", "open"),
    Ending.CLOSED: Words("締め切り済み", "closed"),
    Ending.EXPIRED: Words("24時間で終了", "closed after 24 hours"),
    Ending.CANCELLED: Words("地震情報の取消により終了", "closed, as JMA cancelled the earthquake"),
    Ending.INTERRUPTED: Words("本番の安否確認により終了", "ended by a real check-in"),
}
_UNLISTED = {
    "scope": Words(
        "Slack アプリにスコープ {} がありません。運用者に、追加と再インストールを依頼してください。",
        "the Slack app lacks the scope {}. Ask the bot's operator to add it and reinstall the app.",
    ),
    "intent": Words(
        "運用者が Discord の Developer Portal で Server Members Intent を有効にすると表示できます。",
        "that needs the Server Members Intent, which the bot's operator can turn on in the Developer Portal.",
    ),
    "kind": Words("この種類のチャンネルでは調べられません。", "this kind of channel has no list of members."),
    "size": Words("メンバーが多すぎます。", "there are too many members."),
    "failure": Words("メンバーを取得できませんでした（{}）。", "the members could not be fetched ({})."),
}


async def answers_to(pipeline: Pipeline, checkin: Checkin, every: Sequence[Checkin]) -> Standing:
    """With those given on the check-ins among `every` that overlapped it."""
    run = overlapping(checkin, every)
    return standing(checkin, {each: await pipeline.database.run(stored.responses, each.id) for each in run})


async def overview(
    checkins: Checkins, caller: Caller, checkin: Checkin, answers: Standing, page: int, now: datetime
) -> Answer:
    responses, still = answers
    lines = [*_group(caller, Choice.NEEDS_HELP, responses, now)]
    if still:
        lines.append(
            caller.say("🆘 前の安否確認で助けが必要と答えたまま", "🆘 Needed help in an earlier check-in")
        )
        lines += (_entry(caller, response, now) for response in still)
    lines += _group(caller, Choice.AFFECTED, responses, now)
    try:
        lines += _silent_lines(caller, await silent(checkins, checkin, responses))
    except Unlisted as unlisted:
        lines.append(why_unlisted(caller, unlisted))
    lines += _group(caller, Choice.SAFE, responses, now)

    pages = list(_packed(lines, _PAGE))
    page = min(max(page, 1), len(pages))
    more = [caller.say("続き：", "More: ") + caller.example("checkin", page=page + 1)] * (page < len(pages))
    place = f" [{page}/{len(pages)}]" * (len(pages) > 1)
    return [_heading(caller, checkin, now) + place, *pages[page - 1], *more]


async def silent(checkins: Checkins, checkin: Checkin, responses: Sequence[Response]) -> People:
    """Those who have not answered. Raises Unlisted."""
    platform = checkins.publishers[platform_of(checkin.channel)].platform
    if not isinstance(platform, ListsPeople):
        raise Unlisted("kind")
    people = await platform.people(checkin.channel.partition(":")[2])
    answered = {response.person.id for response in responses}
    return people._replace(
        known=[person for person in people.known if person.id not in answered],
        unchecked=[user for user in people.unchecked if user not in answered],
    )


def why_unlisted(caller: Caller, unlisted: Unlisted) -> str:
    cause = _UNLISTED[unlisted.why].of(caller.language).format(unlisted.detail)
    return caller.say("⚠️ 未回答の人は分かりません。", "⚠️ Who has not answered is unknown: ") + cause


def _heading(caller: Caller, checkin: Checkin, now: datetime) -> str:
    mark = caller.say("【訓練】", "DRILL | ") if checkin.origin is Origin.DRILL else ""
    time, state = caller.time(checkin.opened_at, now), _STATES[checkin.ending_at(now)].of(caller.language)
    return mark + caller.say(f"{time} の安否確認（{state}）", f"The check-in of {time} ({state})")


def _counted(caller: Caller, title: str, count: int) -> str:
    return caller.say(f"{title}：{count}人", f"{title}: {count}")


def _group(caller: Caller, choice: Choice, responses: Sequence[Response], now: datetime) -> Iterator[str]:
    own = [response for response in responses if response.choice is choice]
    yield _counted(caller, _TITLES[choice].of(caller.language), len(own))
    yield from (_entry(caller, each, now) for each in own if each.note or choice is not Choice.SAFE)
    yield from _names(each.person.name for each in own if not each.note and choice is Choice.SAFE)


def _entry(caller: Caller, response: Response, now: datetime) -> str:
    name, time = response.person.name, caller.time(response.at, now)
    return caller.say(f"・{name}（{time}）{response.note}", f"• {name} ({time}) {response.note}").rstrip()


def _silent_lines(caller: Caller, people: People) -> Iterator[str]:
    yield _counted(
        caller, caller.say("■ 未回答", "■ Not answered"), len(people.known) + len(people.unchecked)
    )
    yield from _names(sorted((as_name(each.name) or each.id for each in people.known), key=str.casefold))
    if people.unchecked:
        lead = caller.say(
            "⚠️ 次の ID は名前を調べられず、ボットを含むことがあります。",
            "⚠️ These could not be looked up, and may include bots: ",
        )
        if people.lacking_scope:
            yield lead + _UNLISTED["scope"].of(caller.language).format(people.lacking_scope)
        else:
            yield lead + caller.say("1分後にもう一度お試しください。", "try again in a minute.")
        yield from _names(people.unchecked)


def _names(names: Iterable[str]) -> Iterator[str]:
    return (" / ".join(some) for some in _packed(names, _LINE))


def _packed(texts: Iterable[str], room: int) -> Iterator[list[str]]:
    some, used = list[str](), 0
    for text in texts:
        if some and used + units(text) > room:
            yield some
            some, used = [], 0
        some.append(text)
        used += units(text) + 3
    if some:
        yield some
