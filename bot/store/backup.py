"""A copy of a store as it was at one moment, in one SQLite file. It takes no lock, and migrates nothing."""

import os
import shutil
import sqlite3
import tempfile
from contextlib import closing, suppress
from pathlib import Path

from sqlalchemy import URL, Connection, MetaData, func, select
from sqlalchemy.exc import SQLAlchemyError

from bot.store import engines, locks
from bot.store.errors import StoreError, WrongStore, cause_of
from bot.store.migrate import format_of, migrate

_AT_ONCE = 200
_SQLITE = b"SQLite format 3\0"
_JOURNALS = ("-wal", "-shm", "-journal")
_VERSIONS = "alembic_version"


def back_up(url: str, file: Path) -> dict[str, int]:
    """The rows saved, by table. `file` is replaced in one step, or else stays as it was."""
    address = engines.parse_url(url)
    try:
        file = Path(os.path.realpath(file.expanduser()))
        _check(address, file)
        with tempfile.TemporaryDirectory(prefix=f".{file.name}.", dir=file.parent) as folder:
            draft = Path(folder) / "backup.db"
            draft.touch(0o600)
            counts = _write(address, draft)
            _put_in_place(draft, file)
    except SQLAlchemyError as error:
        raise StoreError(cause_of(error)) from None
    except sqlite3.Error as error:
        raise StoreError(str(error)) from None
    except OSError as error:
        raise StoreError(f"cannot write {file}: {error.strerror}") from None
    return counts


def _check(address: URL, file: Path) -> None:
    if address.get_backend_name() == "sqlite":
        source = engines.file_of(address)
        if not (source and source.is_file()):
            raise WrongStore(f"there is no database at {source.absolute() if source else 'that address'}")
        if str(file) in (f"{source.resolve()}{ending}" for ending in ("", ".lock", *_JOURNALS)):
            raise WrongStore(f"{file} is the database itself. Choose another name")
    if file.exists() and not file.is_file():
        raise WrongStore(f"{file} is not a file. Give a file's name, such as backup.db")
    with suppress(FileNotFoundError), file.open("rb") as earlier:
        if earlier.read(len(_SQLITE)) not in (_SQLITE, b""):
            raise WrongStore(f"{file} is not an earlier backup, so it is not replaced. Choose another name")
    if Path(f"{file}.lock").exists():
        locks.lock_file(file).close()  # raises if a bot is running on it


def _write(address: URL, draft: Path) -> dict[str, int]:
    draft_address = URL.create("sqlite", database=str(draft))
    with engines.connect(address) as source:
        if source.dialect.name != "sqlite":
            source.execution_options(isolation_level="REPEATABLE READ", postgresql_readonly=True)
        if not (version := format_of(source)):
            raise WrongStore("the database is empty: yurebot has never run on it")
        if isinstance(driver := source.connection.driver_connection, sqlite3.Connection):
            with closing(sqlite3.connect(draft)) as copy:
                driver.backup(copy)
        else:
            with engines.connect(draft_address) as target:
                migrate(target, version)
                _copy_rows(source, target)
    with engines.connect(draft_address) as target:
        counts = {
            name: target.scalar(select(func.count()).select_from(table)) or 0
            for name, table in _tables(target).tables.items()
        }
    with closing(sqlite3.connect(draft)) as copy:
        copy.execute("PRAGMA journal_mode = DELETE")  # so that it is one file, and opens on a read-only disk
        if (verdict := copy.execute("PRAGMA quick_check(1)").fetchone()[0]) != "ok":
            raise StoreError(f"the database is damaged: {verdict}")
    return counts


def _tables(connection: Connection) -> MetaData:
    """As the file has them, since a backup is often taken of an older format, just before an upgrade."""
    found = MetaData()
    found.reflect(connection, only=lambda name, _: name != _VERSIONS)
    return found


def _copy_rows(source: Connection, target: Connection) -> None:
    for table in _tables(target).sorted_tables:
        target.execute(table.delete())  # whatever a migration put there
        for rows in source.execute(select(table).execution_options(yield_per=_AT_ONCE)).partitions():
            target.execute(table.insert(), [row._asdict() for row in rows])
    target.commit()


def _put_in_place(draft: Path, file: Path) -> None:
    with draft.open("rb+") as written:
        os.fsync(written.fileno())
    with suppress(FileNotFoundError):
        shutil.copymode(file, draft)
    for ending in _JOURNALS:  # SQLite would apply the old file's to the new one
        Path(f"{file}{ending}").unlink(missing_ok=True)
    draft.replace(file)
