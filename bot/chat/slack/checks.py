"""`yurebot check` for Slack: the token, its scopes and each channel."""

from bot.chat.slack.api import Api
from bot.chat.slack.errors import ADD_SCOPE, INVITE, Refused, access_error
from bot.chat.slack.payload import Json
from bot.delivery.platform import DeliveryError, Finding

_SCOPES = {
    "chat:write": "nothing can be posted",
    "files:write": "cards get no map",
    "channels:history": "a message whose answer was lost may be posted twice",
}


async def check(api: Api, channels: list[str]) -> list[Finding]:
    try:
        identity = await api.call("auth.test")
    except Refused as refused:
        error = access_error(refused, "") or f"Slack refused auth.test ({refused}): check slack.api_url"
        return [Finding(False, str(error))]
    except DeliveryError as error:
        return [Finding(False, f"{error}: check the network and slack.api_url")]
    user, team = identity.get("user", "the bot"), identity.get("team", "its workspace")
    findings = [Finding(True, f"Slack accepts the token of {user} in {team}")]
    header = identity.headers.get("X-OAuth-Scopes")
    scopes = None if header is None else {scope.strip() for scope in header.split(",")}
    findings += [
        Finding(False, f"Without the Slack scope {scope}, {loss}: add it {ADD_SCOPE}")
        for scope, loss in _SCOPES.items()
        if _lacks(scopes, scope)
    ]
    return findings + [await _check_channel(api, channel, scopes) for channel in channels]


async def _check_channel(api: Api, channel: str, scopes: set[str] | None) -> Finding:
    try:
        info: Json = (await api.call("conversations.info", "GET", channel=channel)).get("channel", {})
        if info.get("is_archived"):
            raise Refused("is_archived")
    except Refused as refused:
        if error := access_error(refused, channel):
            return Finding(False, str(error))
        advice = f": add the scope {refused.needed_scope} {ADD_SCOPE}" if refused.needed_scope else ""
        return Finding(True, f"Slack channel {channel} was not checked ({refused}){advice}")
    except DeliveryError as error:
        return Finding(False, f"Slack channel {channel} could not be checked: {error}")
    name = f"Slack channel {channel}" + (f" (#{info['name']})" if "name" in info else "")
    if not info.get("is_member", True):
        if info.get("is_private") or _lacks(scopes, "channels:join"):
            return Finding(False, f"{name} does not have the bot in it: {INVITE}")
        return Finding(True, f"{name} is public: the bot will join it with its first message")
    if info.get("is_private") and _lacks(scopes, "groups:history"):
        return Finding(
            False, f"{name} is private: to avoid repeats, add the scope groups:history {ADD_SCOPE}"
        )
    return Finding(True, f"{name} is ready")


def _lacks(scopes: set[str] | None, scope: str) -> bool:
    return scopes is not None and scope not in scopes
