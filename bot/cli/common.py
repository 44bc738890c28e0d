"""What several commands share: options, reading telegram files, and saying what is wrong."""

import json
import logging
import os
import sys
from collections.abc import Collection, Iterable, Iterator
from enum import StrEnum
from pathlib import Path
from typing import Annotated, NamedTuple

import typer

from bot.app import logs
from bot.config import Config, ConfigError, values
from bot.config.finding import Sources, find_sources
from bot.config.load import Settings
from bot.jma import OtherSubject, Telegram, Unreadable, read_telegram
from bot.languages import TABLE, Language
from bot.sources.files import expand, read_file

log = logging.getLogger(__name__)

ConfigFile = Annotated[
    Path | None,
    typer.Option(
        "--config",
        "-c",
        envvar="YUREBOT_CONFIG",
        metavar="FILE",
        readable=False,
        help="The config file. By default config.yaml, if it is in the working directory.",
    ),
]
Paths = Annotated[
    list[Path], typer.Argument(metavar="PATH...", readable=False, help="Telegram files, or folders of them.")
]
AsJson = Annotated[bool, typer.Option("--json", help="Print one JSON object a line.")]


def _language(typed: str) -> Language:
    try:
        return values.language(typed)
    except ValueError as error:
        raise typer.BadParameter(str(error)) from None


LangOption = Annotated[
    str | None,
    typer.Option(
        "--lang",
        parser=_language,
        metavar="LANGUAGE",
        help=f"{', '.join(TABLE)}. By default the config's, or ja.",
    ),
]


class Lang(StrEnum):
    """Released, when `--lang` took these alone. Each is still a value that it takes."""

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
    """Likely slips are left to `run` and `check`."""
    return open_settings(path, need_secrets=need_secrets, quiet=quiet, warn=not quiet)[1].config


def open_settings(
    path: Path | None,
    *,
    need_secrets: bool = True,
    quiet: bool = True,
    only: Collection[str] = (),
    by_variable: bool = True,
    warn: bool = True,
) -> tuple[Sources, Settings]:
    """Also sets up logging, which must know the secrets, and says which files it found."""
    try:
        sources = find_sources(path, dict(os.environ), by_variable=by_variable)
        if quiet and (sources.env_file or sources.config_file != path):
            complain(f"Reading {sources.names}")
        settings = sources.read(need_secrets=need_secrets, only=only)
    except ConfigError as error:
        raise BadInput(str(error)) from None
    os.environ.update(
        sources.added.variables
    )  # libraries look there for HTTPS_PROXY, PGPASSWORD and the like
    config = settings.config
    level = "WARNING" if quiet and config.log.level == "INFO" else config.log.level
    logs.set_up(level, config.secrets(), as_json=config.log.format == "json")
    if not quiet:
        log.info(
            "settings: read %s", sources.names or "the environment alone, as there is no config.yaml or .env"
        )
    for warning in settings.warnings if warn else ():
        log.warning("%s", warning)
    return sources, settings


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
