"""Slack's error codes, sorted by what delivery should do about them."""

from bot.delivery.platform import (
    CardGone,
    ChannelUnusable,
    DeliveryError,
    Passing,
    PayloadRefused,
    ThreadUnusable,
    TokenRefused,
)

INVITE = "invite the bot with `/invite @yurebot` in that channel"
ADD_SCOPE = "under OAuth & Permissions and reinstall the app"
ROTATING = (
    "slack.bot_token is a rotating token, which lasts 12 hours and is not supported: "
    "make the app from slack-manifest.yaml, with token rotation off, and use its xoxb- token"
)
BAD_APP_TOKEN = "set slack.app_token to an app-level token with the scope connections:write"

_TOKEN = {
    "not_authed",
    "invalid_auth",
    "token_revoked",
    "account_inactive",
    "not_allowed_token_type",
    "team_access_not_granted",
}
_ARCHIVED = "it is archived; unarchive it"
_RESTRICTED = "a workspace setting keeps the bot from posting there; ask an admin to allow it"
_CHANNEL = {
    "channel_not_found": f"check its id (it looks like C0123ABCD) and, if it is private, {INVITE}",
    "not_in_channel": INVITE,
    "is_archived": _ARCHIVED,
    "is_inactive": _ARCHIVED,
    "restricted_action": _RESTRICTED,
    "restricted_action_read_only_channel": _RESTRICTED,
    "restricted_action_thread_only_channel": _RESTRICTED,
    "ekm_access_denied": _RESTRICTED,
    "messages_tab_disabled": "turn on the Messages tab under App Home in the app's settings",
}
_THREAD = {
    "cannot_reply_to_message",
    "restricted_action_thread_locked",
    "restricted_action_non_threadable_channel",
}
_CARD = {"message_not_found", "cant_update_message", "edit_window_closed"}
_PAYLOAD = {
    "invalid_blocks",
    "invalid_blocks_format",
    "invalid_attachments",
    "msg_blocks_too_long",
    "msg_too_long",
    "no_text",
    "too_many_attachments",
    "attachment_payload_limit_exceeded",
    "invalid_metadata_format",
    "metadata_too_large",
    "HTTP 413",
}


class Refused(Exception):
    """Slack said no. What that means depends on what was asked."""

    def __init__(self, code: str, needed_scope: str = "") -> None:
        super().__init__(code)
        self.code = code
        self.needed_scope = needed_scope


def access_error(refused: Refused, channel: str) -> DeliveryError | None:
    """The error for a refusal that is about the token or the channel."""
    code = refused.code
    if code == "token_expired":  # no other kind expires
        return TokenRefused(f"Slack refused the token ({code}): {ROTATING}")
    if code in _TOKEN:
        return TokenRefused(
            f"Slack refused the token ({code}): set slack.bot_token to the app's Bot User OAuth Token"
        )
    if code in _CHANNEL:
        return ChannelUnusable(f"Slack channel {channel} cannot be used ({code}): {_CHANNEL[code]}")
    return None


def refuses_app_token(code: str) -> bool:
    return code in _TOKEN or code in ("token_expired", "missing_scope")


def is_rotating(token: str) -> bool:
    """An access token that expires (xoxe.xoxb-), or the refresh token for one (xoxe-)."""
    return token.startswith("xoxe")


def message_error(
    refused: Refused, channel: str, *, plain: bool, threaded: bool, edit: bool
) -> DeliveryError:
    """The error for a refused post or edit.

    An unknown code leads to ever simpler forms (bare text, then out of the thread) and at last
    to retries, so that it can delay a warning but never drop it.
    """
    code = refused.code
    if error := access_error(refused, channel):
        return error
    if code == "missing_scope":
        scope = refused.needed_scope or "chat:write"
        return TokenRefused(f"The Slack app lacks a scope: add {scope} {ADD_SCOPE}")
    if edit and code in _CARD:
        return CardGone(f"The card in Slack channel {channel} can no longer be edited ({code})")
    if code.startswith("HTTP") and code not in _PAYLOAD:
        return Passing(f"Slack's API answered {code}: check slack.api_url and any proxy")
    if threaded and (code in _THREAD | _CARD or "thread" in code or (plain and code not in _PAYLOAD)):
        return ThreadUnusable(f"The card's thread in Slack channel {channel} takes no replies ({code})")
    if code in _PAYLOAD or not plain:
        return PayloadRefused(f"Slack refused the message for {channel} ({code})")
    return Passing(f"Slack refused the message for {channel} with an error unknown to yurebot ({code})")
