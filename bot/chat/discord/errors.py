"""What Discord's refusals mean for delivery. They are told apart by code: statuses are not documented."""

from enum import IntEnum

from bot.delivery.platform import (
    CardGone,
    ChannelUnusable,
    DeliveryError,
    Passing,
    PayloadRefused,
    PictureRefused,
    RateLimited,
    ThreadUnusable,
)

_SHORT_LIMIT = 10.0  # seconds


class Code(IntEnum):
    UNKNOWN_CHANNEL = 10003
    UNKNOWN_GUILD = 10004
    UNKNOWN_MESSAGE = 10008
    SLOW_MODE = 20016
    WRITE_LIMIT = 20028
    OLD_EDIT_LIMIT = 30046
    SENDING_DISABLED = 40004
    TOO_LARGE = 40005
    FORUM_CHANNEL = 40058
    TAG_REQUIRED = 40067
    BLOCKED_BY_CLOUDFLARE = 40333
    NO_ACCESS = 50001
    DM_CHANNEL = 50003
    NOT_OURS = 50005
    DMS_CLOSED = 50007
    NOT_A_TEXT_CHANNEL = 50008
    NO_PERMISSION = 50013
    WRONG_CHANNEL_TYPE = 50024
    INVALID_BODY = 50035
    THREAD_ARCHIVED = 50083
    NO_SHARED_GUILD = 50278
    OVERLOADED = 130000
    NO_HISTORY = 160002
    THREAD_EXISTS = 160004
    THREAD_LOCKED = 160005
    THREAD_CAP = 160006
    ANNOUNCEMENT_THREAD_CAP = 160007
    AUTOMOD = 200000


class Refusal(Exception):
    """A 4xx answer. Its meaning depends on what was asked."""

    def __init__(self, status: int, code: int, message: str) -> None:
        super().__init__(f"Discord answered {status}, code {code}: {message}")
        self.status = status
        self.code = code


class RouteLimited(RateLimited):
    """A limit that is not the global one."""

    def __init__(self, seconds: float, code: int = 0) -> None:
        super().__init__(seconds)
        self.code = code

    @property
    def is_long(self) -> bool:
        """Too long for a warning, or any other message, to wait behind."""
        return self.seconds > _SHORT_LIMIT


NOT_A_CHAT = {Code.FORUM_CHANNEL, Code.NOT_A_TEXT_CHANNEL, Code.WRONG_CHANNEL_TYPE}
NO_THREADS_HERE = {Code.NO_ACCESS, Code.NO_PERMISSION, Code.DM_CHANNEL, Code.WRONG_CHANNEL_TYPE}
TOO_MANY_THREADS = {Code.THREAD_CAP, Code.ANNOUNCEMENT_THREAD_CAP}
BAD_TOKEN = "Discord refused the bot token: reset it in the Developer Portal and set discord.token"
NO_PICTURES = "the bot needs the Attach Files permission to show maps"

_PASSING = {
    Code.SLOW_MODE,
    Code.WRITE_LIMIT,
    Code.OLD_EDIT_LIMIT,
    Code.SENDING_DISABLED,
    Code.BLOCKED_BY_CLOUDFLARE,
    Code.OVERLOADED,
    Code.UNKNOWN_MESSAGE,  # on a post: a deleted message still holds the nonce
}
_THREAD_CAP = "the server has too many active threads; archive some"
_NO_THREADS = "this kind of channel has no threads"
_CHANNEL_FAULTS: dict[int, str] = {
    Code.UNKNOWN_CHANNEL: "the channel was deleted, or its id is wrong",
    Code.UNKNOWN_GUILD: "the server is gone, or the bot was removed from it",
    Code.NO_ACCESS: (
        "the bot must be in the server and have the View Channel permission; "
        "to add it to a private thread, @mention it there"
    ),
    Code.NO_PERMISSION: "the bot needs the Send Messages permission (in a thread, Send Messages in Threads)",
    Code.DMS_CLOSED: "the user does not accept direct messages from the bot",
    Code.NO_SHARED_GUILD: "the user shares no server with the bot",
    Code.TAG_REQUIRED: "the forum requires a tag; add one that everyone may use",
    Code.THREAD_ARCHIVED: "the thread is archived; reopen it",
    Code.THREAD_LOCKED: "the thread is locked; unlock it, or give the bot the Manage Threads permission",
    Code.THREAD_CAP: _THREAD_CAP,
    Code.ANNOUNCEMENT_THREAD_CAP: _THREAD_CAP,
} | dict.fromkeys(NOT_A_CHAT, "this kind of channel takes no messages")
_THREAD_FAULTS = _CHANNEL_FAULTS | {
    Code.UNKNOWN_CHANNEL: "the thread was deleted",
    Code.NO_PERMISSION: "the bot needs the Send Messages in Threads permission",
}
_THREAD_START_FAULTS = _CHANNEL_FAULTS | {
    Code.NO_ACCESS: "the bot needs the View Channel and Create Public Threads permissions",
    Code.NO_PERMISSION: "the bot needs the Create Public Threads permission",
    Code.DM_CHANNEL: _NO_THREADS,
    Code.WRONG_CHANNEL_TYPE: _NO_THREADS,
}


def in_channel(refusal: Refusal) -> DeliveryError:
    if refusal.code in _CHANNEL_FAULTS:
        return ChannelUnusable(f"{_CHANNEL_FAULTS[refusal.code]} ({refusal})")
    if refusal.code in _PASSING:
        return Passing(str(refusal))
    if refusal.status in (400, 413) or refusal.code == Code.AUTOMOD:
        return PayloadRefused(str(refusal))
    # With no code, the answer is a proxy's and says nothing of the channel.
    return ChannelUnusable(str(refusal)) if refusal.code else Passing(str(refusal))


def in_thread(refusal: Refusal) -> DeliveryError:
    error = in_channel(refusal)
    return _no_thread(refusal, _THREAD_FAULTS) if isinstance(error, ChannelUnusable) else error


def on_thread_start(refusal: Refusal) -> DeliveryError:
    if refusal.code in (Code.UNKNOWN_MESSAGE, Code.UNKNOWN_CHANNEL, Code.UNKNOWN_GUILD):
        return on_edit(refusal, picture=False)
    return Passing(str(refusal)) if refusal.code in _PASSING else _no_thread(refusal, _THREAD_START_FAULTS)


def on_edit(refusal: Refusal, *, picture: bool) -> DeliveryError:
    if refusal.code == Code.UNKNOWN_MESSAGE:
        return CardGone(f"the card was deleted ({refusal})")
    if refusal.code in (Code.NOT_OURS, Code.THREAD_LOCKED, Code.THREAD_ARCHIVED):
        return CardGone(f"the card can no longer be edited ({refusal})")
    if picture and refusal.code == Code.NO_PERMISSION:
        return PictureRefused(f"{NO_PICTURES} ({refusal})")
    error = in_channel(refusal)
    # The picture is blamed first, so that the text gets a try without it.
    if picture and (isinstance(error, PayloadRefused) or refusal.code not in {*Code, 0}):
        return PictureRefused(f"the map was refused ({refusal})")
    return error


def _no_thread(refusal: Refusal, faults: dict[int, str]) -> ThreadUnusable:
    return ThreadUnusable(f"{faults.get(refusal.code, 'the thread cannot be used')} ({refusal})")
