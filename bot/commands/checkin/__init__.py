"""`checkin`: what a manager does with a channel's safety check-ins."""

from bot.commands.checkin.actions import ACTIONS, CheckinCommand

__all__ = ["ACTIONS", "CheckinCommand"]
