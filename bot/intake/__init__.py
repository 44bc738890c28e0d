"""From a source's bytes to stored telegrams and the actions that they cause, in one transaction."""

from bot.intake.intake import REHEARSAL, Intake

__all__ = ["REHEARSAL", "Intake"]
