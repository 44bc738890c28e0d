"""Intensities and long-period classes as numbers to sort by, and back to words."""

from bot.alerts.subscription import Language
from bot.jma import Intensity
from bot.render.wording import values


class Ranks:
    """A value that is new to us ranks above all the rest."""

    _FIRST_UNKNOWN = 100

    def __init__(self, language: Language) -> None:
        self._language = language
        self._unknown: list[str] = []

    def of(self, value: int | None, unknown: str) -> int:
        if unknown and unknown not in self._unknown:
            self._unknown.append(unknown)
        return self._FIRST_UNKNOWN + self._unknown.index(unknown) if unknown else value or 0

    def intensity(self, rank: int) -> str:
        if 0 < rank < self._FIRST_UNKNOWN:
            return values.intensity(Intensity(rank), self._language)
        return self.lgint(rank)

    def lgint(self, rank: int) -> str:
        if rank >= self._FIRST_UNKNOWN:
            return values.unknown(self._unknown[rank - self._FIRST_UNKNOWN], self._language)
        return str(rank or "")
