"""Released names. See `bot.alerts.released`."""

from bot.alerts.actions import Action, Kind
from bot.alerts.planning import CARD_LIFE
from bot.alerts.released import Card, Decision, News, Told, decide, keep_true
from bot.alerts.summary import EARLY_WARNING_LIFE

__all__ = [
    "CARD_LIFE",
    "EARLY_WARNING_LIFE",
    "Action",
    "Card",
    "Decision",
    "Kind",
    "News",
    "Told",
    "decide",
    "keep_true",
]
