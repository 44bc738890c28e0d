"""A strict Discord on loopback: REST, gateway and interactions. Start with `FakeDiscord`."""

from tests.fakes.discord.faults import USUAL_FAULTS, Fault
from tests.fakes.discord.limits import check_message_body
from tests.fakes.discord.model import BOT_PERMISSIONS, ChannelType, Permission
from tests.fakes.discord.server import FakeDiscord

__all__ = [
    "BOT_PERMISSIONS",
    "USUAL_FAULTS",
    "ChannelType",
    "FakeDiscord",
    "Fault",
    "Permission",
    "check_message_body",
]
