"""A connection to SQLite or PostgreSQL, set up as the guarantee needs."""

import re
import sqlite3
from pathlib import Path
from urllib.parse import unquote

from sqlalchemy import URL, Connection, NullPool, create_engine, event, make_url
from sqlalchemy.exc import ArgumentError

from bot.store.errors import WrongStore

SCRATCH = "sqlite:///:memory:"

_SEVERAL_HOSTS = re.compile(r"(postgres[\w+]*://(?:[^@/]*@)?)([^@/?]*,[^@/?]*)([/?].*)?")
_HOST = re.compile(r"(?:\[(.+)\]|([^:]*))(?::(\d*))?")


def parse_url(text: str) -> URL:
    try:
        url = _make_url(text)
    except (ArgumentError, ValueError):
        raise WrongStore("the address is not sqlite:///FILE or postgresql://USER@HOST/NAME") from None
    if url.drivername.startswith("postgres"):
        return url.set(drivername="postgresql+psycopg")
    if url.get_backend_name() != "sqlite":
        raise WrongStore(f"only SQLite and PostgreSQL are supported, not {url.get_backend_name()}")
    return url


def _make_url(text: str) -> URL:
    """SQLAlchemy takes libpq's `host1:port,host2:port` only in the query."""
    if not (several := _SEVERAL_HOSTS.fullmatch(text)):
        return make_url(text)
    hosts, ports = [], []
    for each in several[2].split(","):
        if not (found := _HOST.fullmatch(each.strip())):
            raise ValueError
        hosts.append(unquote(found[1] or found[2]))
        ports.append(found[3] or "")
    query = {"host": ",".join(hosts)} | ({"port": ",".join(ports)} if any(ports) else {})
    return make_url(several[1] + (several[3] or "")).update_query_dict(query)


def file_of(url: URL) -> Path | None:
    if url.get_backend_name() != "sqlite" or url.database in (None, "", ":memory:"):
        return None
    return Path(url.database or "").expanduser()


def connect(url: URL) -> Connection:
    if url.get_backend_name() != "sqlite":
        # Without these, a server that has vanished would be waited for for many minutes.
        patience = {"connect_timeout": "5", "tcp_user_timeout": "10000", "keepalives_idle": "5"}
        several = "," in ",".join(url.normalized_query.get("host", ()))
        primary = {"target_session_attrs": "read-write"} if several else {}
        url = url.update_query_dict({"application_name": "yurebot", **patience, **primary, **url.query})
        url = url.update_query_dict({"client_encoding": "utf8"})  # or SQL_ASCII's text would come as bytes
        return create_engine(url, poolclass=NullPool, hide_parameters=True).connect()

    file = file_of(url)
    engine = create_engine(
        url.set(database=str(file or ":memory:")), poolclass=NullPool, hide_parameters=True
    )

    @event.listens_for(engine, "connect")
    def prepare(driver: sqlite3.Connection, _: object) -> None:
        driver.isolation_level = None  # the driver's own transactions leave out reads and migrations
        driver.execute("PRAGMA journal_mode = WAL")
        driver.execute("PRAGMA synchronous = FULL")  # an earthquake may cut the power

    event.listen(engine, "begin", lambda connection: connection.exec_driver_sql("BEGIN"))
    return engine.connect()
