"""What is the same for every channel is worked out once."""

from collections.abc import Callable
from functools import lru_cache, wraps
from typing import Generic, TypeVar

from bot.alerts.subscription import Language

Subject = TypeVar("Subject")
Result = TypeVar("Result")

# Each keeps its event's telegrams in memory, which is 2 MB for a great earthquake.
EVENTS_REMEMBERED = 4


class _Same(Generic[Subject]):
    """A key by identity, since hashing a telegram would walk all its stations."""

    def __init__(self, subject: Subject) -> None:
        self.subject = subject

    def __hash__(self) -> int:
        return id(self.subject)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Same) and other.subject is self.subject


def per_language(build: Callable[[Subject, Language], Result]) -> Callable[[Subject, Language], Result]:
    @lru_cache(maxsize=EVENTS_REMEMBERED)
    def remembered(_: _Same[Subject]) -> dict[Language, Result]:
        return {}

    @wraps(build)
    def recall(subject: Subject, language: Language) -> Result:
        built = remembered(_Same(subject))
        if language not in built:
            built[language] = build(subject, language)
        return built[language]

    return recall


@lru_cache(maxsize=512)
def once(view: object, macro: Callable[..., str], *arguments: object) -> str:
    return macro(view, *arguments)
