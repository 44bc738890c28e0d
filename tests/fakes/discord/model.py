"""The things that the fake holds."""

import re
import time
from dataclasses import dataclass, field
from enum import IntEnum, IntFlag

from tests.fakes.discord.components import buttons_in

BOT = {"id": "900000000000000001", "username": "yurebot", "discriminator": "0", "avatar": None}
USER = {"id": "900000000000000002", "username": "member", "discriminator": "0", "avatar": None}
APPLICATION_ID = "900000000000000003"
TIMESTAMP = "2024-01-01T00:00:00+00:00"


class ChannelType(IntEnum):
    TEXT = 0
    DM = 1
    VOICE = 2
    CATEGORY = 4
    ANNOUNCEMENT = 5
    ANNOUNCEMENT_THREAD = 10
    THREAD = 11
    PRIVATE_THREAD = 12
    FORUM = 15
    MEDIA = 16


class Permission(IntFlag):
    MANAGE_CHANNELS = 1 << 4
    VIEW_CHANNEL = 1 << 10
    SEND_MESSAGES = 1 << 11
    EMBED_LINKS = 1 << 14
    ATTACH_FILES = 1 << 15
    READ_MESSAGE_HISTORY = 1 << 16
    MENTION_EVERYONE = 1 << 17
    MANAGE_THREADS = 1 << 34
    CREATE_PUBLIC_THREADS = 1 << 35
    SEND_MESSAGES_IN_THREADS = 1 << 38


BOT_PERMISSIONS = Permission(309237894144)


class Refused(Exception):
    """An error answer. A `violation` is the client's own fault, whatever state the server is in."""

    def __init__(self, status, code, message, *, violation=False):
        super().__init__(message)
        self.status, self.code, self.violation = status, code, violation


class PublishedLimit(Exception):
    """A published message has had its share of edits."""

    def __init__(self, seconds):
        super().__init__(seconds)
        self.seconds = seconds


@dataclass
class Request:
    method: str
    path: str  # without /api/v10
    query: dict
    at: float  # time.monotonic()
    body: object = None
    files: dict = field(default_factory=dict, repr=False)  # field name to (file name, bytes)
    status: int | None = None  # None: not answered


@dataclass
class File:
    id: str
    name: str
    description: str | None
    data: bytes = field(repr=False)


@dataclass
class Message:
    id: str
    channel_id: str
    author: dict
    content: str = ""
    embeds: list = field(default_factory=list)
    components: list = field(default_factory=list)
    files: list = field(default_factory=list)
    flags: int = 0
    pings: list = field(default_factory=list)  # "@here", "@everyone", "user:ID", "role:ID"
    unheard: list = field(default_factory=list)  # those of `pings` that reach nobody, as it is in a thread
    published_edits: list | None = None  # when each was made; None: it is not published
    reference: str | None = None  # the id of the message that it answers
    edits: int = 0
    at: float = field(default_factory=time.monotonic)

    @property
    def text(self):
        """What a reader sees now, with the escapes and invisible characters gone."""
        parts = [_shown(self.content)]
        for embed in self.embeds:
            parts += [_shown(embed.get("title")), _shown(embed.get("description"))]
            parts += [_shown(f"{each['name']}\n{each['value']}") for each in embed.get("fields") or []]
            parts.append((embed.get("footer") or {}).get("text"))
        return "\n".join(filter(None, parts))

    @property
    def buttons(self):
        return [button["label"] for button in buttons_in(self.components)]

    @property
    def ephemeral(self):
        return bool(self.flags & 64)

    def json(self):
        files = [
            {"id": f.id, "filename": f.name, "size": len(f.data), "url": "", "proxy_url": ""}
            for f in self.files
        ]
        return {
            "id": self.id,
            "channel_id": self.channel_id,
            "type": 19 if self.reference else 0,
            "content": self.content,
            "author": self.author,
            "embeds": self.embeds,
            "components": self.components,
            "attachments": files,
            "flags": self.flags,
        }


@dataclass
class Channel:
    id: str
    type: ChannelType
    guild_id: str | None
    name: str
    permissions: Permission = BOT_PERMISSIONS  # the bot's; a thread's are its parent's
    parent: "Channel | None" = None
    owner_id: str = USER["id"]
    archived: bool = False
    locked: bool = False
    invited: bool = False  # of a private thread: the bot is a member
    hidden_from: list = field(default_factory=list)  # roles that are denied View Channel
    tags: list = field(default_factory=list)  # a forum that has any requires one
    messages: dict = field(default_factory=dict, repr=False)

    @property
    def is_forum(self):
        return self.type in (ChannelType.FORUM, ChannelType.MEDIA)

    @property
    def is_closed_to_bot(self):
        private = self.type == ChannelType.PRIVATE_THREAD
        return private and not (self.invited or self.allows(Permission.MANAGE_THREADS))

    def allows(self, permission):
        return permission in (self.parent or self).permissions

    def require(self, permission):
        if not self.allows(permission):
            raise Refused(403, 50013, "Missing Permissions")

    def json(self):
        if self.type == ChannelType.DM:
            return {"id": self.id, "type": self.type, "recipients": [USER]}
        common = {"id": self.id, "type": self.type, "guild_id": self.guild_id, "name": self.name}
        if self.parent:
            return common | {
                "parent_id": self.parent.id,
                "owner_id": self.owner_id,
                "message_count": len(self.messages),
                "member_count": 1,
                "thread_metadata": {
                    "archived": self.archived,
                    "locked": self.locked,
                    "auto_archive_duration": 1440,
                    "archive_timestamp": TIMESTAMP,
                },
            }
        allow, deny = int(self.permissions), int(BOT_PERMISSIONS) & ~int(self.permissions)
        return common | {
            "position": 0,
            "bitrate": 64000,
            "user_limit": 0,
            "available_tags": [
                {"id": tag, "name": "tag", "moderated": False, "emoji_id": None, "emoji_name": None}
                for tag in self.tags
            ],
            "permission_overwrites": [
                {"id": BOT["id"], "type": 1, "allow": str(allow), "deny": str(deny)},
                *({"id": role, "type": 0, "allow": "0", "deny": "1024"} for role in self.hidden_from),
            ],
        }


def role_json(role_id, permissions=0, *, mentionable=False):
    return {"id": role_id, "name": "role", "permissions": str(int(permissions)), "mentionable": mentionable}


def member_json(user, roles=()):
    return {"user": user, "roles": list(roles), "flags": 0, "joined_at": TIMESTAMP}


def _shown(markdown):
    text = re.sub(r"\\([^\w\s]|_)|<(https://[^\s>]+)>", lambda match: match[1] or match[2], markdown or "")
    return re.sub("[\u200b-\u200d\u2060]", "", text).strip()
