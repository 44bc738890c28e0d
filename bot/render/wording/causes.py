"""A failure's cause, for a reader of Japanese.

Causes are made, logged and stored in English, often one inside another, so each clause is translated as it is
shown. What a platform or the system says in its own words stays as it is.
"""

import re
from functools import cache, lru_cache

from bot.languages import Language, spoken
from bot.render.wording.catalogue import FOLDER

_LONGEST = 1000
_HOLES = {r"\{\}": r"([^\s(),;]*[^\s(),;:.])", r"\{\*\}": r"(.{1,200}?)"}
_STOPS = {"; ": "。", ". ": "。", ": ": "："}
_AFTER_JAPANESE = re.compile(r"(?<=[ぁ-ヿ一-鿿）])(?:[;.:] | \(([^()]*)\)(: |; )?)")
ENGLISH_PROSE = re.compile(r"(?<![\w./-])[A-Za-z][a-z']*(?: [a-z']+){2}(?![\w./-]\w)")


@lru_cache(maxsize=256)
def cause_in(language: Language, cause: str) -> str:
    if spoken(language) != "ja":
        return cause
    text = cause[:_LONGEST]
    for pattern, japanese in _clauses():
        text = pattern.sub(japanese, text)
    if text == cause[:_LONGEST]:
        return f"原因（英語）：{cause}" if ENGLISH_PROSE.search(cause) else cause
    return _AFTER_JAPANESE.sub(_punctuation, text)


def _punctuation(match: re.Match[str]) -> str:
    if match[1] is None:
        return _STOPS[match[0]]
    return f"（{_AFTER_JAPANESE.sub(_punctuation, match[1])}）{_STOPS.get(match[2], '')}"


@cache
def _clauses() -> list[tuple[re.Pattern[str], str]]:
    """The longest first, since one may hold another."""
    _note, *lines = (FOLDER / "causes.ja.tsv").read_text(encoding="utf-8").splitlines()
    clauses = []
    for line in sorted(lines, key=lambda line: -line.index("\t")):
        english, japanese = line.split("\t")
        pattern = re.escape(english)
        for hole, anything in _HOLES.items():
            pattern = pattern.replace(hole, anything)
        clauses.append((re.compile(pattern, re.IGNORECASE), japanese.format(r"\1", r"\2")))
    return clauses
