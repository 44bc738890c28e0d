"""What a source hands over, and to whom."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from datetime import datetime
from enum import Enum, auto
from typing import Protocol


class Timing(Enum):
    LIVE = auto()
    CATCH_UP = auto()  # missed while we, or the feed, were down
    BACKLOG = auto()  # already in the feed at the very first start


@dataclass(frozen=True)
class Entry:
    """What the feed says of a telegram."""

    id: str
    url: str
    title: str
    summary: str
    updated: datetime | None


@dataclass(frozen=True)
class Arrival:
    """One telegram's bytes, with where they came from."""

    source: str
    raw: bytes  # empty if the entry's file could not be had
    timing: Timing = Timing.LIVE
    entry: Entry | None = None
    last_try: bool = True  # if false, an unreadable one leaves its entry unseen


class Inbox(Protocol):
    """The interface through which a source stores its telegrams.

    Any call may raise, for example on a full disk. Then nothing was stored, and the source tries again.
    """

    async def receive(self, arrivals: Sequence[Arrival]) -> list[Arrival]:
        """Store them, with their entries and the actions that they cause. Returns the unreadable ones."""

    async def unseen(self, entry_ids: Collection[str]) -> set[str]: ...

    async def recall(self, name: str) -> str | None: ...

    async def remember(self, name: str, value: str) -> None: ...
