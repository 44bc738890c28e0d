"""One writer at a time. Each lock dies with its holder, so there is nothing to clean up after a crash."""

import sqlite3
from pathlib import Path

from sqlalchemy import Connection, text

from bot.store.errors import Taken, WrongStore

# PostgreSQL ends a session that is silent for this long. Its node has stopped posting by then.
SILENCE_SECONDS = 8
_LOCK = int.from_bytes(b"yure")

# The time-outs miss a node that froze halfway through a statement or its answer.
_END_FROZEN_HOLDER = text(
    """
    SELECT pg_terminate_backend(pid) FROM pg_locks JOIN pg_stat_activity USING (pid)
    WHERE locktype = 'advisory' AND classid = 0 AND objid = :lock AND granted
      AND datname = current_database() AND usename = current_user AND wait_event_type = 'Client'
      AND state_change < clock_timestamp() - make_interval(secs => :seconds)
    """
)


def lock_session(connection: Connection) -> None:
    """The lock is on the connection that writes, so a node that has lost it cannot write either."""
    with connection.begin():
        connection.execute(
            text(
                "SELECT set_config(name, :limit, false) FROM pg_settings"
                " WHERE name IN ('idle_session_timeout', 'idle_in_transaction_session_timeout')"
            ),
            {"limit": f"{SILENCE_SECONDS}s"},
        )
        if connection.scalar(text("SELECT pg_try_advisory_lock(:lock)"), {"lock": _LOCK}):
            return
        connection.execute(_END_FROZEN_HOLDER, {"lock": _LOCK, "seconds": SILENCE_SECONDS + 2})
    raise Taken("another node is active")


def lock_file(database: Path) -> sqlite3.Connection:
    """Held until the result is closed. SQLite's own locking works wherever SQLite does."""
    try:
        database.parent.mkdir(parents=True, exist_ok=True)
        holder = sqlite3.connect(f"{database}.lock", timeout=0, isolation_level=None)
    except (OSError, sqlite3.Error) as error:
        raise WrongStore(f"cannot write in the folder {database.parent.absolute()}: {error}") from None
    try:
        holder.execute("PRAGMA journal_mode = OFF")
        holder.execute("BEGIN EXCLUSIVE")
    except sqlite3.Error as error:
        holder.close()
        if error.sqlite_errorcode == sqlite3.SQLITE_BUSY:
            raise Taken(f"another yurebot is using {database}") from None
        raise WrongStore(f"cannot lock {database}.lock: {error}") from None
    return holder
