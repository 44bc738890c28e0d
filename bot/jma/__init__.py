"""Bytes to frozen, typed telegrams."""

from bot.jma.errors import OtherSubject, Unreadable
from bot.jma.read import read_telegram
from bot.jma.scales import Grade, Intensity
from bot.jma.telegram import InfoType, Status, Telegram

__all__ = [
    "Grade",
    "InfoType",
    "Intensity",
    "OtherSubject",
    "Status",
    "Telegram",
    "Unreadable",
    "read_telegram",
]
