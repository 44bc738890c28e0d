"""All that a check-in says to a channel and to those who answer it, as plain text."""

from collections.abc import Sequence
from enum import Enum
from typing import NamedTuple

from bot.alerts.checkin import Checkin, Choice, Ending, Origin, Shaking, Tally
from bot.jma import Grade
from bot.languages import Language
from bot.render.message import Button, Message
from bot.render.text import clip, units, visible
from bot.render.wording import values
from bot.render.wording.catalogue import phrase, say

PREFIX = "checkin:"  # of every button's and form's id
NOTE = "note"  # the action beside the three choices
NOTE_LIMIT = 200
_NAME_LIMIT = 60
_NAMES_LIMIT = 2000  # with the other lines, this fits one message on either platform

_OPEN, _NEEDS_HELP, _QUIET = 0x1F8A70, 0xD7263D, 0x8A8F98
_CHOICES = {
    Choice.SAFE: phrase("I am safe"),
    Choice.AFFECTED: phrase("Affected, but no help needed"),
    Choice.NEEDS_HELP: phrase("I need help"),
}
_ENDINGS = {
    Ending.CLOSED: phrase("A manager closed this check-in."),
    Ending.CANCELLED: phrase("JMA cancelled its report of this earthquake, so this check-in is closed."),
    Ending.EXPIRED: phrase("This check-in closed after 24 hours."),
    Ending.INTERRUPTED: phrase("This drill ended because a real check-in opened. Please answer that one."),
}
_NOT_A_RESCUE = phrase("This does not call emergency services. If a life is in danger, call 119.")


class Outcome(Enum):
    """What became of a press or a note."""

    ANSWERED = phrase("Your answer is saved: %(answer)s. To change it, press another button.")
    NOTED = phrase("Your note is saved. Only managers can read it.")
    CLOSED = phrase(
        "This check-in is not open, so nothing was saved. If you need help, contact someone directly."
    )
    FAILED = phrase("That could not be saved. Please try again.")


class Confirmation(NamedTuple):
    """For the one who pressed, and nobody else."""

    lines: tuple[str, ...]
    button: Button | None = None


class NoteForm(NamedTuple):
    id: str
    title: str
    label: str
    submit: str
    note: str


def message(
    checkin: Checkin,
    ending: Ending | None,
    tally: Tally,
    language: Language,
    *,
    tsunami: Grade | None = None,
    outdated: bool = False,
) -> Message:
    """`outdated`: a newer one is open in the channel."""
    lines = [_shaking(checkin.shaking, language)] if checkin.shaking else []
    if ending:
        headline = say(language, "Safety check-in (closed)")
        lines = [say(language, _ENDINGS[ending]), *lines, *_tally(tally, language)]
    else:
        headline = say(language, "Safety check-in: are you all right?")
        lines += [
            *([say(language, "A newer check-in is open. Please answer that one.")] if outdated else []),
            say(
                language,
                "Press one button by %(time)s. You can change your answer.",
                time=values.date_and_time(checkin.closes_at, language),
            ),
            say(language, "If you answer that you need help, your name is shown here to everyone."),
            say(language, _NOT_A_RESCUE),
            *_tally(tally, language),
        ]
    colour = _QUIET if ending else _NEEDS_HELP if tally.needing_help or tsunami else _OPEN
    return _framed(checkin, headline, lines, colour, language, None if ending else tsunami)


def buttons(checkin: Checkin, language: Language) -> tuple[Button, ...]:
    return (
        Button(_id(checkin, Choice.SAFE), label(Choice.SAFE, language), "good"),
        Button(_id(checkin, Choice.AFFECTED), label(Choice.AFFECTED, language)),
        Button(_id(checkin, Choice.NEEDS_HELP), label(Choice.NEEDS_HELP, language), "danger"),
    )


def reminder(checkin: Checkin, language: Language, tsunami: Grade | None) -> Message:
    headline = say(language, "If you have not answered the safety check-in, please do so.")
    return _framed(checkin, headline, [], _OPEN, language, tsunami)


def confirmation(
    outcome: Outcome,
    language: Language,
    checkin: Checkin | None = None,
    choice: Choice | None = None,
    tsunami: Grade | None = None,
) -> Confirmation:
    lines = [say(language, outcome.value, answer=label(choice, language) if choice else "")]
    if choice is Choice.NEEDS_HELP:
        lines.append(say(language, _NOT_A_RESCUE))
    if checkin and checkin.origin is Origin.DRILL:
        lines[0] = say(language, "DRILL | %(headline)s", headline=lines[0])
    elif tsunami:
        lines.insert(0, _evacuate(tsunami, language))
    if checkin and outcome is Outcome.ANSWERED:
        return Confirmation(tuple(lines), Button(_id(checkin, NOTE), say(language, "Add a note")))
    return Confirmation(tuple(lines))


def note_form(form_id: str, language: Language, note: str = "") -> NoteForm:
    label = say(language, "A short note, for managers only")
    return NoteForm(form_id, say(language, "Add a note"), label, say(language, "Save"), note)


def label(choice: Choice, language: Language) -> str:
    return say(language, _CHOICES[choice])


def as_name(text: str) -> str:
    return _one_line(text, _NAME_LIMIT)


def as_note(text: str) -> str:
    """The platforms count a form's limit in characters, of which each may be two units."""
    return _one_line(text, 2 * NOTE_LIMIT)


def _one_line(text: str, limit: int) -> str:
    return clip(visible(" ".join(text.split())).strip(), limit)


def _id(checkin: Checkin, action: str) -> str:
    return f"{PREFIX}{checkin.reference}:{action}"


def _framed(
    checkin: Checkin,
    headline: str,
    lines: Sequence[str],
    colour: int,
    language: Language,
    tsunami: Grade | None,
) -> Message:
    if checkin.origin is Origin.DRILL:  # under its mark, a real warning would pass for part of it
        headline = say(language, "DRILL | %(headline)s", headline=headline)
        lines = [say(language, "This is a drill, not a real event."), *lines]
    elif tsunami:
        headline, lines = _evacuate(tsunami, language), [headline, *lines]
    if checkin.shaking:
        footer = say(
            language,
            "Source: Japan Meteorological Agency (JMA), processed by yurebot"
            " · Unofficial translation · Issued %(time)s",
            time=values.date_and_time(checkin.shaking.reported_at, language),
        )
    else:
        footer = say(language, "Opened by a manager of this channel")
    return Message(headline, tuple(lines), footer, colour, language)


def _evacuate(grade: Grade, language: Language) -> str:
    if grade >= Grade.WARNING:
        words = phrase("%(warning)s: evacuate first. Answer the safety check-in later, from a safe place.")
    else:
        words = phrase("%(warning)s: get away from the sea first. Answer the safety check-in later.")
    return say(language, words, warning=values.grade(grade, language))


def _shaking(shaking: Shaking, language: Language) -> str:
    if not shaking.measured:
        words = phrase("Strong shaking is likely")
    elif not shaking.place:
        words = phrase("Max intensity %(intensity)s")
    elif shaking.regional:
        words = phrase("Intensity %(intensity)s in %(places)s (regional value)")
    else:
        words = phrase("Intensity %(intensity)s in %(places)s")
    place = values.place_name(shaking.place, language) if shaking.place else ""
    felt = say(language, words, intensity=values.intensity(shaking.intensity, language), places=place)
    time = values.date_and_time(shaking.occurred_at, language)
    return say(language, "Earthquake at %(time)s: %(shaking)s", time=time, shaking=felt)


def _tally(tally: Tally, language: Language) -> list[str]:
    safe, affected, needy = (tally.counts.get(choice, 0) for choice in Choice)
    words = phrase("Safe: %(safe)s · Affected: %(affected)s · Need help: %(needy)s")
    lines = [say(language, words, safe=safe, affected=affected, needy=needy)]
    names, room = list[str](), _NAMES_LIMIT
    for name in tally.needing_help:
        if (room := room - units(name) - 3) < 0:
            break
        names.append(name)
    if names:
        lines.append(say(language, "🆘 Need help: %(names)s", names=" / ".join(names)))
    if rest := len(tally.needing_help) - len(names):
        lines.append(
            say(language, "Others who need help: %(count)s. Managers can see every name.", count=rest)
        )
    return lines
