"""`yurebot check`."""

import asyncio
from typing import Annotated

import typer

from bot.cli.common import ConfigFile, read_config
from bot.config import Config
from bot.redaction import redact


def check(
    config_file: ConfigFile = None,
    offline: Annotated[
        bool, typer.Option("--offline", help="Check only the config, the templates and an SQLite file.")
    ] = False,
) -> None:
    """Check the config and templates, then the feed, tokens, channels and permissions. It posts nothing."""
    config = read_config(config_file)
    if faults := asyncio.run(_report(config, offline=offline)):
        print(f"\n{faults} to mend.")
        raise typer.Exit(1)


async def _report(config: Config, *, offline: bool) -> int:
    from bot.app.checks import Level, findings

    faults = 0
    async for level, text in findings(config, offline=offline):
        print(f"{level:<8}{redact(text, config.secrets())}")
        faults += level is Level.FAULT
    return faults
