"""The Web API's lists of people. Both are paged, and a short page need not be the last."""

from tests.fakes.slack.workspace import BOT_USER, TEAM, SlackError, need_scope

# Slackbot is said not to be marked as a bot.
APPS = {
    BOT_USER: {"id": BOT_USER, "team_id": TEAM, "name": "yurebot", "is_bot": True},
    "USLACKBOT": {"id": "USLACKBOT", "team_id": TEAM, "name": "slackbot", "is_bot": False},
}


def members_of(slack, channel, args):
    need_scope(slack, channel.scope("read"))
    return _page(slack, [BOT_USER] * channel.member + channel.people, args)


def list_users(slack, args):
    """It leaves out those of other workspaces, who may be in a shared channel."""
    need_scope(slack, "users:read")
    return _page(slack, [user for user in (APPS | slack.users).values() if user["team_id"] == TEAM], args)


def _page(slack, items, args):
    limit, cursor = int(args.get("limit", 100)), args.get("cursor") or "at:0"
    if not 0 < limit < 1000:
        slack.refuse([f"invalid_limit: {limit} is not under 1000"])
    if not cursor.startswith("at:"):
        raise SlackError("invalid_cursor")
    start = int(cursor[3:])
    end = start + max(1, min(limit, slack.page_size) - 1)
    following = f"at:{end}" if end < len(items) else ""
    return {"members": items[start:end], "response_metadata": {"next_cursor": following}}
