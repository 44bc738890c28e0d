"""Stores presses and notes, many to a commit, so that a telegram never waits behind more than one."""

import asyncio
import logging
import re
from collections.abc import Callable, Collection, Sequence
from datetime import datetime
from typing import NamedTuple

from sqlalchemy import Connection

from bot.alerts.checkin import Checkin, Choice, Person
from bot.checkin.wording import NOTE, PREFIX, Outcome
from bot.store import checkins
from bot.store.database import Database
from bot.store.errors import StoreError

log = logging.getLogger(__name__)

_ID = re.compile(rf"{PREFIX}(([0-9]{{1,18}})-[0-9]+):({'|'.join([*Choice, NOTE])})")
_AT_ONCE = 100


class Act(NamedTuple):
    """A press or a submitted form. The person and the channels are those that the platform named."""

    id: str  # of the button or form
    person: Person
    channels: Collection[str]  # where it happened: a thread comes with its parent
    note: str = ""

    @property
    def is_about_a_note(self) -> bool:
        return self.id.endswith(f":{NOTE}")


class Result(NamedTuple):
    outcome: Outcome
    checkin: Checkin | None = None
    choice: Choice | None = None
    earlier: Choice | None = None


def checkin_of(connection: Connection, act: Act) -> Checkin | None:
    found = _ID.fullmatch(act.id)
    checkin = checkins.get(connection, int(found[2])) if found else None
    return (
        checkin
        if found and checkin and checkin.reference == found[1] and checkin.channel in act.channels
        else None
    )


def note_so_far(connection: Connection, act: Act) -> str:
    checkin = checkin_of(connection, act)
    return checkins.note_of(connection, checkin.id, act.person.id) if checkin else ""


class Recorder:
    def __init__(self, database: Database, clock: Callable[[], datetime]) -> None:
        self._database, self._clock = database, clock
        self._waiting: list[tuple[Act, asyncio.Future[Result]]] = []
        self._writer: asyncio.Task[None] | None = None

    async def record(self, act: Act) -> Result:
        """Returns once it is committed, or has failed."""
        outcome: asyncio.Future[Result] = asyncio.get_running_loop().create_future()
        self._waiting.append((act, outcome))
        self._writer = self._writer or asyncio.create_task(self._write())
        return await asyncio.shield(outcome)

    async def _write(self) -> None:
        while self._waiting:
            batch, self._waiting = self._waiting[:_AT_ONCE], self._waiting[_AT_ONCE:]
            try:
                results = await self._database.run(_record, [act for act, _ in batch], self._clock())
            except Exception as error:
                # Not its text: a database may quote the row that it refused.
                kind = "the database failed" if isinstance(error, StoreError) else type(error).__name__
                log.warning("answers to a check-in could not be stored (%s): %d", kind, len(batch))
                results = [Result(Outcome.FAILED)] * len(batch)
            for (_, outcome), result in zip(batch, results, strict=True):
                outcome.set_result(result)
        self._writer = None


def _record(connection: Connection, acts: Sequence[Act], now: datetime) -> list[Result]:
    return [_record_one(connection, act, now) for act in acts]


def _record_one(connection: Connection, act: Act, now: datetime) -> Result:
    checkin = checkin_of(connection, act)
    if checkin is None or checkin.ending_at(now):
        return Result(Outcome.CLOSED, checkin)
    if act.is_about_a_note:
        noted = checkins.annotate(connection, checkin.id, act.person.id, act.note)
        return Result(Outcome.NOTED if noted else Outcome.CLOSED, checkin)
    choice = Choice(act.id.rpartition(":")[2])
    return Result(
        Outcome.ANSWERED, checkin, choice, checkins.answer(connection, checkin.id, act.person, choice, now)
    )
