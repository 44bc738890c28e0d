"""`yurebot run`."""

import asyncio
import signal
from contextlib import suppress

from bot.cli.common import BadInput, ConfigFile, open_settings
from bot.store.errors import WrongStore


def run(config_file: ConfigFile = None) -> None:
    """Run the service. With no config it follows JMA's feed and prints to the console. SIGHUP reloads."""
    with asyncio.Runner() as runner:
        hung_up = asyncio.Event()
        # First of all, or a SIGHUP during the slow start would end the process.
        with suppress(AttributeError):  # Windows has none
            runner.get_loop().add_signal_handler(signal.SIGHUP, hung_up.set)
        sources, settings = open_settings(config_file, quiet=False)
        from bot.app.node import serve

        try:
            runner.run(serve(settings.config, lambda node: node.reloader(sources, settings, hung_up)))
        except WrongStore as error:
            raise BadInput(f"database: {error}") from None
