"""What is forecast or observed of a tsunami at one place, as a few words."""

from datetime import datetime

from bot.alerts.subscription import Language
from bot.jma.tsunami import Coast, Gauge, Wave
from bot.render.wording import naming, values
from bot.render.wording.catalogue import say
from bot.render.wording.joining import joined
from bot.render.wording.terms import word
from bot.render.wording.values import clock

_FLAG = "重要"  # marks a value for attention, and says nothing of the wave


def arrival(first: Wave, today: datetime, language: Language) -> str:
    time = clock(first.at, today, language)
    expected = time and say(language, "expected %(time)s", time=time)
    return _join([*_notes(first, language), expected], language)


def first_wave(first: Wave, today: datetime, language: Language) -> str:
    """The arrival, saying what arrives unless JMA's own note does."""
    when = arrival(first, today, language)
    subject = "波" if language == "ja" else "波の"
    if not when or any(subject in note for note in first.notes):
        return when
    return say(language, "first wave %(when)s", when=when)


def timetable(gauge: Gauge, today: datetime, language: Language) -> str:
    tide = clock(gauge.high_tide_at, today, language)
    high_tide = tide and say(language, "high tide %(time)s", time=tide)
    return with_details(
        naming.gauge(gauge.name, language), [arrival(gauge.first, today, language), high_tide], language
    )


def observation(gauge: Gauge, today: datetime, language: Language) -> str:
    highest = gauge.highest
    height = values.height(highest.height, language, observed=True)
    details = [clock(highest.at, today, language)] if height else []
    if highest.height and highest.height.rising:
        details.append(word("上昇中", language))
    details += _notes(highest, language)
    if not height and (first := clock(gauge.first.at, today, language)):
        details.append(say(language, "first wave %(when)s", when=first))
    elif not height:
        details += _notes(gauge.first, language)
    return with_details(f"{naming.gauge(gauge.name, language)} {height}".strip(), details, language)


def estimate(coast: Coast, name: str, today: datetime, language: Language) -> str:
    height = values.height(coast.highest.height, language)
    time = clock(coast.first.at, today, language)
    first = time and say(language, "first wave %(when)s", when=time)
    details = [*_notes(coast.highest, language), first, *_notes(coast.first, language)]
    return with_details(f"{name} {height}".strip(), details, language)


def with_details(subject: str, details: list[str], language: Language) -> str:
    said = _join(details, language)
    return say(language, "%(subject)s (%(details)s)", subject=subject, details=said) if said else subject


def _notes(wave: Wave, language: Language) -> list[str]:
    return [word(note, language) for note in wave.notes if note != _FLAG]


def _join(parts: list[str], language: Language) -> str:
    return joined(dict.fromkeys(parts), "details", language)
