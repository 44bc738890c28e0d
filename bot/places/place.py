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
    key: str = field(init=False, compare=False, repr=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "key", f"{self.kind}:{self.code}")

    def __hash__(self) -> int:
        return hash(self.key)
