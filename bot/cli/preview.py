"""`yurebot preview`."""

from collections.abc import Callable
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from bot.alerts.event import Event
from bot.alerts.filing import event_keys
from bot.alerts.keys import SubscriptionError, read_subscription
from bot.alerts.subscription import Language
from bot.cli.common import (
    BadInput,
    ConfigFile,
    File,
    Files,
    LangOption,
    Paths,
    complain,
    print_json,
    read_config,
)
from bot.sources.files import expand

if TYPE_CHECKING:
    from bot.delivery.platform import Letter


class Target(StrEnum):
    SLACK = "slack"
    DISCORD = "discord"
    TEXT = "text"


def preview(
    paths: Paths,
    target: Annotated[
        Target, typer.Option("--for", help="Text, or one JSON request body a line.")
    ] = Target.TEXT,
    lang: LangOption = None,
    map_file: Annotated[
        Path | None, typer.Option("--map", metavar="OUT.png", help="Draw the map. Several are numbered.")
    ] = None,
    area: Annotated[
        list[str] | None, typer.Option(help="As a channel that follows this area would see it.")
    ] = None,
    config_file: ConfigFile = None,
) -> None:
    """Show each telegram's message."""
    from bot.delivery.platform import Letter
    from bot.render import Audience, Renderer

    config = read_config(config_file, need_secrets=False)
    try:
        areas = read_subscription({"areas": area}).areas if area else ()
    except SubscriptionError as error:
        raise BadInput(f"--area: {error.cause('en')}") from None
    room, show = _output(target)
    audience = Audience(lang or config.language, areas, room)
    renderer, files, several = Renderer(config.templates), Files(), len(expand(paths)) > 1
    for number, file in enumerate(files.read(paths), 1):
        event = Event(event_keys(file.telegram)[0], [file.telegram])
        rendered = renderer.card(event, audience, ())
        for index, page in enumerate(rendered.pages):
            show(Letter("CHANNEL", f"{file.telegram.digest[:20]}{index:04x}", page))
        if map_file:
            numbered = map_file.parent / f"{map_file.stem}-{number}{map_file.suffix}"
            _draw(file, event, audience.language, numbered if several else map_file)
    files.finish()


def _output(target: Target) -> tuple[int, Callable[["Letter"], None]]:
    if target is Target.SLACK:
        from bot.chat.slack import payload as slack

        return slack.ROOM, lambda letter: print_json(slack.request_body(letter))
    if target is Target.DISCORD:
        from bot.chat.discord import payload as discord

        return discord.ROOM, lambda letter: print_json(discord.request_body(letter))
    from bot.chat.silent import SilentPlatform

    return SilentPlatform.room, lambda letter: print(letter.message.text, end="\n\n")


def _draw(file: File, event: Event, language: Language, out: Path) -> None:
    from bot.render.maps import draw_map, subject_of

    if not (subject := subject_of(event)):
        complain(f"{file.path}: this telegram has nothing to draw, so {out} was not written")
        return
    try:
        out.write_bytes(draw_map(event, subject, language).png)
    except OSError as error:
        raise BadInput(f"{out}: cannot write the map: {error.strerror}") from None
