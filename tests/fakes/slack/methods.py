"""The Web API's methods for messages, channels and people."""

import re
from decimal import Decimal

from tests.fakes.slack import files, people
from tests.fakes.slack.limits import check_message_body
from tests.fakes.slack.workspace import APP, BOT_ID, BOT_USER, TEAM, SlackError, need_scope

_CONTENT = ("text", "blocks", "attachments", "metadata")


def visible_channel(slack, args):
    channel = slack.channels.get(args["channel"])
    if channel is None or (channel.private and not channel.member):
        raise SlackError("channel_not_found")
    return channel


def auth_test(slack, args):
    return {"team": "Fake", "team_id": TEAM, "user": "yurebot", "user_id": BOT_USER, "bot_id": BOT_ID}


def post_message(slack, args):
    need_scope(slack, "chat:write")
    channel = visible_channel(slack, args)
    if channel.archived:
        raise SlackError("is_archived")
    if not channel.member and "chat:write.public" not in slack.scopes:
        raise SlackError("not_in_channel")
    slack.refuse(check_message_body(args))
    parent = channel.messages.get(args.get("thread_ts"))  # a reply to a deleted one lands in the channel
    if parent and parent.thread_ts:
        slack.refuse(["cannot_reply_to_message: thread_ts must be the parent's ts"])
    if parent and parent.locked:
        raise SlackError("restricted_action_thread_locked")
    image = files.in_blocks(slack, channel, args)
    message = slack.add_message(channel.id, _content(slack, args), image=image)
    if parent:
        message.thread_ts, message.broadcast = parent.ts, bool(args.get("reply_broadcast"))
    message.notify(args)
    return {"channel": channel.id, "ts": message.ts, "message": _as_json(slack, channel, message)}


def update(slack, args):
    need_scope(slack, "chat:write")
    channel = visible_channel(slack, args)
    if channel.archived:
        raise SlackError("is_inactive")
    slack.refuse(check_message_body(args, update=True))
    if slack.counts_bytes and len(args.get("text", "").encode()) > 4000:
        raise SlackError("msg_too_long")
    message = channel.messages.get(args["ts"])
    if message is None:
        raise SlackError("message_not_found")
    if message.user != BOT_USER:
        raise SlackError("cant_update_message")
    emptied = {"text": "", "blocks": []} if args.keys() & {"text", "file_ids"} else {}
    body = message.body | emptied | _content(slack, args)
    image = files.in_blocks(slack, channel, body)
    message.files = files.attached(slack, channel, message, args.get("file_ids"))
    message.image = image if image in (None, message.image) else files.PLACEHOLDER
    message.body = body
    message.edits += 1
    message.notify(args)
    return {"channel": channel.id, "ts": message.ts, "message": _as_json(slack, channel, message)}


def history(slack, args):
    channel = _readable_channel(slack, args)
    return _page(slack, channel, slack.messages(channel.id)[::-1], args)


def replies(slack, args):
    channel = _readable_channel(slack, args)
    if args["ts"] not in channel.messages:
        raise SlackError("thread_not_found")
    return _page(slack, channel, [channel.messages[args["ts"]], *slack.thread(channel.id, args["ts"])], args)


def channel_info(slack, args):
    channel = visible_channel(slack, args)
    need_scope(slack, channel.scope("read"))
    flags = {"is_member": channel.member, "is_private": channel.private, "is_archived": channel.archived}
    flags |= {"is_im": channel.kind == "im", "is_mpim": channel.kind == "mpim"}
    return {"channel": {"id": channel.id, "name": channel.name, "creator": channel.creator, **flags}}


def join(slack, args):
    need_scope(slack, "channels:join")
    channel = visible_channel(slack, args)
    if channel.archived:
        raise SlackError("is_archived")
    if channel.private:
        raise SlackError("method_not_supported_for_channel_type")
    channel.member = True
    return {"channel": {"id": channel.id, "name": channel.name, "is_member": True}}


def user_info(slack, args):
    need_scope(slack, "users:read")
    if not (user := slack.users.get(args["user"]) or people.APPS.get(args["user"])):
        raise SlackError("user_not_found")
    return {"user": user}


def members(slack, args):
    return people.members_of(slack, visible_channel(slack, args), args)


def list_usergroups(slack, args):
    need_scope(slack, "usergroups:read")
    return {"usergroups": list(slack.usergroups.values())}


def _content(slack, args):
    content = {key: args[key] for key in _CONTENT if key in args}
    metadata = content.get("metadata")
    if metadata and not re.fullmatch(r"[A-Za-z0-9_-]+", metadata["event_type"]):
        slack.violations.append("invalid_metadata_schema: the metadata was dropped for its event_type")
        del content["metadata"]
    return content


def _readable_channel(slack, args):
    channel = visible_channel(slack, args)
    need_scope(slack, channel.scope("history"))
    if not channel.member:
        raise SlackError("not_in_channel")
    return channel


def _page(slack, channel, messages, args):
    oldest, latest = Decimal(args.get("oldest", 0)), Decimal(args.get("latest", "Infinity"))
    messages = [m for m in messages if oldest < Decimal(m.ts) < latest or m.ts == args.get("ts")]
    start = int(args.get("cursor") or 0)
    end = start + min(int(args.get("limit", 100)), slack.page_size)
    page = [_as_json(slack, channel, m, args.get("include_all_metadata")) for m in messages[start:end]]
    more = end < len(messages)
    return {
        "messages": page,
        "has_more": more,
        "response_metadata": {"next_cursor": str(end) if more else ""},
    }


def _as_json(slack, channel, message, with_payload=True):
    data = {"type": "message", "ts": message.ts, "user": message.user}
    data |= {key: value for key, value in message.body.items() if value}
    if "metadata" in data and not with_payload:
        data["metadata"] = {"event_type": data["metadata"]["event_type"]}
    if message.user == BOT_USER:
        data |= {"bot_id": BOT_ID, "app_id": APP}
    if message.thread_ts or slack.thread(channel.id, message.ts):
        data["thread_ts"] = message.thread_ts or message.ts
    if message.files:
        data["files"] = [{"id": id} for id in message.files]
    if message.broadcast:
        data["subtype"] = "thread_broadcast"
    return data


# Each with its requests a minute.
METHODS = {
    "auth.test": (auth_test, 100),
    "chat.postMessage": (post_message, 300),
    "chat.update": (update, 50),
    "conversations.history": (history, 50),
    "conversations.replies": (replies, 50),
    "conversations.info": (channel_info, 50),
    "conversations.join": (join, 50),
    "conversations.members": (members, 100),
    "users.list": (people.list_users, 20),
    "users.info": (user_info, 100),
    "usergroups.list": (list_usergroups, 20),
    "files.getUploadURLExternal": (files.get_upload_url, 100),
    "files.completeUploadExternal": (files.complete_upload, 100),
    "files.info": (files.file_info, 100),
}
