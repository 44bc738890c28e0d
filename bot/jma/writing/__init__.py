"""Typed values to telegrams in JMA's form, for drills, relays and salvage. Reading gives the values back."""

from bot.jma.writing.early_warning import write_early_warning
from bot.jma.writing.envelope import Envelope, write_cancellation, write_telegram
from bot.jma.writing.shaking import write_detail, write_flash
from bot.jma.writing.tsunami import write_tsunami

__all__ = [
    "Envelope",
    "write_cancellation",
    "write_detail",
    "write_early_warning",
    "write_flash",
    "write_telegram",
    "write_tsunami",
]
