"""Released names. See `bot.alerts.released`."""

from bot.alerts.interests.volcano import concerns
from bot.alerts.released import assess as assess_ash_warning
from bot.alerts.released import assess as assess_eruption_flash
from bot.alerts.released import assess as assess_warning

__all__ = ["assess_ash_warning", "assess_eruption_flash", "assess_warning", "concerns"]
