"""Released names. See `bot.alerts.released`."""

from bot.alerts.released import EARLY_WARNING, QUAKE_STRANDS, SHAKING, TSUNAMI, Strand, strand_of
from bot.alerts.strands import bulletin, early_warning, shaking, tsunami, volcano

__all__ = [
    "EARLY_WARNING",
    "QUAKE_STRANDS",
    "SHAKING",
    "TSUNAMI",
    "Strand",
    "bulletin",
    "early_warning",
    "shaking",
    "strand_of",
    "tsunami",
    "volcano",
]
