"""What `/yure` does, once for both platforms."""

from bot.commands.caller import Answer, Caller, Refusal
from bot.commands.change import Change
from bot.commands.service import Commands, answered

__all__ = ["Answer", "Caller", "Change", "Commands", "Refusal", "answered"]
