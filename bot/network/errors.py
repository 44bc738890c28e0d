"""The fault of a network setting."""

import aiohttp


class SettingError(aiohttp.ClientConnectionError):
    """An environment variable cannot be used. The text names it, and never quotes a password."""
