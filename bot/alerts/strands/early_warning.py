"""Released names. See `bot.alerts.released`."""

from bot.alerts.levels import CANCELLED_AT
from bot.alerts.released import assess

__all__ = ["CANCELLED_AT", "assess"]
