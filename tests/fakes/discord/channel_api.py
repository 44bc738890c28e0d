"""The REST routes for channels, messages and threads."""

import time

from tests.fakes.discord import compose
from tests.fakes.discord.limits import refuse_if, schema_problems, thread_problems
from tests.fakes.discord.model import BOT, Channel, ChannelType, Message, Permission, PublishedLimit, Refused

_THREAD_TYPES = {
    ChannelType.TEXT: ChannelType.THREAD,
    ChannelType.ANNOUNCEMENT: ChannelType.ANNOUNCEMENT_THREAD,
}
_ALL_MENTIONS = ["users", "roles", "everyone"]
_SUFFICIENT = ("id", "channel_id", "type", "content", "author")


class ChannelApi:
    def __init__(self, fake):
        self._fake = fake
        self._nonces = {}
        self.routes = {
            "POST /channels/{channel}/messages": self._create,
            "PATCH /channels/{channel}/messages/{message}": self._edit,
            "POST /channels/{channel}/messages/{message}/threads": self._start_thread,
            "POST /channels/{channel}/threads": self._create_forum_post,
            "DELETE /channels/{channel}/messages/{message}": self._delete,
            "PATCH /channels/{channel}": self._edit_thread,
        }
        self.look_ups = {
            "GET /channels/{channel}": lambda _, channel: (200, self._open(channel).json()),
            "GET /channels/{channel}/messages": self._history,
            "GET /channels/{channel}/threads/archived/public": self._archived_threads,
            "GET /guilds/{guild}/threads/active": self._active_threads,
        }

    def _create(self, request, channel):
        channel, body = self._open(channel), request.body
        if channel.is_forum:
            raise Refused(400, 40058, "Cannot send a message in a forum channel")
        if channel.type == ChannelType.CATEGORY:
            raise Refused(400, 50008, "Cannot send messages in a non-text channel")
        channel.require(Permission.SEND_MESSAGES_IN_THREADS if channel.parent else Permission.SEND_MESSAGES)
        _require_unlocked(channel)
        compose.validate(self._fake, body, request.files)

        # The nonce is the author's, not the channel's.
        nonce = str(body.get("nonce", ""))
        earlier = self._nonces.get(nonce) if nonce and body.get("enforce_nonce") else None
        if earlier and time.monotonic() - earlier.at < self._fake.nonce_window:
            return 200, self._json(_message(self._fake.channels.get(earlier.channel_id), earlier.id))

        message = self._compose(channel, self._fake.new_id(), body, request.files)
        message.reference = _reference(channel, body.get("message_reference"))
        channel.messages[message.id] = self._nonces[nonce] = message
        channel.archived = False
        return 200, self._json(message)

    def _edit(self, request, channel, message):
        channel = self._open(channel)
        message = _message(channel, message)
        if message.author != BOT:
            raise Refused(403, 50005, "Cannot edit a message authored by another user")
        _require_unlocked(channel)
        if channel.archived:
            raise Refused(400, 50083, "Thread is archived")
        compose.validate(self._fake, request.body, request.files, edit=True)
        self._count_published_edit(message)
        compose.fill(
            self._fake, message, self._permitted(channel, request.body, request.files), request.files
        )
        # Mentions are parsed again, by the defaults if the edit names none. It may not be silent.
        parsed = compose.pings(
            self._fake, channel, request.body | {"content": message.content}, _ALL_MENTIONS
        )
        message.pings = message.pings + parsed
        message.edits += 1
        return 200, self._json(message)

    def _count_published_edit(self, message):
        if message.published_edits is None:
            return
        now, (most, seconds) = time.monotonic(), self._fake.published_limit
        recent = [at for at in message.published_edits if now - at < seconds]
        if len(recent) >= most:
            raise PublishedLimit(recent[0] + seconds - now)
        message.published_edits = [*recent, now]

    def _delete(self, _, channel, message):
        channel = self._open(channel)
        del channel.messages[_message(channel, message).id]
        return 204, None

    def _start_thread(self, request, channel, message):
        channel = self._open(channel)
        if channel.type == ChannelType.DM:
            raise Refused(403, 50003, "Cannot execute action on a DM channel")
        if channel.type not in _THREAD_TYPES:
            raise Refused(400, 50024, "Cannot execute action on this channel type")
        channel.require(Permission.CREATE_PUBLIC_THREADS)
        self._validate_thread("CreateTextThreadWithMessageRequest", request.body)
        if _message(channel, message).id in self._fake.channels:
            raise Refused(400, 160004, "A thread has already been created for this message")
        return 201, self._add_thread(channel, message, request.body["name"]).json()

    def _create_forum_post(self, request, channel):
        forum, body = self._open(channel), request.body
        if not forum.is_forum:
            raise Refused(400, 50024, "Cannot execute action on this channel type")
        forum.require(Permission.SEND_MESSAGES)
        self._validate_thread("CreateForumThreadRequest", body)
        compose.validate(self._fake, body.get("message", {}), request.files)
        if forum.tags and not set(body.get("applied_tags") or []) & set(forum.tags):
            raise Refused(400, 40067, "A tag is required to create a forum post in this channel")
        message = self._compose(forum, self._fake.new_id(), body["message"], request.files)
        thread = self._add_thread(forum, message.id, body["name"])
        message.channel_id = thread.id
        thread.messages[message.id] = message
        return 201, thread.json() | ({} if self._fake.minimal else {"message": message.json()})

    def _edit_thread(self, request, channel):
        thread = self._open(channel)
        thread.require(Permission.SEND_MESSAGES if thread.parent else Permission.MANAGE_CHANNELS)
        _require_unlocked(thread)
        thread.archived = request.body.get("archived", thread.archived)
        return 200, thread.json()

    def _history(self, request, channel):
        channel = self._open(channel)
        limit = int(request.query.get("limit", 50))
        refuse_if([] if 1 <= limit <= 100 else [f"limit is {limit}, not 1 to 100"])
        messages = list(channel.messages.values()) if channel.allows(Permission.READ_MESSAGE_HISTORY) else []
        if "after" in request.query:
            messages = [each for each in messages if int(each.id) > int(request.query["after"])][:limit]
        return 200, [message.json() for message in reversed(messages[-limit:])]

    def _archived_threads(self, _, channel):
        self._open(channel).require(Permission.READ_MESSAGE_HISTORY)
        threads = [thread.json() for thread in self._fake.threads(channel) if thread.archived]
        return 200, {"threads": threads, "members": [], "has_more": False}

    def _active_threads(self, _, guild):
        return 200, {"threads": [thread.json() for thread in self._active(guild)], "members": []}

    def _active(self, guild):
        channels = self._fake.channels.values()
        return [each for each in channels if each.parent and each.guild_id == guild and not each.archived]

    def _open(self, channel_id):
        channel = self._fake.channels.get(channel_id)
        if channel is None:
            raise Refused(404, 10003, "Unknown Channel")
        if not channel.allows(Permission.VIEW_CHANNEL) or channel.is_closed_to_bot:
            raise Refused(403, 50001, "Missing Access")
        return channel

    def _compose(self, channel, message_id, body, files):
        message = Message(message_id, channel.id, BOT, flags=body.get("flags") or 0)
        compose.fill(self._fake, message, self._permitted(channel, body, files), files)
        message.pings = compose.pings(self._fake, channel, body, _ALL_MENTIONS)
        if channel.parent or channel.is_forum:
            compose.narrow_to_thread(self._fake, message)
        return message

    def _permitted(self, channel, body, files):
        if files:
            channel.require(Permission.ATTACH_FILES)
        if body.get("embeds") and not channel.allows(Permission.EMBED_LINKS):
            if not self._fake.drops_forbidden_embeds:
                channel.require(Permission.EMBED_LINKS)
            return body | {"embeds": []}
        return body

    def _validate_thread(self, schema, body):
        refuse_if(thread_problems(body) + schema_problems(schema, body, self._fake.validate_schema))

    def _add_thread(self, parent, thread_id, name):
        if len(self._active(parent.guild_id)) >= self._fake.thread_cap:
            raise Refused(400, 160006, "Maximum number of active threads reached")
        kind = _THREAD_TYPES.get(parent.type, ChannelType.THREAD)
        thread = Channel(thread_id, kind, parent.guild_id, name, parent=parent, owner_id=BOT["id"])
        self._fake.channels[thread_id] = thread
        return thread

    def _json(self, message):
        whole = message.json()
        return {key: whole[key] for key in _SUFFICIENT} if self._fake.minimal else whole


def _message(channel, message_id):
    if channel is None or message_id not in channel.messages:
        raise Refused(404, 10008, "Unknown Message")
    return channel.messages[message_id]


def _require_unlocked(channel):
    if channel.locked and not channel.allows(Permission.MANAGE_THREADS):
        raise Refused(403, 160005, "Thread is locked")


def _reference(channel, reference):
    if not reference:
        return None
    if not channel.allows(Permission.READ_MESSAGE_HISTORY):
        raise Refused(403, 160002, "Cannot reply without permission to read message history")
    target = str(reference["message_id"])
    if target not in channel.messages and reference.get("fail_if_not_exists", True):
        raise Refused(400, 50035, "Invalid Form Body: message_reference: Unknown message")
    return target if target in channel.messages else None
