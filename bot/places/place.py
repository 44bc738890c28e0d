"""A place, and the kinds of place."""

from dataclasses import dataclass, field
from enum import StrEnum


class Kind(StrEnum):
    PREFECTURE = "pref"
    REGION = "region"
    CITY = "city"
    COAST = "coast"
    VOLCANO = "volcano"


@dataclass(frozen=True, slots=True)
class Place:
    """Known by kind and code together: JMA's tables reuse each other's codes."""

    kind: Kind
    code: str
    name: str = field(compare=False)
    kana: str = field(compare=False, repr=False)
    english: str = field(compare=False, repr=False)
    latitude: float | None = field(compare=False, repr=False)
    longitude: float | None = field(compare=False, repr=False)

    @property
    def key(self) -> str:
        return f"{self.kind}:{self.code}"
