"""Brings a database up to this release's format, in one transaction."""

from pathlib import Path

from alembic import command
from alembic.config import Config
from alembic.runtime.migration import MigrationContext
from alembic.script import ScriptDirectory
from sqlalchemy import Connection, inspect

from bot.store.errors import WrongStore
from bot.store.tables import metadata


def _alembic(connection: Connection) -> Config:
    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", str(Path(__file__).parent / "migrations").replace("%", "%%"))
    return config


def format_of(connection: Connection) -> str | None:
    """None for a database that is new to yurebot. Raises `WrongStore` for one that it must not touch."""
    known = [script.revision for script in ScriptDirectory.from_config(_alembic(connection)).walk_revisions()]
    found = MigrationContext.configure(connection).get_current_revision()
    if found and found not in known:
        raise WrongStore(
            f"its format, {found}, is from a newer yurebot or another program; this one reads up to "
            f"{known[0]}. Upgrade yurebot, or restore a backup"
        )
    if not found and (clashes := metadata.tables.keys() & inspect(connection).get_table_names()):
        raise WrongStore(f"another program has a table named {min(clashes)} in it")
    return found


def migrate(connection: Connection, version: str = "head") -> None:
    with connection.begin():
        format_of(connection)
        command.upgrade(_alembic(connection), version)
