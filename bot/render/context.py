"""What other events and the clock add to a message. The code adds it, so no template can leave it out."""

from collections.abc import Sequence
from typing import NamedTuple

from bot.alerts.context import NO_CONTEXT
from bot.alerts.facts import CALL_ENDED, Fact, facts_in
from bot.alerts.statements import Hazard, Statement
from bot.jma import Grade
from bot.languages import Language
from bot.render import severity
from bot.render.audience import Audience
from bot.render.layout import Line, essential
from bot.render.severity import Severity
from bot.render.subject import Subject
from bot.render.wording import naming, values
from bot.render.wording.advice import what_to_do
from bot.render.wording.catalogue import phrase, say
from bot.render.wording.joining import few, joined
from bot.render.wording.statements import level_of, places_of

_IN_A_FIRST_LINE, _MOST_NAMED = 2, 6
_VOLCANIC = (Hazard.VOLCANO, Hazard.ASH)
_TIME_PASSED = phrase(
    "The time that this was issued for has passed. That is not an all-clear: follow JMA's latest information."
)


class _Warning(NamedTuple):
    statement: Statement
    gravity: Severity
    name: str
    places: tuple[str, ...]


class Additions:
    def __init__(self, subject: Subject, audience: Audience, own: Severity) -> None:
        self._subject, self._language = subject, audience.language
        lead, context = subject.lead, subject.context
        self._warnings = _grouped([f for f in context.warnings if not _is_subject(f, subject)], audience)
        # A volcano's own telegram says what to do only far down, in prose.
        self._own = _grouped(
            [f for f in context.warnings if lead.volcano and _is_subject(f, subject)], audience
        )
        self._replacement = self._replaced() if context.replacements and not subject.of_quake else None
        self._passed = lead.digest in context.passed and not lead.cancelled
        # A tsunami telegram's period is that of its forecasts alone.
        self._outdated = bool(self._replacement) or (
            self._passed and (not lead.tsunami or own is severity.OF_GRADE[Grade.FORECAST])
        )
        own = severity.NEUTRAL if self._outdated else own
        self._leads = bool(self._warnings) and self._warnings[0].gravity.rank > own.rank
        self.gravity = self._warnings[0].gravity if self._leads else own

    @property
    def rewrites_first_line(self) -> bool:
        return self._leads or self._outdated

    def apply(self, lines: list[Line]) -> list[Line]:
        """Where `rewrites_first_line`, the first must come without its icon."""
        if self._subject.context == NO_CONTEXT:
            return lines
        notes = (*map(self._line, self._warnings), *self._notes())
        return [essential(self._headline(lines[0].text)), *map(essential, notes), *lines[1:]]

    def _headline(self, text: str) -> str:
        language = self._language
        if self._replacement:
            now = level_of(self._replacement.statement, language)
            text = say(language, "%(now)s | Replaces: %(headline)s", now=now, headline=text)
        elif self._outdated:
            text = say(language, "[TIME PASSED] %(headline)s", headline=text)
        tsunami = next((each for each in self._warnings if each.statement.hazard is Hazard.TSUNAMI), None)
        first = self._warnings[0] if self._leads else None
        after = tsunami if tsunami and tsunami is not first and tsunami.name not in text else None
        text = joined(
            [first and self._clause(first), text, after and self._clause(after)], "halves", language
        )
        return f"{self.gravity.icon} {text}" if self.rewrites_first_line else text

    def _clause(self, warning: _Warning, most: int = _IN_A_FIRST_LINE) -> str:
        standing = say(self._language, "%(warning)s in effect", warning=warning.name)
        return joined([standing, few(warning.places, self._language, most)], "subject", self._language)

    def _line(self, warning: _Warning) -> str:
        advice = _advice(warning, self._language)
        said = self._leads and warning is self._warnings[0] and len(warning.places) <= _IN_A_FIRST_LINE
        clause = "" if said else self._clause(warning, _MOST_NAMED)
        return f"{warning.gravity.icon} {joined([clause, advice], 'facts', self._language)}"

    def _notes(self) -> list[str]:
        language, context, notes = self._language, self._subject.context, list[str]()
        if self._own and language == "ja":  # other languages have `volcano.advice`
            notes += (_advice(warning, language) for warning in self._own)
        if fact := self._replacement:
            time = values.date_and_time(fact.source.reported_at, language)
            notes.append(
                say(language, "JMA replaced this on %(time)s. Below is what it said before.", time=time)
            )
            notes += [f"「{fact.statement.words}」"] * (
                fact.statement.code == CALL_ENDED and language == "ja"
            )
        elif self._outdated:
            notes.append(say(language, _TIME_PASSED))
        if felt := context.fuller_report:
            notes.append(
                say(
                    language,
                    "JMA has a fuller report of shaking at about this time, which may or may not be of the "
                    "same earthquake: %(report)s",
                    report=joined(
                        [
                            values.date_and_time(felt.occurred_at, language),
                            felt.quake and naming.epicentre(felt.quake, language),
                            felt.quake and values.magnitude(felt.quake, language),
                        ],
                        "words",
                        language,
                    ),
                )
            )
        return notes

    def _replaced(self) -> Fact | None:
        """The gravest of what stands instead, if all that the card says is in force has been replaced."""
        subject = self._subject
        own = {f.statement.key for f in facts_in(subject.lead, subject.event.key) if f.statement.in_force}
        newer = [fact for fact in subject.context.replacements if fact.statement.key in own]
        return (
            newer[0]
            if own and newer and (len(newer) == len(own) or newer[0].statement.hazard is Hazard.VOLCANO)
            else None
        )


def _advice(warning: _Warning, language: Language) -> str:
    statement = warning.statement
    # A level that is new to us only counts as the highest, so it is no ground for an order of our own.
    return what_to_do(
        Hazard.MEASURE if statement.unknown and statement.hazard in _VOLCANIC else statement.hazard,
        statement.level,
        language,
    )


def _is_subject(fact: Fact, subject: Subject) -> bool:
    if subject.lead.tsunami and fact.statement.hazard is Hazard.TSUNAMI:
        return fact.source.event_key == subject.event.key or fact in subject.context.replacements
    return fact.source.digest == subject.lead.digest


def _grouped(facts: Sequence[Fact], audience: Audience) -> list[_Warning]:
    """The worst of each hazard, with its places. The gravest first."""
    worst: dict[Hazard, list[Statement]] = {}
    for statement in (fact.statement for fact in facts):
        alike = worst.setdefault(statement.hazard, [])
        if not alike or alike[0].level == statement.level:
            alike.append(statement)
    language = audience.language
    warnings = [
        _Warning(
            each[0], severity.of_warning(each[0]), level_of(each[0], language), places_of(each, (), language)
        )
        for each in worst.values()
    ]
    return sorted(warnings, key=lambda warning: (-warning.gravity.rank, warning.statement.hazard))
