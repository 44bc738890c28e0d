"""What a language puts between the items of a list, and between facts that each stand alone."""

from collections.abc import Iterable
from functools import cache
from typing import Literal

from bot.languages import TABLE, Language
from bot.render.wording.catalogue import say, within

Joint = Literal[
    "list", "names", "halves", "alerts", "changes", "headline", "facts", "details", "words", "sentences",
    "subject", "label", "field", "measure",
]  # fmt: skip

_PATTERNS: dict[Joint, str] = {
    "list": within("between places, whose names may hold commas", "%(a)s; %(b)s"),
    "names": within("between names that share a value", "%(a)s / %(b)s"),
    "halves": within("between the halves of a first line", "%(a)s | %(b)s"),
    "alerts": within("between the alerts that lead a first line", "%(a)s · %(b)s"),
    "changes": within("between changes of grade", "%(a)s / %(b)s"),
    "headline": within("between the facts that end a first line", "%(a)s · %(b)s"),
    "facts": within("between the facts of a line", "%(a)s · %(b)s"),
    "details": within("between details in brackets", "%(a)s, %(b)s"),
    "words": within("between the parts of one fact", "%(a)s, %(b)s"),
    "sentences": within("between sentences", "%(a)s %(b)s"),
    "subject": within("between a subject and its state", "%(a)s: %(b)s"),
    "label": within("between a label and its list", "%(a)s: %(b)s"),
    "field": within("between a field and its value", "%(a)s: %(b)s"),
    "measure": within("between a measure and its places", "%(a)s — %(b)s"),
}


@cache
def separator(joint: Joint, language: Language) -> str:
    return say(language, _PATTERNS[joint], a="", b="")


def joined(parts: Iterable[object], joint: Joint, language: Language) -> str:
    """Empty parts are left out."""
    return separator(joint, language).join([str(part) for part in parts if part])


def few(items: Iterable[str], language: Language, most: int = 2) -> str:
    names = tuple(items)
    shown = separator("list", language).join(names[:most])
    if len(names) <= most:
        return shown
    return say(language, "%(places)s and %(count)s more", places=shown, count=len(names) - most)


def opening(text: str) -> str:
    """With a capital, for what begins a line."""
    return text[:1].upper() + text[1:]


def by_script(short: int, long: int, language: Language) -> int:
    """How many names to list: more where they are written in kanji, which are short."""
    return short if TABLE[language].kanji else long
