"""Released names. See `bot.alerts.released`."""

from bot.alerts.released import assess

__all__ = ["assess"]
