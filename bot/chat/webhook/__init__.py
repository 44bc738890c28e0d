"""Destinations that are a URL. Each kind is a file here and a row in `bot.config.platforms`."""

from bot.chat.webhook.platform import from_config

__all__ = ["from_config"]
