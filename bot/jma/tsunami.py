"""Tsunami warnings, arrival times and observations: VTSE41, 51 and 52."""

import re
from dataclasses import dataclass, field
from datetime import datetime
from functools import lru_cache
from sys import intern
from typing import Literal

from bot.jma import unknown
from bot.jma.document import Element
from bot.jma.errors import Unreadable
from bot.jma.fields import attribute, each, find, moment, number, text
from bot.jma.scales import Grade

_GRADE_BY_CODE = {
    **dict.fromkeys(["00", "50", "60"], Grade.NONE),
    **dict.fromkeys(["71", "72", "73"], Grade.FORECAST),
    "62": Grade.ADVISORY,
    "51": Grade.WARNING,
    **dict.fromkeys(["52", "53"], Grade.MAJOR),
}
_GRADE_BY_NAME = {
    **dict.fromkeys(["津波なし", "警報解除", "津波注意報解除"], Grade.NONE),
    **dict.fromkeys(["津波予報（若干の海面変動）", "津波予報"], Grade.FORECAST),
    "津波注意報": Grade.ADVISORY,
    **dict.fromkeys(["津波警報", "津波の津波警報"], Grade.WARNING),
    **dict.fromkeys(["大津波警報", "大津波警報：発表", "大津波の津波警報"], Grade.MAJOR),
}
# What a name that is new to us sounds like. The first of these words in it decides.
_GRADE_BY_WORD = {
    **dict.fromkeys(["大津波", "巨大", "特別"], Grade.MAJOR),
    "警報": Grade.WARNING,
    "注意報": Grade.ADVISORY,
    "予報": Grade.FORECAST,
}
_GRADE_WORD = re.compile("|".join(_GRADE_BY_WORD))
_LIFTINGS = ("50", "60", "72", "73")

Bound = Literal["exact", "over", "under", "at_least", "huge", "high"]
_BOUNDS: dict[str, Bound] = {
    "巨大": "huge",
    "高い": "high",
    "超": "over",
    "未満": "under",
    "以上": "at_least",
}


@dataclass(frozen=True, slots=True)
class Height:
    metres: float | None  # None for "huge" and "high"
    bound: Bound = "exact"
    rising: bool = False


@dataclass(frozen=True, slots=True)
class Wave:
    """The first wave or the highest, forecast or observed."""

    at: datetime | None = None
    height: Height | None = None
    notes: tuple[str, ...] = ()  # JMA's words: 津波到達中と推測, 観測中, 微弱, 欠測, 重要, …
    revised: bool = False


@dataclass(frozen=True, slots=True)
class Gauge:
    code: str
    name: str
    coast: str  # its code; empty offshore
    first: Wave
    highest: Wave
    high_tide_at: datetime | None = None
    sensor: str = ""


@dataclass(frozen=True, slots=True)
class Coast:
    code: str
    name: str
    kind: str  # JMA's code; empty in an estimate
    grade: Grade
    last_grade: Grade
    first: Wave
    highest: Wave
    gauges: tuple[Gauge, ...] = ()
    # JMA's names for the grades, where they are new to us. They are what is shown.
    grade_name: str = ""
    last_grade_name: str = ""
    unknown_grade: bool = False  # its code is new or belies its name, so `grade` is only what it counts as
    listed: frozenset[str] = field(default=frozenset(), compare=False, repr=False)  # the telegram's coasts

    @property
    def lowered(self) -> bool:
        """Whether JMA says that it eases or lifts an advisory or a warning here."""
        return self.kind in _LIFTINGS or self.last_grade > max(self.grade, Grade.FORECAST)


@dataclass(frozen=True)
class Tsunami:
    coasts: tuple[Coast, ...]
    observations: tuple[Gauge, ...]
    estimates: tuple[Coast, ...]  # JMA's, from the offshore observations

    @property
    def grade(self) -> Grade:
        return max((coast.grade for coast in self.coasts), default=Grade.NONE)


_NO_WAVE = Wave()


def read_tsunami(element: Element) -> Tsunami:
    items = each(element, "Forecast/Item")
    listed = frozenset(_shared(item, "Area/Code") for item in items)
    coasts = tuple(_coast(item, listed) for item in items)
    if not all(coast.kind and coast.code for coast in coasts):
        raise Unreadable("a tsunami coast has no code or no kind code")
    return Tsunami(
        coasts=coasts,
        observations=tuple(gauge for item in each(element, "Observation/Item") for gauge in _gauges(item)),
        estimates=tuple(_coast(item, listed) for item in each(element, "Estimation/Item")),
    )


def _shared(parent: Element, path: str) -> str:
    """A tsunami's coasts stay in memory for a week, and the next one names the same places."""
    return intern(text(parent, path))


def _coast(item: Element, listed: frozenset[str]) -> Coast:
    grade, grade_name = _grade(find(item, "Category/Kind"))
    last_grade, last_grade_name = _grade(find(item, "Category/LastKind"))
    return Coast(
        code=_shared(item, "Area/Code"),
        name=_shared(item, "Area/Name"),
        kind=_shared(item, "Category/Kind/Code"),
        grade=unknown.GRADE if grade is None else grade,
        last_grade=unknown.GRADE if last_grade is None else last_grade,
        first=_wave(find(item, "FirstHeight")),
        highest=_wave(find(item, "MaxHeight")),
        gauges=_gauges(item),
        grade_name=grade_name,
        last_grade_name=last_grade_name,
        unknown_grade=grade is None,
        listed=listed,
    )


def _grade(kind: Element | None) -> tuple[Grade | None, str]:
    """None if it is new to us; and its name, if that is."""
    code, name = text(kind, "Code"), text(kind, "Name")
    if not (code or name):
        return Grade.NONE, ""
    # The lifting of a grade that is new to us is still a lifting.
    by_name = _GRADE_BY_NAME.get(name, Grade.NONE if name.endswith(("報解除", "報：解除")) else None)
    grade = max((g for g in (_GRADE_BY_CODE.get(code), by_name) if g is not None), default=None)
    if name in _GRADE_BY_NAME:
        return grade, ""
    if grade is not None and _sounds_like(name) > grade:  # the code has been given to something graver
        return None, name
    return grade, name or (code if grade is None else "")


def _sounds_like(name: str) -> Grade:
    word = None if "解除" in name or name.endswith("なし") else _GRADE_WORD.search(name)
    return _GRADE_BY_WORD[word[0]] if word else Grade.NONE


def _gauges(item: Element) -> tuple[Gauge, ...]:
    coast = _shared(item, "Area/Code")
    return tuple(
        Gauge(
            code=_shared(station, "Code"),
            name=_shared(station, "Name"),
            coast=coast,
            first=_wave(find(station, "FirstHeight")),
            highest=_wave(find(station, "MaxHeight")),
            high_tide_at=moment(station, "HighTideDateTime"),
            sensor=text(station, "Sensor"),
        )
        for station in each(item, "Station")
    )


def _wave(element: Element | None) -> Wave:
    if element is None:
        return _NO_WAVE
    at, height = moment(element, "ArrivalTime") or moment(element, "DateTime"), _height(element)
    notes, revised = tuple(map(intern, text(element, "Condition").split())), text(element, "Revise") == "更新"
    return Wave(at, height, notes, revised) if at else _untimed_wave(height, notes, revised)


@lru_cache(maxsize=128)
def _untimed_wave(height: Height | None, notes: tuple[str, ...], revised: bool) -> Wave:
    """Shared, since most coasts have one of a few, such as "under 0.2 m"."""
    return Wave(None, height, notes, revised)


def _height(wave: Element) -> Height | None:
    description = attribute(wave, "TsunamiHeight", "description")
    bound: Bound = next((bound for word, bound in _BOUNDS.items() if word in description), "exact")
    if bound in ("huge", "high"):
        return Height(None, bound)
    metres = number(wave, "TsunamiHeight")
    rising = "上昇中" in attribute(wave, "TsunamiHeight", "condition")
    return None if metres is None else Height(metres, bound, rising)
