"""The command line. Each command loads the heavy parts that it needs only when it runs."""

import io
import os
import sys
from typing import Annotated

import typer

from bot import __version__
from bot.cli import check, checkins, db, demo, drill, health, inspect, places, preview, replay, run
from bot.cli.common import BadInput, complain

app = typer.Typer(
    help="Earthquake, tsunami and volcano alerts from Japan's JMA, for Slack, Discord and webhooks.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)
for command in (
    run.run,
    demo.demo,
    check.check,
    health.health,
    inspect.inspect,
    preview.preview,
    replay.replay,
    places.places,
    checkins.checkins,
):
    app.command()(command)
app.command("test")(drill.drill)
app.add_typer(db.app, name="db")


def _show_version(asked: bool) -> None:
    if asked:
        print(f"yurebot {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", help="Show the version.", callback=_show_version, is_eager=True)
    ] = False,
) -> None:
    pass


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace", line_buffering=True)
    try:
        app(prog_name="yurebot")
    except BadInput as error:
        complain(str(error))
        sys.exit(1)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        sys.exit(1)
