"""How every client reaches the network: one rule for proxies, one for certificates, one wording of faults."""

from bot.network.causes import cause
from bot.network.connector import Connector, session
from bot.network.errors import SettingError
from bot.network.proxies import is_loopback

__all__ = ["Connector", "SettingError", "cause", "is_loopback", "session"]
