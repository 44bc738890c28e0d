"""`yurebot checkins`."""

import os
import sys
from collections import Counter
from datetime import UTC, datetime
from pathlib import Path
from typing import Annotated

import typer

from bot.cli.common import BadInput, ConfigFile, open_settings
from bot.config.values import passwords
from bot.redaction import redact
from bot.store.errors import StoreError


def checkins(
    file: Annotated[
        Path | None, typer.Argument(readable=False, help="With --csv: write it here, not to standard output.")
    ] = None,
    config_file: ConfigFile = None,
    as_csv: Annotated[
        bool, typer.Option("--csv", help="One row for each person in each check-in, for Excel.")
    ] = False,
) -> None:
    """List the safety check-ins, or export their answers. The bot may be running."""
    from bot.alerts.checkin import Choice
    from bot.checkin.sheet import in_jst, sheet
    from bot.store.checkins import read_all

    if file and not as_csv:
        raise BadInput(f"to write the answers to {file}, add --csv. To name a config file, use --config")
    config = open_settings(config_file, only=["database", "language"])[1].config
    try:
        found = read_all(config.database)
    except StoreError as error:
        raise BadInput(redact(f"cannot read the check-ins: {error}", passwords(config.database))) from None
    if file:
        _write(file, sheet(found, config.language))
    elif as_csv:
        sys.stdout.buffer.write(sheet(found, config.language))
        sys.stdout.buffer.flush()
    elif not found:
        print("There are no check-ins.")
    else:
        for checkin, responses in found:
            counts, shaking = Counter(response.choice for response in responses), checkin.shaking
            cause = f"{checkin.origin}, intensity {shaking.intensity.english}" if shaking else checkin.origin
            state = checkin.ending_at(datetime.now(UTC)) or "open"
            tally = ", ".join(f"{choice.replace('_', ' ')}: {counts[choice]}" for choice in Choice)
            print(
                f"{checkin.id}  {in_jst(checkin.opened_at)} JST  {checkin.channel}  {cause}  {state}  {tally}"
            )


def _write(file: Path, content: bytes) -> None:
    if file.suffix.lower() != ".csv":  # a slip must not overwrite the config or the database
        raise BadInput(f"{file} is not written: its name must end in .csv")
    try:
        with open(file, "wb", opener=lambda path, flags: os.open(path, flags, 0o600)) as out:
            out.write(content)
    except OSError as error:
        raise BadInput(f"cannot write {file}: {error.strerror}") from None
