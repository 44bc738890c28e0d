"""Whether a PostgreSQL that lets us in is also one that we can work in. Nothing here writes."""

from collections.abc import Iterator

from sqlalchemy import Connection, inspect, text

from bot.store.errors import StoreError, WrongStore
from bot.store.tables import metadata

_WHOLE = ("UTF8", "SQL_ASCII")  # the latter keeps the bytes that it is given
_JAPANESE = ("EUC_JP", "EUC_JIS_2004")  # no emoji, but a store that is already in one must still open

_TABLES_DENIED = text(
    """
    SELECT min(name) FROM unnest(CAST(:names AS text[])) AS name,
                          unnest(ARRAY['SELECT', 'INSERT', 'UPDATE', 'DELETE']) AS privilege
    WHERE NOT has_table_privilege(to_regclass(name), privilege)
    """
)
_NOT_OWNED = text(
    """
    SELECT relname FROM pg_class, unnest(CAST(:names AS text[])) AS name
    WHERE oid = to_regclass(name) AND NOT pg_has_role(relowner, 'USAGE') ORDER BY relname
    """
)
_MAY_CREATE = text("SELECT has_schema_privilege(current_schema(), 'CREATE')")
_VERSION_TABLE = "alembic_version"
_MAY_SET_VERSION = text(f"SELECT has_table_privilege('{_VERSION_TABLE}', 'UPDATE')")


def require_writable(connection: Connection) -> None:
    """A replica grants locks of its own, so a node there would be active beside the real one."""
    if connection.scalar(text("SHOW transaction_read_only")) == "on":
        raise StoreError("the server is read-only, as a replica is: name the primary in `database`")


def _require_encoding(connection: Connection, *, new: bool) -> None:
    encoding = connection.scalar(text("SHOW server_encoding"))
    if encoding not in _WHOLE and (new or encoding not in _JAPANESE):
        raise WrongStore(
            f"its encoding, {encoding}, cannot hold our messages. "
            "Make one with CREATE DATABASE … ENCODING 'UTF8' TEMPLATE template0"
        )


def _require_privileges(connection: Connection, *, new: bool) -> None:
    user, schema = connection.execute(text("SELECT quote_ident(current_user), current_schema()")).one()
    if not new:
        if table := connection.scalar(_TABLES_DENIED, {"names": list(metadata.tables)}):
            raise StoreError(
                f"the user {user} may not read and write the table {table}: "
                f"run GRANT ALL ON ALL TABLES IN SCHEMA {schema} TO {user}"
            )
        if grants := "; ".join(_grants_to_upgrade(connection, user, schema)):
            raise StoreError(
                f"the user {user} may not upgrade the tables for this release: run {grants} in that database"
            )
    elif not connection.scalar(_MAY_CREATE):
        raise StoreError(
            f"the user {user} may not create tables: "
            f"run GRANT USAGE, CREATE ON SCHEMA {schema or 'public'} TO {user} in that database"
        )


def _grants_to_upgrade(connection: Connection, user: str, schema: str) -> Iterator[str]:
    """Judged by what the tables lack. Trying the migration would lock them against a bot that is running."""
    found = inspect(connection).get_multi_columns(filter_names=list(metadata.tables))
    columns = {table: {column["name"] for column in own} for (_, table), own in found.items()}
    to_create = metadata.tables.keys() - columns.keys()
    to_alter = [
        table for table, own in columns.items() if not own.issuperset(metadata.tables[table].c.keys())
    ]
    if to_create and not connection.scalar(_MAY_CREATE):
        yield f"GRANT USAGE, CREATE ON SCHEMA {schema} TO {user}"
    for table in connection.scalars(_NOT_OWNED, {"names": to_alter}).all():
        yield f"ALTER TABLE {table} OWNER TO {user}"  # no grant lets another user alter it
    if (to_create or to_alter) and not connection.scalar(_MAY_SET_VERSION):
        yield f"GRANT ALL ON {_VERSION_TABLE} TO {user}"


def require_fit(connection: Connection, *, new: bool) -> None:
    """`new`: it has none of our tables yet. Raises StoreError, which says what to do."""
    if connection.dialect.name == "postgresql":
        require_writable(connection)
        _require_encoding(connection, new=new)
        _require_privileges(connection, new=new)
