"""`/yure` on Slack, over Socket Mode."""

from bot.chat.slack.commands.connection import SlackCommands

__all__ = ["SlackCommands"]
