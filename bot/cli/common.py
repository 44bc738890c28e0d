"""What several commands share: options, reading telegram files, and saying what is wrong."""

import json
import os
import sys
from collections.abc import Iterable, Iterator
from enum import StrEnum
from pathlib import Path
from typing import Annotated, NamedTuple

import typer

from bot.alerts.subscription import Language
from bot.app import logs
from bot.config import Config, ConfigError, load_config
from bot.jma import OtherSubject, Telegram, Unreadable, read_telegram
from bot.sources.files import expand, read_file

ConfigFile = Annotated[
    Path | None,
    typer.Option(
        "--config", "-c", envvar="YUREBOT_CONFIG", metavar="FILE", readable=False, help="The config file."
    ),
]
Paths = Annotated[
    list[Path], typer.Argument(metavar="PATH...", readable=False, help="Telegram files, or folders of them.")
]
AsJson = Annotated[bool, typer.Option("--json", help="Print one JSON object a line.")]


class Lang(StrEnum):
    JA = "ja"
    EN = "en"

    @property
    def language(self) -> Language:
        return "en" if self is Lang.EN else "ja"


class BadInput(Exception):
    """Ends the command with its text and exit status 1."""


class File(NamedTuple):
    path: Path
    raw: bytes
    telegram: Telegram


def complain(text: str) -> None:
    print(text, file=sys.stderr)


def print_json(value: object) -> None:
    # Some readers take U+2028 and the like for the end of a line.
    text = json.dumps(value, ensure_ascii=False)
    print(text.replace("\u2028", "\\u2028").replace("\u2029", "\\u2029").replace("\x85", "\\u0085"))


def read_config(path: Path | None, *, need_secrets: bool = True, quiet: bool = True) -> Config:
    """Also sets up logging, which must know the secrets."""
    try:
        config = load_config(path, os.environ, need_secrets=need_secrets)
    except ConfigError as error:
        raise BadInput(str(error)) from None
    level = "WARNING" if quiet and config.log.level == "INFO" else config.log.level
    logs.set_up(level, config.secrets(), as_json=config.log.format == "json")
    return config


class Files:
    """A file that cannot be read gets one line, and the rest are still read."""

    def __init__(self) -> None:
        self.failed = False

    def read(self, paths: Iterable[Path]) -> Iterator[File]:
        for path in expand(paths):
            try:
                raw = read_file(path)
                yield File(path, raw, read_telegram(raw))
            except OtherSubject as other:
                complain(f"{path}: ignored: {other}")
            except Unreadable as error:
                self.fail(f"{path}: {error}")

    def fail(self, text: str) -> None:
        self.failed = True
        complain(text)

    def finish(self) -> None:
        if self.failed:
            raise typer.Exit(1)
