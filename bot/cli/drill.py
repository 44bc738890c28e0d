"""`yurebot test`."""

import asyncio
import logging
from typing import Annotated

import typer

from bot.cli.common import BadInput, ConfigFile, read_config
from bot.config import Config
from bot.config.channels import unknown_webhook
from bot.config.destination import read_destination, webhook_name
from bot.redaction import redact


def drill(
    channel: Annotated[str, typer.Argument(metavar="CHANNEL", help="As in `to:`, such as webhook:office.")],
    config_file: ConfigFile = None,
) -> None:
    """Send a marked drill to one channel or webhook. It pings nobody, and may run beside the service."""
    config = read_config(config_file)
    named = webhook_name(channel)
    try:
        to = f"webhook:{named}" if named in config.webhooks else read_destination(channel)
    except ValueError as error:
        raise BadInput(f"CHANNEL: {error}") from None
    if cause := unknown_webhook(to, config.webhooks):
        raise BadInput(f"CHANNEL: {cause}")
    if config.log.level != "DEBUG":
        logging.disable(logging.WARNING)  # the report below says the same
    if not asyncio.run(_send(config, to)):
        raise typer.Exit(1)


async def _send(config: Config, to: str) -> bool:
    from bot.app.checks import Level
    from bot.app.drill import send_drill
    from bot.app.platforms import lacking_tokens, open_platforms

    if lacking := lacking_tokens(config, [to]):
        raise BadInput("\n".join(lacking.values()))
    async with open_platforms(config) as platforms:
        findings = await send_drill(config, platforms, to)
    for finding in findings:
        print(f"{Level.OK if finding.ok else Level.FAULT:<8}{redact(finding.text, config.secrets())}")
    if passed := bool(findings) and all(finding.ok for finding in findings):
        print("The drill was accepted. Look in the channel to see that it came.")
    return passed
