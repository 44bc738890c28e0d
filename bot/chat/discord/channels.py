"""What is known of channels. Nothing is looked up before it is needed."""

import time
from dataclasses import dataclass
from enum import Enum, auto

import discord

from bot.chat.discord.errand import CHANNEL, Errand
from bot.chat.discord.errors import Refusal

FORUMS = (discord.ChannelType.forum.value, discord.ChannelType.media.value)
THREADS = (
    discord.ChannelType.news_thread.value,
    discord.ChannelType.public_thread.value,
    discord.ChannelType.private_thread.value,
)
# Long enough to spare a burst its 403s, too many of which get the host banned; short enough that a
# mended permission soon shows.
_MEMORY_SECONDS = 60.0


class Lack(Enum):
    """Something that the bot may not use in a channel."""

    EMBEDS = auto()
    PICTURES = auto()
    REFERENCES = auto()
    THREADS = auto()


@dataclass(frozen=True)
class Whereabouts:
    """A channel's server, and whether the channel is a forum."""

    guild: str | None  # None: a direct message
    is_forum: bool


class Channels:
    def __init__(self, client: discord.Client) -> None:
        self._client = client
        self._looked_up: dict[str, Whereabouts] = {}
        self._lacks: dict[tuple[str, Lack], tuple[float, str]] = {}

    def known(self, channel: str) -> Whereabouts | None:
        """From an earlier answer or the gateway, with no request."""
        cached = self._client.get_channel(int(channel))
        if isinstance(cached, discord.abc.GuildChannel | discord.Thread):
            return Whereabouts(str(cached.guild.id), cached.type.value in FORUMS)
        return self._looked_up.get(channel)

    def learn(self, channel: str, whereabouts: Whereabouts) -> None:
        self._looked_up[channel] = whereabouts

    async def locate(self, errand: Errand, channel: str) -> Whereabouts | None:
        """None if Discord will not say."""
        if not self.known(channel):
            try:
                found = await errand("GET", CHANNEL, channel)
            except Refusal:
                return None
            self.learn(channel, Whereabouts(found.get("guild_id"), found.get("type") in FORUMS))
        return self.known(channel)

    def lacks(self, channel: str, lack: Lack) -> str | None:
        """Why this was refused a moment ago, if it was."""
        until, reason = self._lacks.get((channel, lack), (0.0, ""))
        return reason if until > time.monotonic() else None

    def note(self, channel: str, lack: Lack, reason: object) -> None:
        self._lacks[channel, lack] = (time.monotonic() + _MEMORY_SECONDS, str(reason))
