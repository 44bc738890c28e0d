"""What JMA states about one hazard at one place, in the same terms for every hazard."""

from enum import IntEnum, StrEnum
from typing import NamedTuple

from bot.jma import Grade

ANYWHERE = ""  # as a place: what was said of all a channel's areas at once, such as "no tsunami threat"
UNLISTED = "unlisted"  # as a code


class Hazard(StrEnum):
    """Each with what its `level` counts."""

    TSUNAMI = "tsunami"  # a Grade, on a coast
    EARLY_WARNING = "early_warning"  # FORECAST or WARNED
    SHAKING = "shaking"  # an Intensity
    LONG_PERIOD = "long_period"  # its class
    VOLCANO = "volcano"  # the alert level, or the level that its keyword stands for
    MEASURE = "measure"  # RESTRICTED or EVACUATED, in a municipality
    MARINE = "marine"  # as VOLCANO, for the sea round it
    ASH = "ash"  # 1 advisory, 2 warning, 3 the top grade
    MEGAQUAKE = "megaquake"  # 1 advisory, 2 warning
    # The rest are 1 where there is one.
    INQUIRY = "inquiry"  # into whether a megaquake has become likelier
    ERUPTION = "eruption"
    ASHFALL = "ashfall"  # the forecast for one eruption
    QUAKE = "quake"  # where and how large the earthquake was
    REPORT = "report"  # any other telegram


FORECAST, WARNED = 1, 2
RESTRICTED, EVACUATED = 1, 2

# These stand until JMA ends them, under whichever EventID. The others belong to their own event.
LASTING = frozenset(
    {
        Hazard.TSUNAMI,
        Hazard.VOLCANO,
        Hazard.MEASURE,
        Hazard.MARINE,
        Hazard.ASH,
        Hazard.MEGAQUAKE,
        Hazard.INQUIRY,
    }
)
_IN_FORCE_FROM = {Hazard.TSUNAMI: int(Grade.ADVISORY), Hazard.VOLCANO: 2, Hazard.MARINE: 2}


class Weight(IntEnum):
    """How much a statement matters to a reader, whatever its hazard."""

    CALM = 0  # nothing is in force
    SLIGHT = 1  # revised every second, like an early forecast
    LESSER = 2
    SERIOUS = 3
    GRAVE = 4  # worth a ping


Key = tuple[Hazard, str, str]


class Statement(NamedTuple):
    """Stored in this order, so a new field goes last."""

    hazard: Hazard
    place: str  # a key such as `coast:360`, or "all"
    level: int
    weight: Weight
    details: str = ""  # differs whenever there is something new to say at the same level
    figure: int = 0  # a tsunami's expected height, in centimetres
    estimate: bool = False  # a forecast, or a region's value standing in for a municipality's
    scope: str = ""  # the volcano of a measure, or the eruption of an ash forecast
    name: str = ""  # JMA's name for the place, where our tables may lack it
    words: str = ""  # JMA's name for the level, where the number does not say it all
    code: str = ""  # JMA's code for `words`
    until: int = 0  # the end of its stated period, in seconds since 1970
    unknown: bool = False  # `words` are new to us, so `level` is only what they count as

    @property
    def key(self) -> Key:
        return self.hazard, self.place, self.scope

    @property
    def in_force(self) -> bool:
        return self.level >= _IN_FORCE_FROM.get(self.hazard, 1)

    def unlisted(self) -> "Statement":
        """What is left of it when JMA's newest telegram does not name the place."""
        return Statement(
            self.hazard, self.place, 0, Weight.CALM, scope=self.scope, name=self.name, code=UNLISTED
        )
