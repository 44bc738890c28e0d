"""Why some text names no single place."""

from collections.abc import Iterable
from typing import Literal

from bot.places.place import Kind, Place
from bot.places.table import prefectures_of

Problem = Literal["unknown", "ambiguous", "bare_number"]

_LONGEST_QUERY = 40
_WORDING: dict[Problem, tuple[str, str]] = {
    "unknown": ("is not a known place", "Nearest"),
    "ambiguous": ("could be more than one place", "Choose one"),
    "bare_number": (
        "is a bare number, and JMA's tables reuse codes: write a name, or a key such as pref:17",
        "With this code",
    ),
}


class PlaceError(ValueError):
    """`query` is what was typed, cut short. `candidates` are the rivals, or else the nearest names."""

    def __init__(self, query: str, problem: Problem, candidates: Iterable[Place] = ()) -> None:
        query = " ".join(query.split())
        self.query = query if len(query) <= _LONGEST_QUERY else f"{query[:_LONGEST_QUERY]}…"
        self.problem = problem
        self.candidates = tuple(candidates)
        super().__init__(self.query, problem, self.candidates)

    def __str__(self) -> str:
        fault, lead = _WORDING[self.problem]
        choices = f" {lead}: {'; '.join(map(_describe, self.candidates))}." if self.candidates else ""
        return f"{self.query!r} {fault}.{choices}"


def _describe(place: Place) -> str:
    prefectures = [] if place.kind is Kind.PREFECTURE else [p.name for p in prefectures_of(place)]
    return f"{place.name} / {place.english} ({', '.join([*prefectures, place.key])})"
