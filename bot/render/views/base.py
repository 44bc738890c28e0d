"""What all views share."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import TypeVar, dataclass_transform

Key = TypeVar("Key", bound=int)


@dataclass_transform(frozen_default=True, eq_default=False)
class View:
    """A frozen dataclass that is known by identity, so that remembering by it costs nothing."""

    def __init_subclass__(cls) -> None:
        dataclass(frozen=True, eq=False)(cls)


class Group(View):
    label: str
    names: tuple[str, ...]


def ranked(pairs: Iterable[tuple[Key, str]], label: Callable[[Key], str]) -> tuple[Group, ...]:
    """Names grouped by their value, the highest first."""
    names: dict[Key, list[str]] = {}
    for key, name in pairs:
        names.setdefault(key, []).append(name)
    return tuple(Group(label(key), tuple(names[key])) for key in sorted(names, reverse=True))
