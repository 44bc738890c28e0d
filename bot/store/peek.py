"""A look into a store that a running bot may hold: no lock, no migration, no write."""

from sqlalchemy.exc import SQLAlchemyError

from bot.store import channels, engines
from bot.store.channels import Pause, Rule
from bot.store.errors import StoreError, cause_of
from bot.store.fitness import require_fit
from bot.store.migrate import format_of


def peek(url: str) -> tuple[dict[str, list[Rule]], dict[str, Pause]]:
    """Raises StoreError also for a store that could be read, but not run on."""
    try:
        with engines.connect(engines.parse_url(url)) as connection:
            new = format_of(connection) is None
            require_fit(connection, new=new)
            if new:
                return {}, {}
            return channels.rules(connection), channels.paused(connection)
    except SQLAlchemyError as error:
        raise StoreError(cause_of(error)) from None
