"""`yurebot run`."""

import asyncio

from bot.cli.common import BadInput, ConfigFile, read_config
from bot.store.errors import WrongStore


def run(config_file: ConfigFile = None) -> None:
    """Run the service. With no config it follows JMA's feed and prints to the console."""
    config = read_config(config_file, quiet=False)
    from bot.app.node import serve

    try:
        asyncio.run(serve(config))
    except WrongStore as error:
        raise BadInput(f"database: {error}") from None
