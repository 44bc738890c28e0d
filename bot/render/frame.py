"""What the code adds round a template's text, so that no template can leave it out."""

from datetime import timedelta

from bot.alerts.subscription import Language
from bot.jma import Status
from bot.render.audience import Audience, Marks
from bot.render.layout import Line, essential, fit
from bot.render.message import Message, Rendered
from bot.render.subject import Subject
from bot.render.text import clip, tidy
from bot.render.wording.values import date_and_time, pick

_LINE_LIMIT = 300
_THREAD_NAME_LIMIT = 100
_RECALLED_HEADLINE = 80

_NOT_REAL = {
    Status.DRILL: ("これは訓練です。実際の情報ではありません。", "This is a drill, not a real event."),
    Status.TEST: ("これは試験です。実際の情報ではありません。", "This is a test, not a real event."),
}
_REPLAY = (
    "過去の情報の再生です。現在の状況ではありません。",
    "This replays a past report. It is not happening now.",
)
_DAMAGED_MARK = ("（一部を読み取れませんでした）", " (could not be read whole)")
_DAMAGED = (
    "この電文は全体を読み取れませんでした。対象の地域や内容は、気象庁のサイトですぐに確認してください。",
    "This report could not be read whole. Check JMA's site now for the areas and details.",
)
_STATUS_LOST = (
    "実際の情報か訓練・試験かの区別も読み取れませんでした。確認できるまでは実際の情報として行動してください。",
    "The part that tells a real report from a drill was lost too. Treat it as real until you have checked.",
)
_SEQUELS = {
    "same": (
        "先ほど読み取れなかった情報を、読み取れました。",
        "The report that could not be read has now been read.",
    ),
    "drill": (
        "先ほど読み取れなかった情報は、訓練または試験でした。",
        "The report that could not be read has turned out to be a drill or a test.",
    ),
    "later": (
        "先ほど読み取れなかった情報の後に、この情報が発表されました。",
        "JMA issued this after the report that could not be read.",
    ),
}
_HANDED_ON = (
    "このチャンネルの登録内容に該当する場合は、詳細とその後の情報を別の投稿でお知らせします。",
    "If it matches this channel's subscriptions, the details and any later news are in other messages.",
)
_SITE = ("https://www.jma.go.jp/bosai/", "https://www.jma.go.jp/bosai/#lang=en")
_ONWARD = ("・続きはスレッドに", " · Continued in the thread")
# An edit rewrites a card's first page alone, so its thread may lack the rest.
_ONWARD_OF_A_CARD = ("・続きはスレッドか気象庁のサイトで", " · More in the thread or on JMA's site")


def frame(
    lines: list[Line], subject: Subject, audience: Audience, marks: Marks, colour: int, topic: str
) -> Rendered:
    language = audience.language
    first, *rest = lines
    sequel = subject.lead.sequel
    status = Status.DRILL if sequel and sequel.kind == "drill" else subject.lead.status
    tags, notes = "", []
    if status in _NOT_REAL:
        tags += pick(language, "訓練｜", "DRILL | ")
        notes.append(pick(language, *_NOT_REAL[status]))
    if marks.replay:
        tags += pick(language, "【再生】", "[REPLAY] ")
        notes.append(pick(language, *_REPLAY))
    thread_name = clip(tags + (topic or first.text), _THREAD_NAME_LIMIT)
    if marks.late is not None:
        tags += pick(language, "【遅延】", "[LATE] ")
        notes.append(_lateness(marks.late, language))
    if subject.corrected:
        tags += pick(language, "【訂正】", "[CORRECTION] ")
    if sequel:
        tags += pick(language, "【続報】", "[FOLLOW-UP] ")
        notes.append(pick(language, *_SEQUELS.get(sequel.kind, _SEQUELS["later"])))
        notes += [pick(language, *_HANDED_ON)] * (status is Status.NORMAL)
    caveat = ""
    if subject.lead.damaged:
        caveat = pick(language, *_DAMAGED_MARK)
        said = [_DAMAGED, _STATUS_LOST, _SITE] if subject.lead.status_lost else [_DAMAGED, _SITE]
        notes += [pick(language, *note) for note in said]

    pages = fit([*map(essential, notes), *rest], audience.room, language, one_page=subject.one_page)
    headlines = [clip(tags + first.text, _LINE_LIMIT - len(caveat)) + caveat]
    for number in range(2, len(pages) + 1):
        count = f"{number}/{len(pages)}"
        continued = pick(language, f"（続き {count}）", f"(continued, {count}) ")
        headlines.append(tags + continued + clip(first.text, _RECALLED_HEADLINE))
    footer = _credit(subject, language)
    messages = []
    for number, (headline, page) in enumerate(zip(headlines, pages, strict=True), 1):
        words = _ONWARD_OF_A_CARD if subject.is_card and number == 1 else _ONWARD
        onward = pick(language, *words) if number < len(pages) else ""
        messages.append(Message(headline, page, footer + onward, colour, language))
    return Rendered(tuple(messages), thread_name)


def _lateness(late: timedelta, language: Language) -> str:
    hours, minutes = divmod(max(int(late.total_seconds()) // 60, 1), 60)
    days, hours = divmod(hours, 24)
    parts = [(days, "日", " d"), (hours, "時間", " h"), (0 if days else minutes, "分", " min")]
    delay = pick(language, "", " ").join(f"{n}{pick(language, ja, en)}" for n, ja, en in parts if n)
    return pick(
        language,
        f"⏱ 発表から{delay}遅れて届いた情報です。最新の情報を確認してください。",
        f"⏱ Delivered {delay} after it was issued. Check for newer information.",
    )


def _credit(subject: Subject, language: Language) -> str:
    time = date_and_time(subject.latest.reported_at, language)
    relay = clip(tidy(subject.relay), 60)
    if language == "ja":
        via = f"{relay} 経由、" if relay else ""
        return f"出典：気象庁（{via}yurebot が加工）・{time} 発表"
    via = f"via {relay}, " if relay else ""
    return (
        f"Source: Japan Meteorological Agency (JMA), {via}processed by yurebot"
        f" · Unofficial translation · Issued {time}"
    )
