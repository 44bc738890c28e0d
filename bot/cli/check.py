"""`yurebot check`."""

import asyncio
from typing import Annotated

import typer

from bot.cli.common import ConfigFile, open_settings
from bot.config.load import Settings
from bot.redaction import redact


def check(
    config_file: ConfigFile = None,
    offline: Annotated[
        bool, typer.Option("--offline", help="Check only the config, the templates and an SQLite file.")
    ] = False,
) -> None:
    """Check the config and templates, then the feed, tokens, channels and permissions. It posts nothing."""
    sources, settings = open_settings(config_file, warn=False)
    if faults := asyncio.run(_report(settings, sources.names, offline=offline)):
        print(f"\n{faults} to mend.")
        raise typer.Exit(1)


async def _report(settings: Settings, source: str, *, offline: bool) -> int:
    from bot.app.checks import Level, findings

    faults, secrets = 0, settings.config.secrets()
    async for level, text in findings(
        settings.config, offline=offline, source=source, warnings=settings.warnings
    ):
        print(f"{level:<8}{redact(text, secrets)}")
        faults += level is Level.FAULT
    return faults
