"""`yurebot check`: is each channel there, and what may the bot do in it?"""

from collections.abc import Collection

import discord

from bot.chat.discord.errand import CHANNEL, Errand
from bot.chat.discord.errors import Refusal, in_channel
from bot.chat.discord.permissions import PermissionReader, needless_in
from bot.chat.discord.reach import mention_cautions
from bot.delivery.platform import DeliveryError, Finding

# discord.py's name, the name in Discord's settings, and what is lost without it.
_NEEDS = {
    "view_channel": ("View Channel", "everything"),
    "send_messages": ("Send Messages", "posts"),
    "embed_links": ("Embed Links", "coloured cards"),
    "attach_files": ("Attach Files", "maps"),
    "read_message_history": ("Read Message History", "avoiding duplicates"),
    "create_public_threads": ("Create Public Threads", "threads"),
    "send_messages_in_threads": ("Send Messages in Threads", "posts in threads"),
}


def invite_link(application_id: int) -> str:
    permissions = discord.Permissions(mention_everyone=True, **dict.fromkeys(_NEEDS, True))
    return discord.utils.oauth_url(application_id, permissions=permissions)


async def check_channel(errand: Errand, permissions: PermissionReader, channel_id: str) -> Finding:
    try:
        channel = await errand("GET", CHANNEL, channel_id)
        granted = await permissions.read(channel)
    except Refusal as refusal:
        if refusal.status == 404 and not refusal.code:
            return Finding(True, f"discord:{channel_id}: not checked, as this API does not describe channels")
        return Finding(False, f"discord:{channel_id}: {in_channel(refusal)}")

    label = f"discord:{channel_id}" + (f" (#{channel['name']})" if channel.get("name") else "")
    if channel.get("type") == discord.ChannelType.category.value:
        return Finding(False, f"{label} is a category: use the id of a channel in it")
    if channel.get("thread_metadata", {}).get("locked") and not granted.manage_threads:
        return Finding(False, f"{label} is locked: unlock it, or give the bot Manage Threads")
    needless = needless_in(channel.get("type"))
    missing = [need for name, need in _NEEDS.items() if name not in needless and not getattr(granted, name)]
    if missing:
        return Finding(False, f"{label}: give the bot " + ", ".join(f"{n} (for {use})" for n, use in missing))
    if not granted.mention_everyone:
        return Finding(True, f"{label}: ready, but @here and most roles need Mention Everyone to be pinged")
    return Finding(True, f"{label}: ready")


async def check_reach(errand: Errand, channel_id: str, mentions: Collection[str]) -> list[str]:
    try:
        channel = await errand("GET", CHANNEL, channel_id)
    except (Refusal, DeliveryError):
        return []  # `check_channel` says why
    cautions = mention_cautions(channel.get("type"), mentions)
    return [f"discord:{channel_id}: {english}" for _, english in cautions]
