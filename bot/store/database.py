"""The active node's one connection, on a thread of its own."""

import asyncio
import itertools
import sqlite3
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing, suppress
from typing import Concatenate, ParamSpec, Self, TypeVar

from sqlalchemy import Connection, func, select
from sqlalchemy.exc import SQLAlchemyError

from bot.store import engines, locks, tables
from bot.store.errors import StoreError, WrongStore, cause_of
from bot.store.fitness import require_fit, require_writable
from bot.store.migrate import format_of, migrate

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")

HEARTBEAT_SECONDS = 1.0
LEASE_SECONDS = locks.SILENCE_SECONDS - 2.0
_HOPELESS = (sqlite3.SQLITE_NOTADB, sqlite3.SQLITE_CANTOPEN, sqlite3.SQLITE_CORRUPT)


class Database:
    """`async with` takes the lock and migrates, or raises `Taken` or another `StoreError`."""

    def __init__(self, url: str) -> None:
        self._url = engines.parse_url(url)
        self.shared = self._url.get_backend_name() != "sqlite"
        self._thread = ThreadPoolExecutor(1, thread_name_prefix="store")
        self._resources = ExitStack()
        self._lost = False
        self._renewed = _clocks()

    async def __aenter__(self) -> Self:
        try:
            await asyncio.wrap_future(self._thread.submit(self._open))
        except BaseException:
            await self.__aexit__()
            raise
        return self

    async def __aexit__(self, *_: object) -> None:
        closed = asyncio.wrap_future(self._thread.submit(self._close))
        self._thread.shutdown(wait=False)
        await asyncio.wait([closed], timeout=5)

    async def run(
        self,
        work: Callable[Concatenate[Connection, Arguments], Result],
        *arguments: Arguments.args,
        **keywords: Arguments.kwargs,
    ) -> Result:
        """`work(connection, …)` as one transaction. They run one at a time, in the order of the calls."""

        def transact() -> Result:
            if self._lost:
                raise StoreError("the connection to the database was lost")
            began = _clocks()
            try:
                with self._connection.begin():
                    result = work(self._connection, *arguments, **keywords)
            except SQLAlchemyError as error:
                # SQLAlchemy would connect again, and without the lock.
                self._lost |= self._connection.invalidated
                self._undo_failed_commit()
                raise StoreError(cause_of(error)) from None
            self._renewed = began
            return result

        try:
            outcome = self._thread.submit(transact)
        except RuntimeError:
            raise StoreError("the database is closed") from None
        return await asyncio.wrap_future(outcome)

    def next_id(self) -> int:
        return next(self._ids)

    @property
    def leased(self) -> bool:
        """Whether no other node can have taken over yet."""
        silence = max(now - then for now, then in zip(_clocks(), self._renewed, strict=True))
        return not self._lost and (not self.shared or silence < LEASE_SECONDS)

    async def keep_lease(self) -> None:
        """Returns when the lock is lost. A lease that merely ran out comes back with the next answer."""
        while not self._lost:
            await asyncio.sleep(HEARTBEAT_SECONDS)
            if self.shared:
                try:
                    async with asyncio.timeout(4 * locks.SILENCE_SECONDS):
                        await self.run(require_writable)
                except (StoreError, TimeoutError):
                    self._lost = True

    def _open(self) -> None:
        if file := engines.file_of(self._url):
            self._resources.enter_context(closing(locks.lock_file(file)))
        try:
            self._connection = self._resources.enter_context(engines.connect(self._url))
            if self.shared:
                with self._connection.begin():
                    require_writable(self._connection)
                locks.lock_session(self._connection)
                with self._connection.begin():
                    require_fit(self._connection, new=format_of(self._connection) is None)
            migrate(self._connection)
            self._renewed = _clocks()
            with self._connection.begin():
                # A card can outlive the telegram that it last showed.
                numbers = (tables.telegrams.c.id, tables.cards.c.id, tables.cards.c.upto, tables.outbox.c.id)
                last = max(self._connection.scalar(select(func.max(column))) or 0 for column in numbers)
        except SQLAlchemyError as error:
            if getattr(getattr(error, "orig", None), "sqlite_errorcode", None) in _HOPELESS:
                raise WrongStore(f"{file}: {cause_of(error)}") from None
            raise StoreError(cause_of(error)) from None
        self._ids = itertools.count(last + 1)

    def _undo_failed_commit(self) -> None:
        if not (self._lost or self.shared):
            self._connection.connection.rollback()

    def _close(self) -> None:
        self._lost = True
        with suppress(SQLAlchemyError):
            self._resources.close()


def _clocks() -> tuple[float, float]:
    """The first stands still while a machine is suspended; the second can be set back."""
    return time.monotonic(), time.time()
