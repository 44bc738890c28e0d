"""Released names. See `bot.alerts.released`."""

from bot.alerts.released import decide_joined, in_step

__all__ = ["decide_joined", "in_step"]
