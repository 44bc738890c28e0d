"""The rule for what JMA has changed since our tables were made.

What we do not recognise is possibly serious and possibly here. A value counts as the top of its scale
(below), and a place as any that it could be (`alerts.new_places`). Either keeps JMA's own words, so what it
counts as is for thresholds alone and is never shown. `alerts.novelties` lists both, for the reader of a
message and for the operator.

A thing is recognised by its code or by its name. Where the two disagree, the graver is believed.
"""

from typing import Final, Literal, NamedTuple

from bot.jma.scales import Grade, Intensity

INTENSITY: Final = Intensity.SEVEN
LGINT: Final = 4
GRADE: Final = Grade.MAJOR
VOLCANO_LEVEL: Final = 5
ASH_GRADE: Final = 3
STAGE: Final = "warning"

BLANK: Final = "?"  # stands for JMA's words where a value is there but empty

What = Literal[
    "title",
    "info_type",
    "layout",
    "stage",
    "magnitude",
    "prefecture",
    "region",
    "town",
    "coast",
    "volcano",
    "intensity",
    "lgint",
    "grade",
    "warning_kind",
    "level",
    "measure",
    "ash_grade",
]


class Novelty(NamedTuple):
    """One thing in a telegram that we do not recognise."""

    what: What
    words: str  # JMA's
    code: str = ""

    def __str__(self) -> str:
        return " ".join(filter(None, [self.what, self.code, *self.words.split()]))[:200]

    @property
    def is_place(self) -> bool:
        return self.what in ("prefecture", "region", "town", "coast", "volcano")
