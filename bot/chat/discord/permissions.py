"""What the bot may do in a channel, and what it has no need to do there."""

import discord

from bot.chat.discord.channels import FORUMS, THREADS
from bot.chat.discord.errand import CHANNEL, Errand
from bot.chat.discord.payload import Json

_THREAD_PARENTS = (discord.ChannelType.text.value, discord.ChannelType.news.value)


def needless_in(channel_type: int | None) -> set[str]:
    """By discord.py's names."""
    if channel_type in _THREAD_PARENTS:
        return set()
    if channel_type in FORUMS:
        return {"create_public_threads"}
    if channel_type in THREADS:
        return {"create_public_threads", "send_messages"}
    return {"create_public_threads", "send_messages_in_threads"}


def permissions_in(channel: Json, user: str, roles: dict[str, int]) -> discord.Permissions:
    """`roles` are those that the user holds, @everyone too, each with what it grants."""
    guild = channel["guild_id"]
    value = 0
    for granted in roles.values():
        value |= granted
    if discord.Permissions(value).administrator:
        return discord.Permissions.all()
    for layer in ({guild}, roles.keys() - {guild}, {user}):
        overwrites = [each for each in channel.get("permission_overwrites", []) if each["id"] in layer]
        for overwrite in overwrites:
            value &= ~int(overwrite["deny"])
        for overwrite in overwrites:
            value |= int(overwrite["allow"])
    return discord.Permissions(value)


class PermissionReader:
    """The bot's effective permissions, over REST. Each server is asked once in the reader's life."""

    def __init__(self, errand: Errand, bot_id: str) -> None:
        self._errand = errand
        self._bot_id = bot_id
        self._roles: dict[str, dict[str, int]] = {}

    async def read(self, channel: Json) -> discord.Permissions:
        guild = channel.get("guild_id")
        if not guild:
            return discord.Permissions.all()
        if channel.get("type") in THREADS:
            channel = await self._errand("GET", CHANNEL, channel["parent_id"])
        return permissions_in(channel, self._bot_id, await self._roles_held(guild))

    async def _roles_held(self, guild: str) -> dict[str, int]:
        if guild not in self._roles:
            path = "/guilds/{guild_id}"
            member = await self._errand(
                "GET", path + "/members/{user_id}", guild_id=guild, user_id=self._bot_id
            )
            roles = await self._errand("GET", path + "/roles", guild_id=guild)
            held = {guild, *member["roles"]}  # the id of @everyone is the server's
            self._roles[guild] = {
                role["id"]: int(role["permissions"]) for role in roles if role["id"] in held
            }
        return self._roles[guild]
