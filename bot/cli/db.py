"""`yurebot db`."""

import asyncio
from pathlib import Path
from typing import Annotated

import typer

from bot.cli.common import BadInput, ConfigFile, open_settings
from bot.config.values import passwords
from bot.redaction import redact
from bot.store.errors import StoreError, Taken

_KNOWN_AS = {
    "telegrams": "telegrams",
    "cards": "cards",
    "subscriptions": "subscriptions made with /yure",
    "checkins": "check-ins",
}

app = typer.Typer(help="Look after the database.", no_args_is_help=True, rich_markup_mode=None)


@app.command()
def copy(
    source: Annotated[str, typer.Argument(help="An SQLite file, or sqlite:///FILE.")],
    target: Annotated[str, typer.Argument(help="An empty database: postgresql://USER@HOST/NAME.")],
) -> None:
    """Copy an SQLite store into PostgreSQL, whole or not at all. Stop the bot first."""
    from bot.store.copy import copy as copy_store

    source, target = (text if "://" in text else f"sqlite:///{text}" for text in (source, target))
    try:
        counts = asyncio.run(copy_store(source, target))
    except StoreError as error:
        advice = "; stop it first" if isinstance(error, Taken) else ""
        raise BadInput(redact(f"nothing was copied: {error}{advice}", passwords(target))) from None
    print(f"Copied {_listed(counts)}.")


@app.command()
def backup(
    file: Annotated[
        Path, typer.Argument(readable=False, help="Where to write it. An earlier backup is replaced.")
    ],
    config_file: ConfigFile = None,
) -> None:
    """Save the database, SQLite or PostgreSQL, as one SQLite file. The bot may be running."""
    from bot.store.backup import back_up

    url = open_settings(config_file, only=["database"])[1].config.database
    try:
        counts = back_up(url, file)
    except StoreError as error:
        raise BadInput(redact(f"no backup was made: {error}", passwords(url))) from None
    known = {words: counts[table] for table, words in _KNOWN_AS.items() if table in counts}
    print(f"Saved the whole database in {file}. It has {_listed(known)}.")


def _listed(counts: dict[str, int]) -> str:
    return ", ".join(f"{table}: {count}" for table, count in counts.items())
