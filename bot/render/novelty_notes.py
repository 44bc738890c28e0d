"""Tells the reader which of a message's places and values are new to us. See `jma.unknown` for the rule."""

from collections.abc import Iterator, Sequence

from bot.alerts.filing import EARLY_WARNING_TYPES, SHAKING_TYPES, TSUNAMI_TYPES
from bot.alerts.novelties import Finding, findings
from bot.alerts.subscription import Language
from bot.jma import Telegram, types
from bot.jma.unknown import Novelty
from bot.places import Place
from bot.render.audience import Audience
from bot.render.memo import per_language
from bot.render.subject import Subject
from bot.render.wording import values
from bot.render.wording.catalogue import phrase, say
from bot.render.wording.joining import few

_PLACE = phrase("⚠️ %(names)s: this place is new to yurebot. It may be one that this channel follows.")
_VALUE = phrase(
    "⚠️ %(names)s: this term is new to yurebot. It is shown as JMA wrote it, and treated as serious."
)
_MOST = 3


def novelty_notes(subject: Subject, audience: Audience) -> list[str]:
    found = [] if subject.lead.cancelled or subject.lead.fragment else list(_found(subject, audience))
    notes = []
    for is_place, message in (True, _PLACE), (False, _VALUE):
        if names := dict.fromkeys(new.words or new.code for new in found if new.is_place == is_place):
            language = audience.language
            shown = (values.unknown(name, language) for name in names)
            notes.append(say(language, message, names=few(shown, language, _MOST)))
    return notes


def _found(subject: Subject, audience: Audience) -> Iterator[Novelty]:
    event, lead, areas = subject.event, subject.lead, audience.areas
    shown: list[Telegram | None] = [lead]
    if subject.of_quake and lead.type not in EARLY_WARNING_TYPES:
        shown = [event.tsunami_forecast] if subject.is_card or lead.type in TSUNAMI_TYPES else []
        if subject.is_card or lead.type in SHAKING_TYPES:
            yield from _of_shaking(subject, audience)
    for telegram in filter(None, shown):
        for finding in _findings(telegram, audience.language):
            if _matters(finding, telegram, areas, everywhere=not areas or bool(audience.nationwide)):
                yield finding.novelty


def _of_shaking(subject: Subject, audience: Audience) -> Iterator[Novelty]:
    """From the readings, since a later report may have said in known terms what an earlier did not."""
    event = subject.event
    for reading in map(event.observed.at, audience.areas):
        if reading.new_place:
            yield Novelty("town", reading.new_place)
    # The country's highest is in every channel's first line.
    national = event.observed.national
    for reading in (*map(event.observed.at, audience.areas), national):
        if reading.unknown_intensity:
            yield Novelty("intensity", reading.unknown_intensity)
        if reading.unknown_lgint:
            yield Novelty("lgint", reading.unknown_lgint)
    if event.quake and event.quake.unknown_magnitude:
        yield Novelty("magnitude", event.quake.unknown_magnitude)


def _matters(finding: Finding, telegram: Telegram, areas: Sequence[Place], *, everywhere: bool) -> bool:
    novelty, concerns, guessed = finding
    if novelty.what == "title":  # a known type under a new title reads as it always did
        return telegram.type in types.NEW
    here = concerns is None or any(map(concerns, areas))
    return guessed and (here or (everywhere and not novelty.is_place))


@per_language
def _findings(telegram: Telegram, _: Language) -> tuple[Finding, ...]:
    return findings(telegram)
