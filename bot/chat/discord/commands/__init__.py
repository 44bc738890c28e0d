"""`/yure` on Discord, over the gateway."""

from bot.chat.discord.commands.gateway import DiscordCommands

__all__ = ["DiscordCommands"]
