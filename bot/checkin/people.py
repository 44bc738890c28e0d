"""What a check-in asks a platform about people."""

from collections.abc import Collection, Sequence
from typing import Literal, NamedTuple, Protocol, runtime_checkable

from bot.alerts.checkin import Person


class People(NamedTuple):
    known: Sequence[Person]
    unchecked: Sequence[str] = ()  # the ids of those who could not be looked up, and so may be bots
    lacking_scope: str = ""  # why they could not


class Unlisted(Exception):
    """A channel's people cannot be listed."""

    def __init__(self, why: Literal["scope", "intent", "kind", "size", "failure"], detail: str = "") -> None:
        super().__init__(why, detail)
        self.why, self.detail = why, detail


@runtime_checkable
class ListsPeople(Protocol):
    async def people(self, channel: str) -> People:
        """Those who can see the channel, without bots. Raises Unlisted."""


@runtime_checkable
class NamesPeople(Protocol):
    """A platform whose presses carry only a handle."""

    async def names(self, users: Collection[str]) -> Sequence[Person]:
        """As many as can be learnt within a few seconds, the first ones first."""
