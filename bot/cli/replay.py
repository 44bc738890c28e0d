"""`yurebot replay`."""

import asyncio
from collections.abc import Iterator
from contextlib import AsyncExitStack
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from bot.alerts.filing import event_id_in, rank_of
from bot.alerts.reasons import describe
from bot.cli.common import AsJson, BadInput, ConfigFile, File, Files, Paths, print_json, read_config
from bot.config import Config

if TYPE_CHECKING:
    from bot.app.playback import Outcome, Playback

_PATIENCE = 90  # seconds without a post; Slack's limits can ask for sixty


def replay(
    paths: Paths,
    config_file: ConfigFile = None,
    as_json: AsJson = False,
    send: Annotated[bool, typer.Option("--send", help="Really post, marked as a replay.")] = False,
) -> None:
    """Show who would be told what, and why. Files go in the order given, a folder in order of issue."""
    config = read_config(config_file, need_secrets=send)
    if not config.channels:
        raise BadInput("the config lists no channels, so nobody would be told anything")
    files = Files()
    asyncio.run(_replay(config, paths, files, as_json=as_json, send=send))
    files.finish()


async def _replay(config: Config, paths: list[Path], files: Files, *, as_json: bool, send: bool) -> None:
    from bot.app.platforms import lacking_tokens, open_platforms
    from bot.app.playback import open_playback
    from bot.chat.silent import silent_platforms

    platforms = silent_platforms(config)
    async with AsyncExitStack() as stack:
        if send:
            if lacking := lacking_tokens(config, [channel.to for channel in config.channels]):
                raise BadInput("\n".join(lacking.values()))
            real = await stack.enter_async_context(open_platforms(config))
            platforms = real | {"console": platforms["console"]}  # it is printed below
        else:
            config = config.model_copy(update={"maps": False})
        playback = await stack.enter_async_context(
            open_playback("replay", config, platforms, marked_as_replay=send)
        )
        for file in _in_order(paths, files):
            (_print_json if as_json else _print_text)(file, await _play(playback, file))
        for incident in playback.pipeline.health.incidents:
            if incident.cause:
                files.fail(f"{incident.subject}: not all was posted: {incident.cause}")


def _in_order(paths: list[Path], files: Files) -> Iterator[File]:
    for path in paths:
        yield from sorted(files.read([path]), key=lambda file: rank_of(file.telegram))


async def _play(playback: "Playback", file: File) -> "Outcome":
    playing = asyncio.create_task(playback.play(file.raw, file.telegram.issued_at))
    pulses, waited, sent = playback.pipeline.health.pulses, 0, 0
    while not (await asyncio.wait([playing], timeout=1))[0]:
        waited, sent = (waited + 1 if sent == len(playback.sent) else 0), len(playback.sent)
        troubles = [f"{name}: {pulse.trouble}" for name, pulse in pulses.items() if pulse.trouble]
        if waited >= (10 if troubles else _PATIENCE):
            playing.cancel()
            raise BadInput("\n".join([f"{file.path}: it could not be posted", *troubles]))
    return playing.result()


def _print_json(file: File, outcome: "Outcome") -> None:
    for item, letter in outcome.sent:
        print_json(
            {
                "file": str(file.path),
                "to": item.card.channel,
                "action": item.kind,
                "event_id": event_id_in(item.card.event_key),
                "mention": bool(letter.mention),
                "text": letter.message.text,
                "reason": describe(item.reason),
            }
        )


def _print_text(file: File, outcome: "Outcome") -> None:
    print(f"{file.path}  {file.telegram.type} {file.telegram.title}")
    if outcome.repeat:
        print("  a repeat of a telegram that has already come")
    for item, letter in outcome.sent:
        ping = f", mentioning {' '.join(letter.mention)}" if letter.mention else ""
        print(f"  {item.card.channel}: {item.kind}{ping}: {describe(item.reason)}")
        print("".join(f"    | {line}\n" for line in letter.message.text.split("\n")), end="")
    for channel, reason in outcome.silent.items():
        print(f"  {channel}: nothing: {describe(reason)}")
    print()
