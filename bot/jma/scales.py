"""JMA's ordered scales."""

import re
import unicodedata
from enum import IntEnum


class Intensity(IntEnum):
    """Seismic intensity (震度). The values only give the order; `str()` gives JMA's code, such as `5-`."""

    ZERO = 1  # every member is true, so `if intensity` asks only whether there is one
    ONE = 10
    TWO = 20
    THREE = 30
    FOUR = 40
    FIVE_LOWER = 45
    FIVE_UPPER = 50
    SIX_LOWER = 55
    SIX_UPPER = 60
    SEVEN = 70

    def __str__(self) -> str:
        return _CODES[self]

    def __format__(self, spec: str) -> str:
        return format(str(self), spec)

    @property
    def japanese(self) -> str:
        return str(self).replace("-", "弱").replace("+", "強")

    @property
    def english(self) -> str:
        return str(self).replace("-", " Lower").replace("+", " Upper")


INTENSITY_BY_CODE = dict(zip(["0", "1", "2", "3", "4", "5-", "5+", "6-", "6+", "7"], Intensity, strict=True))
_CODES = {intensity: code for code, intensity in INTENSITY_BY_CODE.items()}
_SIGNS = {"弱": "-", "強": "+", "−": "-", "lower": "-", "upper": "+"}


def read_intensity(written: str) -> Intensity | None:
    """From JMA's code, or as it writes the value elsewhere: 6+, ６強, 震度6強, 6 Upper."""
    return INTENSITY_BY_CODE.get(written) or INTENSITY_BY_CODE.get(_bare(written, "震度"))


def read_lgint(written: str) -> int | None:
    bare = _bare(written, "(?:長周期地震動)?階級")
    return int(bare) if bare in ("0", "1", "2", "3", "4") else None


def _bare(written: str, label: str) -> str:
    plain = re.sub(rf"\s|^{label}", "", unicodedata.normalize("NFKC", written[:40]).lower())
    return plain[:1] + _SIGNS.get(plain[1:], plain[1:])


class Grade(IntEnum):
    """What is in force on a tsunami coast."""

    NONE = 0
    FORECAST = 1
    ADVISORY = 2
    WARNING = 3
    MAJOR = 4

    @property
    def word(self) -> str:
        return self.name.lower()
