"""Who can see a Discord channel.

The list of a server's members needs the Server Members Intent, but only as a switch in the Developer Portal.
The gateway never asks for it, so a bot that lacks it loses nothing else.
"""

import discord

from bot.alerts.checkin import Person
from bot.chat.discord.channels import THREADS
from bot.chat.discord.errand import CHANNEL, Errand
from bot.chat.discord.errors import Refusal
from bot.chat.discord.payload import Json
from bot.chat.discord.permissions import permissions_in
from bot.checkin.people import People, Unlisted
from bot.delivery.platform import DeliveryError

_GUILD = "/guilds/{guild_id}"
_PAGE_SIZE, _MOST_PAGES = 1000, 20


async def people_in(errand: Errand, client: discord.Client, channel_id: str) -> People:
    try:
        channel = await errand("GET", CHANNEL, channel_id)
        if (
            not (guild := channel.get("guild_id"))
            or channel["type"] == discord.ChannelType.private_thread.value
        ):
            raise Unlisted("kind")
        if channel["type"] in THREADS:
            channel = await errand("GET", CHANNEL, channel["parent_id"])
        members = await _members(errand, guild)
        roles = {
            r["id"]: int(r["permissions"]) for r in await errand("GET", _GUILD + "/roles", guild_id=guild)
        }
    except (Refusal, DeliveryError) as error:
        raise Unlisted("failure", str(error)) from None
    owner = str(getattr(client.get_guild(int(guild)), "owner_id", ""))
    people = []
    for member in members:
        user = member["user"]
        held = {role: roles.get(role, 0) for role in (guild, *member["roles"])}
        if not user.get("bot") and (
            user["id"] == owner or permissions_in(channel, user["id"], held).view_channel
        ):
            people.append(
                Person(user["id"], member.get("nick") or user.get("global_name") or user["username"])
            )
    return People(people)


async def _members(errand: Errand, guild: str) -> list[Json]:
    members: list[Json] = []
    for _ in range(_MOST_PAGES):
        params = {"limit": _PAGE_SIZE, "after": members[-1]["user"]["id"] if members else 0}
        try:
            page = await errand("GET", _GUILD + "/members", guild_id=guild, params=params)
        except Refusal as refusal:
            if refusal.status == 403:
                raise Unlisted("intent") from None
            raise
        members += page
        if len(page) < _PAGE_SIZE:
            return members
    raise Unlisted("size")
