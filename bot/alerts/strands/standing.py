"""Released names. See `bot.alerts.released`."""

from bot.alerts.actions import Urgency
from bot.alerts.levels import ENDED, Levels
from bot.alerts.released import Standing, Strand

__all__ = ["ENDED", "Levels", "Standing", "Strand", "Urgency"]
