"""A length of time in a subscription: `30m`, `1時間30分`, `2 hours`."""

import re
from datetime import timedelta

from bot.alerts.subscription import Language

LONGEST = timedelta(days=7)

# Seconds, then the unit as it is stored, in Japanese and in English.
_UNITS = (
    (86400, "d", "日", "day"),
    (3600, "h", "時間", "hour"),
    (60, "m", "分", "minute"),
    (1, "s", "秒", "second"),
)
_SECONDS = {
    **{word: size for size, *words in _UNITS for word in (*words, f"{words[-1]}s")},
    "日間": 86400,
    "hr": 3600,
    "hrs": 3600,
    "分間": 60,
    "min": 60,
    "mins": 60,
    "秒間": 1,
    "sec": 1,
    "secs": 1,
}
_PART = rf"([0-9]{{1,6}}(?:\.[0-9]+)?)\s*({'|'.join(sorted(_SECONDS, key=len, reverse=True))})(?![a-z])"
SPAN = rf"{_PART}(?:\s*{_PART})*"


def read_span(word: str) -> timedelta | None:
    """From a folded word. None for a bad one, such as a number with no unit."""
    word = word.replace("時間半", "時間30分")
    if not re.fullmatch(SPAN, word):
        return None
    seconds = round(sum(float(amount) * _SECONDS[unit] for amount, unit in re.findall(_PART, word)))
    return timedelta(seconds=seconds) if 0 < seconds <= LONGEST.total_seconds() else None


def spell_span(span: timedelta, language: Language | None = None) -> str:
    """In words, or with no language as it is stored."""
    rest, parts = round(span.total_seconds()), []
    for size, short, japanese, english in _UNITS:
        count, rest = divmod(rest, size)
        if count:
            unit = {None: short, "ja": japanese}.get(language, f" {english}{'s' * (count > 1)}")
            parts.append(f"{count}{unit}")
    return ("" if language in (None, "ja") else " ").join(parts)
