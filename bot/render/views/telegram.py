"""What every telegram has: its title, times and prose. The plain message is made of this alone."""

import re
from collections.abc import Iterator

from bot.alerts.subscription import Language
from bot.jma import Telegram, types
from bot.jma.telegram import Comment
from bot.render.memo import per_language
from bot.render.text import prose, tidy
from bot.render.views.base import View
from bot.render.wording import naming, terms, values
from bot.render.wording.advice import with_tsunami_advice
from bot.render.wording.catalogue import phrase, say
from bot.render.wording.comments import HYPOCENTRE_CORRECTED, sentences
from bot.render.wording.joining import joined
from bot.render.wording.values import named

# Explanations that are the same in every telegram of a type, or are of words that we do not show.
_BOILERPLATE = re.compile(
    r"［予想される津波の高さの解説］.*?(?=\n\s*\n|［|\Z)"
    r"|＊{5,}\s*解説\s*＊{5,}.*"
    r"|各長周期地震動階級に対する簡易な現象表現.*?極めて大きな揺れ"
    r"|度単位の震源要素は[^。]*。"
    r"|（注１?）本情報の冒頭に.*?留意してください。",
    re.DOTALL,
)
_LEGIBLE_INTENSITY = phrase("Highest intensity in the part that could be read")
_LONGEST_HEADING = 60


class CountView(View):
    period: str
    total: int | None
    felt: int | None
    cumulative: bool


class TelegramView(View):
    type: str
    title: str
    serial: int | None
    time: str
    valid_until: str
    corrected: bool
    cancelled: bool
    damaged: bool
    headline: str
    text: str
    remark: str
    next_advisory: str
    comments: tuple[str, ...]
    facts: tuple[str, ...]
    prose: str
    hypocentre_corrected: bool
    observes: bool
    stage: str
    naming: str
    counts: tuple[CountView, ...]
    total: CountView | None = None
    heading: str = ""
    meaning: tuple[str, ...] = ()


@per_language
def telegram_view(telegram: Telegram, language: Language) -> TelegramView:
    notice, report = telegram.megaquake, telegram.volcano
    # For an eruption abroad, JMA's form fills in a headline about an earthquake.
    headline = "" if telegram.distant and telegram.eruption_abroad else telegram.headline
    headline = prose(notice.summary if notice else headline)
    text = prose(notice.text if notice else telegram.text)
    remark = prose(_BOILERPLATE.sub("", telegram.remark))
    next_advisory = prose(notice.next_advisory if notice else telegram.next_advisory)
    volcanic = [prose(report.prevention), prose(report.activity)] if report else []
    comments = telegram.comments
    if telegram.type not in types.CURRENT:  # its codes may have meant something else
        comments = tuple(Comment("", comment.text) for comment in comments)
    if telegram.tsunami and (telegram.damaged or telegram.type not in types.CURRENT):
        comments = tuple(with_tsunami_advice(comments, telegram.tsunami.grade, language))
    counts = tuple(
        CountView(values.period(count.start, count.end, language), count.total, count.felt, count.cumulative)
        for count in telegram.counts
    )
    title = terms.title(telegram, language)
    if telegram.may_cancel:  # under its title alone, it would read as the warning itself
        word = values.unknown(telegram.unknown_info_type, language)
        title = say(language, "%(subject)s (%(details)s)", subject=title, details=word)
    short = len(headline) <= _LONGEST_HEADING and "\n" not in headline
    return TelegramView(
        type=telegram.type,
        title=title,
        serial=telegram.serial,
        time=values.date_and_time(telegram.reported_at, language),
        valid_until=values.date_and_time(telegram.valid_until, language),
        corrected=telegram.corrected,
        cancelled=telegram.cancelled,
        damaged=telegram.damaged,
        headline=headline,
        text=text,
        remark=remark,
        next_advisory=next_advisory,
        comments=sentences(comments, language),
        facts=tuple(_facts(telegram, language)),
        prose="\n".join(dict.fromkeys(filter(None, [headline, *volcanic, text, remark, next_advisory]))),
        hypocentre_corrected=any(comment.code == HYPOCENTRE_CORRECTED for comment in comments),
        observes=bool(telegram.tsunami and telegram.tsunami.observations),
        stage=notice.stage if notice else "",
        naming=tidy(telegram.naming[language == "en"]) if telegram.naming else "",
        counts=counts,
        total=next((count for count in reversed(counts) if count.cumulative), None),
        heading=headline if short and language == "ja" else "",
        meaning=terms.meaning(notice, language) if notice else (),
    )


def _facts(telegram: Telegram, language: Language) -> Iterator[str]:
    def line(label: str, *names: str) -> str:
        return joined([label, joined(names, "list", language)], "field", language)

    if telegram.tsunami:
        graded: dict[str, list[str]] = {}
        for coast in sorted((c for c in telegram.tsunami.coasts if c.grade), key=lambda c: -c.grade):
            grade = values.grade(coast.grade, language, coast.grade_name, renamed=not coast.unknown_grade)
            graded.setdefault(grade, []).append(named("coast", coast.code, coast.name, language))
        yield from (line(grade, *names) for grade, names in graded.items())
    if telegram.early_warning and (warned := telegram.early_warning.warned):
        regions = (named("region", region.code, region.name, language) for region in warned)
        yield line(say(language, "Strong shaking expected"), *regions)
    if telegram.shaking and telegram.shaking.max_intensity:
        strongest = values.intensity(telegram.shaking.max_intensity, language)
        label = _LEGIBLE_INTENSITY if telegram.damaged else phrase("Highest intensity")
        yield line(say(language, label), strongest)
    for quake in () if telegram.eruption_abroad else telegram.quakes:
        size = "" if telegram.early_warning else values.magnitude(quake, language)
        place = tidy(quake.name) if language == "ja" else naming.epicentre(quake, language)
        yield line(say(language, "Epicentre"), tidy(f"{place} {size}"))
    for volcano in telegram.volcano.volcanoes[:1] if telegram.volcano else ():
        if volcano.kind.name:
            yield line(
                named("volcano", volcano.code, volcano.name, language), terms.kind(volcano.kind, language)
            )
