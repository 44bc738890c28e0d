"""What is wrong with the settings, and where."""

import re
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, replace

from bot.alerts.keys.words import nearest


@dataclass(frozen=True, order=True)
class Origin:
    """A line of the file, or an environment variable."""

    source: str
    line: int = 0

    def __str__(self) -> str:
        return f"{self.source}:{self.line}" if self.line else self.source


@dataclass(frozen=True)
class Fault:
    origin: Origin
    key: str
    cause: str

    def __str__(self) -> str:
        return ": ".join(filter(None, (str(self.origin), self.key, self.cause)))


class ConfigError(ValueError):
    """Every fault that was found. Its text has a line for each that is not a repeat."""

    def __init__(self, *faults: Fault) -> None:
        self.faults = sorted(dict.fromkeys(faults), key=lambda fault: fault.origin)
        super().__init__("\n".join(map(str, counted(self.faults))))


def counted(faults: Iterable[Fault]) -> list[Fault]:
    """The first of the faults that differ only in which item of a list they are in, with their number."""
    alike = defaultdict(list)
    for fault in faults:
        alike[re.sub(r"\[\d+\]", "", fault.key) or fault.origin, fault.cause].append(fault)
    return [
        replace(first, cause=f"{first.cause} ({len(rest) + 1:,} times; the last is at {rest[-1].origin})")
        if rest
        else first
        for first, *rest in alike.values()
    ]


def did_you_mean(word: str, known: Iterable[str]) -> str:
    """The nearest known word as a sentence, or all of them if none is near."""
    words = list(known)
    near = nearest(word, words)
    return f"Did you mean {near[0]}?" if near else f"Use one of: {', '.join(words)}."
