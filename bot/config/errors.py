"""What is wrong with the settings, and where."""

from collections.abc import Iterable
from dataclasses import dataclass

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
    """Every fault that was found, one a line."""

    def __init__(self, *faults: Fault) -> None:
        self.faults = sorted(dict.fromkeys(faults), key=lambda fault: fault.origin)
        super().__init__("\n".join(map(str, self.faults)))


def did_you_mean(word: str, known: Iterable[str]) -> str:
    """The nearest known word as a sentence, or all of them if none is near."""
    words = list(known)
    near = nearest(word, words)
    return f"Did you mean {near[0]}?" if near else f"Use one of: {', '.join(words)}."
