"""Servers, channels and messages, as a test arranges and reads them."""

import time

from tests.fakes.discord.model import (
    BOT,
    BOT_PERMISSIONS,
    USER,
    Channel,
    ChannelType,
    Message,
    Permission,
    member_json,
    role_json,
)

_EPOCH_MS = 1420070400000
_FIRST_GUILD = 800000000000000000


class World:
    """Ids are strings. Add servers and channels before a gateway connects, if its cache should hold them."""

    def __init__(self):
        self.channels = {}
        self.roles = {}  # by server, then by id
        self.role_sizes = {}
        self.members = {}  # by user id; they are all in the first server
        self.members_intent = False  # the portal's switch for the privileged intent
        self._last_id = 0
        self.guild_id = self.add_guild()

    def new_id(self):
        self._last_id = max(self._last_id + 1, (int(time.time() * 1000) - _EPOCH_MS) << 22)
        return str(self._last_id)

    def add_guild(self):
        """Each new server falls on the next shard."""
        guild = str(_FIRST_GUILD + (len(self.roles) << 22))
        self.roles[guild] = {guild: role_json(guild, BOT_PERMISSIONS)}
        return guild

    def add_role(self, *, mentionable=False, guild=None, members=5):
        role = self.new_id()
        self.role_sizes[role] = members
        self.roles[guild or self.guild_id][role] = role_json(role, mentionable=mentionable)
        return role

    def add_member(self, name, *, roles=(), nick=None, bot=False):
        user = USER | {"id": self.new_id(), "username": name, "bot": bot}
        self.members[user["id"]] = member_json(user, roles) | {"nick": nick}
        return user["id"]

    def add_channel(self, type=ChannelType.TEXT, permissions=BOT_PERMISSIONS, *, id=None, guild=None, tags=0):
        """`permissions` are the bot's. A thread gets its own parent; a forum with `tags` requires one."""
        guild = None if type == ChannelType.DM else guild or self.guild_id
        channel = Channel(
            str(id or self.new_id()), ChannelType(type), guild, "alerts", Permission(permissions)
        )
        channel.tags = [self.new_id() for _ in range(tags)]
        if type in (ChannelType.THREAD, ChannelType.ANNOUNCEMENT_THREAD, ChannelType.PRIVATE_THREAD):
            channel.parent = self.channels[self.add_channel(permissions=permissions, guild=guild)]
        self.channels[channel.id] = channel
        return channel.id

    def set_permissions(self, channel_id, permissions):
        self.channels[channel_id].permissions = Permission(permissions)

    def remove_channel(self, channel_id):
        for channel in [self.channels[channel_id], *self.threads(channel_id)]:
            del self.channels[channel.id]

    def say(self, channel_id, content, embeds=()):
        """Someone else's message."""
        message = Message(self.new_id(), channel_id, USER, content, list(embeds))
        self.channels[channel_id].messages[message.id] = message
        self.channels[channel_id].invited |= f"<@{BOT['id']}>" in content
        return message

    def publish(self, message, *, edits_spent=0):
        """As a moderator may, in an announcement channel. From then on it takes few edits."""
        assert self.channels[message.channel_id].type == ChannelType.ANNOUNCEMENT
        message.flags |= 1
        message.published_edits = [time.monotonic()] * edits_spent

    def delete_message(self, message_id):
        (channel,) = [channel for channel in self.channels.values() if message_id in channel.messages]
        del channel.messages[message_id]

    def archive_thread(self, thread_id):
        self.channels[thread_id].archived = True

    def lock_thread(self, thread_id):
        self.channels[thread_id].locked = True

    def messages(self, channel_id):
        """What the channel shows, oldest first. For a forum, the message that opens each post."""
        channel = self.channels[str(channel_id)]
        if channel.is_forum:
            return [post.messages[post.id] for post in self.threads(channel.id) if post.id in post.messages]
        return list(channel.messages.values())

    def thread(self, message_id):
        """The replies under a message, oldest first; none if it has no thread."""
        thread = self.channels.get(message_id)
        return [each for each in thread.messages.values() if each.id != message_id] if thread else []

    def threads(self, channel_id):
        return [each for each in self.channels.values() if each.parent and each.parent.id == channel_id]

    def guild_json(self, guild):
        channels = [c for c in self.channels.values() if c.guild_id == guild and not c.is_closed_to_bot]
        return {
            "id": guild,
            "name": "server",
            "unavailable": False,
            "member_count": 2,
            "roles": list(self.roles[guild].values()),
            "members": [member_json(BOT)],
            "channels": [channel.json() for channel in channels if not channel.parent],
            "threads": [channel.json() for channel in channels if channel.parent and not channel.archived],
        }
