"""`yurebot check` for Slack: the tokens, the scopes and each channel."""

from contextlib import suppress

from slack_sdk.web.async_slack_response import AsyncSlackResponse

from bot.chat.slack.api import Api
from bot.chat.slack.errors import (
    ADD_SCOPE,
    BAD_APP_TOKEN,
    INVITE,
    ROTATING,
    Refused,
    access_error,
    is_rotating,
    refuses_app_token,
)
from bot.chat.slack.payload import Json
from bot.delivery.platform import DeliveryError, Finding

_SCOPES = {
    "chat:write": "nothing can be posted",
    "files:write": "cards get no map",
    "channels:history": "a message whose answer was lost may be posted twice",
}
# The bot works without these, but less well.
_LESSER_SCOPES = {"files:read": "a map comes a few seconds later, and may at first show as a file icon"}
_COMMAND_SCOPES = {
    "commands": "there is no /yure",
    "users:read": "/yure cannot tell who is an admin, and a check-in has no names for those yet to answer",
    "channels:read": "a check-in in a public channel cannot list who has not answered",
    "groups:read": "a check-in in a private channel cannot list who has not answered",
    "mpim:read": "/yure cannot tell whether the bot is in a group DM",
    "mpim:history": "a message to a group DM may be posted twice",
}
# Each has a scope of its own for its history. A group DM is private too, so it comes first.
_KINDS = {
    "is_im": ("a DM", "im:history"),
    "is_mpim": ("a group DM", "mpim:history"),
    "is_private": ("private", "groups:history"),
}


async def check(api: Api, channels: list[str]) -> list[Finding]:
    """The first finding says whether Slack takes the token now."""
    rotating = [Finding(False, ROTATING)] if is_rotating(api.client.token or "") else []
    try:
        identity = await api.call("auth.test")
    except Refused as refused:
        error = access_error(refused, "") or f"Slack refused auth.test ({refused}): check slack.api_url"
        return rotating or [Finding(False, str(error))]
    except DeliveryError as error:
        return [Finding(False, f"{error}: check the network and slack.api_url"), *rotating]
    user, team = identity.get("user", "the bot"), identity.get("team", "its workspace")
    scopes = _scopes(identity)
    return [
        Finding(True, f"Slack accepts the token of {user} in {team}"),
        *rotating,
        *_missing(scopes, _SCOPES, fault=True),
        *_missing(scopes, _LESSER_SCOPES, fault=False),
        *[await _check_channel(api, channel, scopes) for channel in channels],
    ]


async def check_commands(api: Api, app_token: str) -> list[Finding]:
    """Asks for a socket's address but does not connect, or it would take commands from the running bot."""
    try:
        await api.call("apps.connections.open", token=app_token)
    except Refused as refused:
        advice = (
            BAD_APP_TOKEN if refuses_app_token(refused.code) else "check that Socket Mode is on for the app"
        )
        return [Finding(False, f"Slack refused the app token ({refused}): {advice}")]
    except DeliveryError as error:
        return [Finding(False, f"Slack's app token could not be checked: {error}")]
    scopes = None
    with suppress(Refused, DeliveryError):  # `check` reports on the bot's token
        scopes = _scopes(await api.call("auth.test"))
    return [Finding(True, "Slack accepts the app token"), *_missing(scopes, _COMMAND_SCOPES, fault=False)]


def _scopes(answer: AsyncSlackResponse) -> set[str] | None:
    header = answer.headers.get("X-OAuth-Scopes")
    return None if header is None else {scope.strip() for scope in header.split(",")}


def _missing(scopes: set[str] | None, losses: dict[str, str], *, fault: bool) -> list[Finding]:
    return [
        Finding(not fault, f"Without the Slack scope {scope}, {loss}: add it {ADD_SCOPE}", caution=not fault)
        for scope, loss in losses.items()
        if _lacks(scopes, scope)
    ]


async def _check_channel(api: Api, channel: str, scopes: set[str] | None) -> Finding:
    try:
        info: Json = (await api.call("conversations.info", "GET", channel=channel)).get("channel", {})
        if info.get("is_archived"):
            raise Refused("is_archived")
    except Refused as refused:
        if error := access_error(refused, channel):
            return Finding(False, str(error))
        advice = f": add the scope {refused.needed_scope} {ADD_SCOPE}" if refused.needed_scope else ""
        return Finding(True, f"Slack channel {channel} was not checked ({refused}){advice}", caution=True)
    except DeliveryError as error:
        return Finding(False, f"Slack channel {channel} could not be checked: {error}")
    name = f"Slack channel {channel}" + (f" (#{info['name']})" if "name" in info else "")
    kind, history = next((each for flag, each in _KINDS.items() if info.get(flag)), ("", ""))
    if not (info.get("is_im") or info.get("is_member", True)):
        if info.get("is_mpim"):
            return Finding(False, f"{name} is a group DM without the bot: start one that includes it")
        if info.get("is_private") or _lacks(scopes, "channels:join"):
            return Finding(False, f"{name} does not have the bot in it: {INVITE}")
        return Finding(True, f"{name} is public: the bot will join it with its first message")
    if history and _lacks(scopes, history):
        return Finding(False, f"{name} is {kind}: to avoid repeats, add the scope {history} {ADD_SCOPE}")
    return Finding(True, f"{name} is ready")


def _lacks(scopes: set[str] | None, scope: str) -> bool:
    return scopes is not None and scope not in scopes
