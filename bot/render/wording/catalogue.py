"""The gettext catalogues in `locales/`. The English in the code is the key, so English needs none.

`scripts/catalogues.py` collects the text that is given to these functions, so it must be a literal.
"""

from functools import cache
from pathlib import Path

from babel.messages.pofile import read_po

from bot.languages import TABLE, Language

FOLDER = Path(__file__).resolve().parents[1] / "locales"
SOURCE: Language = "en"
AFTER_CONTEXT = "\x04"  # as gettext joins a context to its message


def say(language: Language, message: str, /, **values: object) -> str:
    """The message in that language, with each `%(name)s` filled in."""
    return (translations(language).get(message) or message.rpartition(AFTER_CONTEXT)[2]) % values


def phrase(message: str) -> str:
    """Marks a message that is kept in a table, and given to `say` later."""
    return message


def within(context: str, message: str) -> str:
    """The same, for English that is translated differently from one use to another."""
    return context + AFTER_CONTEXT + message


def term(message: str) -> str:
    """The same, for what Japanese takes from the telegram itself. The Japanese catalogue leaves it out."""
    return message


@cache
def translations(language: Language) -> dict[str, str]:
    if language == SOURCE or language not in TABLE:  # a stored page may be of a language since removed
        return {}
    with (FOLDER / f"{language}.po").open("rb") as file:
        entries = [entry for entry in read_po(file, ignore_obsolete=True) if entry.id and not entry.fuzzy]
    return {within(e.context, str(e.id)) if e.context else str(e.id): str(e.string) for e in entries}
