"""Reads a `to:`. No message repeats it, since it may be a pasted URL."""

import re

from bot.alerts.keys.words import fold, narrow
from bot.config.errors import did_you_mean
from bot.config.platforms import CONSOLE, FORMS, PLATFORMS


def read_destination(text: str) -> str:
    platform, _, channel = (part.strip() for part in narrow(text).partition(":"))
    platform = platform.casefold()
    if platform == CONSOLE and not channel:
        return platform
    if platform.startswith("#"):
        raise ValueError(PLATFORMS["slack"].help)
    if platform in ("http", "https"):
        raise ValueError(PLATFORMS["webhook"].help)
    if platform not in PLATFORMS:
        raise ValueError(f"write {FORMS}. {did_you_mean(platform, [*PLATFORMS, CONSOLE])}")
    if platform == "webhook":
        channel = webhook_name(channel)
    if not re.fullmatch(PLATFORMS[platform].channel, channel):
        raise ValueError(PLATFORMS[platform].help)
    return f"{platform}:{channel}"


def webhook_name(text: str) -> str:
    """Like any key, so that a variable can set it."""
    return fold(text).replace("-", "_")
