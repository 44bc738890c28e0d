"""What the code adds round a template's text, so that no template can leave it out."""

from datetime import timedelta

from bot.alerts.subscription import Language
from bot.jma import Status
from bot.render.audience import Audience, Marks
from bot.render.layout import Line, essential, fit
from bot.render.message import Message, Rendered
from bot.render.novelty_notes import novelty_notes
from bot.render.subject import Subject
from bot.render.text import clip, tidy, units
from bot.render.wording.catalogue import phrase, say
from bot.render.wording.joining import joined
from bot.render.wording.siren_terms import siren_terms
from bot.render.wording.values import date_and_time

_LINE_LIMIT = 300
_THREAD_NAME_LIMIT = 100
_RECALLED_HEADLINE = 80

_NOT_REAL = {
    Status.DRILL: phrase("This is a drill, not a real event."),
    Status.TEST: phrase("This is a test, not a real event."),
}
_REPLAY = phrase("This replays a past report. It is not happening now.")
_DAMAGED_MARK = phrase("%(headline)s (could not be read whole)")
_DAMAGED = phrase("This report could not be read whole. Check JMA's site now for the areas and details.")
_STATUS_LOST = phrase(
    "The part that tells a real report from a drill was lost too. Treat it as real until you have checked."
)
_SEQUELS = {
    "same": phrase("The report that could not be read has now been read."),
    "drill": phrase("The report that could not be read has turned out to be a drill or a test."),
    "later": phrase("JMA issued this after the report that could not be read."),
}
_HANDED_ON = phrase(
    "If it matches this channel's subscriptions, the details and any later news are in other messages."
)
_SITE = phrase("https://www.jma.go.jp/bosai/#lang=en")
_ONWARD = phrase("%(credit)s · Continued in the thread")
# An edit rewrites a card's first page alone, so its thread may lack the rest.
_ONWARD_OF_A_CARD = phrase("%(credit)s · More in the thread or on JMA's site")


def frame(
    lines: list[Line], subject: Subject, audience: Audience, marks: Marks, colour: int, topic: str
) -> Rendered:
    language = audience.language
    first, *rest = lines
    sequel = subject.lead.sequel
    status = Status.DRILL if sequel and sequel.kind == "drill" else subject.lead.status
    tags, notes = [], []
    if status in _NOT_REAL:
        tags.append(phrase("DRILL | %(headline)s"))
        notes.append(say(language, _NOT_REAL[status]))
    if marks.replay:
        tags.append(phrase("[REPLAY] %(headline)s"))
        notes.append(say(language, _REPLAY))
    thread_name = clip(_tagged(topic or first.text, tags, language), _THREAD_NAME_LIMIT)
    if marks.late is not None:
        tags.append(phrase("[LATE] %(headline)s"))
        notes.append(_lateness(marks.late, language))
    if subject.corrected:
        tags.append(phrase("[CORRECTION] %(headline)s"))
    if sequel or marks.follow_up:
        tags.append(phrase("[FOLLOW-UP] %(headline)s"))
    if sequel:
        notes.append(say(language, _SEQUELS.get(sequel.kind, _SEQUELS["later"])))
        notes += [say(language, _HANDED_ON)] * (status is Status.NORMAL)
    headline = clip(_tagged(first.text, tags, language), _LINE_LIMIT)
    if subject.lead.damaged:
        room = _LINE_LIMIT - units(say(language, _DAMAGED_MARK, headline=""))
        headline = say(language, _DAMAGED_MARK, headline=clip(headline, room))
        said = [_DAMAGED, _STATUS_LOST, _SITE] if subject.lead.status_lost else [_DAMAGED, _SITE]
        notes += [say(language, note) for note in said]
    notes += novelty_notes(subject, audience)
    if in_japanese := siren_terms(first.text, language):  # the second line, which a note may share
        notes[:1] = [joined([*notes[:1], in_japanese], "facts", language)]

    pages = fit([*map(essential, notes), *rest], audience.room, language, one_page=subject.one_page)
    credit = _credit(subject, language)
    messages = []
    for number, page in enumerate(pages, 1):
        if number > 1:
            message = phrase("(continued, %(page)s/%(pages)s) %(headline)s")
            recalled = clip(first.text, _RECALLED_HEADLINE)
            headline = _tagged(
                say(language, message, page=number, pages=len(pages), headline=recalled), tags, language
            )
        onward = _ONWARD_OF_A_CARD if subject.is_card and number == 1 else _ONWARD
        footer = say(language, onward, credit=credit) if number < len(pages) else credit
        messages.append(Message(headline, page, footer, colour, language))
    return Rendered(tuple(messages), thread_name)


def _tagged(headline: str, tags: list[str], language: Language) -> str:
    for tag in reversed(tags):
        headline = say(language, tag, headline=headline)
    return headline


def _lateness(late: timedelta, language: Language) -> str:
    hours, minutes = divmod(max(int(late.total_seconds()) // 60, 1), 60)
    days, hours = divmod(hours, 24)
    if days:
        length = phrase("%(days)s d %(hours)s h") if hours else phrase("%(days)s d")
    elif hours:
        length = phrase("%(hours)s h %(minutes)s min") if minutes else phrase("%(hours)s h")
    else:
        length = phrase("%(minutes)s min")
    delay = say(language, length, days=days, hours=hours, minutes=minutes)
    return say(
        language, "⏱ Delivered %(delay)s after it was issued. Check for newer information.", delay=delay
    )


def _credit(subject: Subject, language: Language) -> str:
    if relay := clip(tidy(subject.relay), 60):
        message = phrase(
            "Source: Japan Meteorological Agency (JMA), via %(relay)s, processed by yurebot"
            " · Unofficial translation · Issued %(time)s"
        )
    else:
        message = phrase(
            "Source: Japan Meteorological Agency (JMA), processed by yurebot"
            " · Unofficial translation · Issued %(time)s"
        )
    # An earthquake's message shows its coasts as other events have left them, so it is as new as those.
    newer = subject.context.replacements if subject.of_quake else ()
    issued_at = max([subject.latest.reported_at, *(fact.source.reported_at for fact in newer)])
    return say(language, message, relay=relay, time=date_and_time(issued_at, language))
