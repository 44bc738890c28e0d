"""What an answer's headers say of the cached copy that it came from."""

import re
from collections.abc import Mapping
from typing import NamedTuple


class Freshness(NamedTuple):
    lifetime: int | None = None  # seconds for which the cache keeps a copy
    age: int = 0  # whole seconds for which it has had this one


def freshness_of(headers: Mapping[str, str]) -> Freshness:
    given = dict(
        re.findall(r'\b(max-age|s-maxage)="?([0-9]{1,9})\b', headers.get("Cache-Control", "").lower())
    )
    lifetime = given.get("s-maxage") or given.get("max-age")  # the first is meant for shared caches
    age = re.fullmatch("[0-9]{1,9}", headers.get("Age", "").strip())
    return Freshness(int(lifetime) if lifetime else None, int(age[0]) if age else 0)
