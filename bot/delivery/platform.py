"""All that delivery knows of a chat platform. A platform names the class of a failure; delivery retries."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import datetime
from typing import Protocol

from bot.alerts.event import Event
from bot.alerts.situation import Situation
from bot.alerts.subscription import Channel
from bot.delivery.pace import Pace
from bot.jma import Telegram
from bot.render.message import Button, Message, Picture
from bot.store.outbox import Item

# Where a message landed, in the platform's own terms. It is stored as JSON and handed back.
Receipt = Mapping[str, str]


@dataclass(frozen=True)
class Occasion:
    """What a post is about, for a destination that takes more than its text."""

    item: Item
    event: Event  # as the text shows it
    telegram: Telegram  # that caused it; for a follow-up or a card that had to wait, the newest
    channel: Channel
    situation: Situation  # as it stands now
    late_minutes: int = 0
    replay: bool = False


@dataclass(frozen=True)
class Letter:
    """An outgoing chat message: its text, its channel, and how it is to be posted or edited."""

    channel: str  # the platform's id, without "slack:" or "discord:"
    key: str  # 24 hex digits, the same on every try; a card's edits carry the card's
    message: Message
    mention: tuple[str, ...] = ()  # as in Subscription.mention; nothing else may ping, and no edit
    card: Receipt | None = None  # None: a message of its own in the channel
    announce: bool = False  # with `card`: shown in the channel and linked to the card, not just threaded
    thread_name: str = ""  # at most 100 UTF-16 units
    picture: Picture | None = None  # only on edits
    plain: bool = False  # the rich form was refused: send bare text
    occasion: Occasion | None = field(default=None, compare=False)  # None on edits and to the ops channel
    buttons: tuple[Button, ...] | None = None  # on an edit, an empty tuple takes them off


class DeliveryError(Exception):
    """The text says what went wrong and how to mend it, and holds no secret."""


class Passing(DeliveryError):
    """A temporary failure.

    Worth another try. The message may have been posted all the same.
    """


class RateLimited(DeliveryError):
    """Not posted. If the limit is not this message's alone, the platform has held a window of its `pace`."""

    def __init__(self, seconds: float) -> None:
        super().__init__(f"rate limited for {seconds:g} s")
        self.seconds = seconds


class PayloadRefused(DeliveryError):
    """Not posted, and never will be in this form."""


class PictureRefused(DeliveryError):
    """The edit was not made because of its picture."""


class CardGone(DeliveryError):
    """The card was deleted, or can no longer be edited."""


class ThreadUnusable(DeliveryError):
    """The card's thread is locked, forbidden or impossible here."""


class ChannelUnusable(DeliveryError):
    """The channel is gone, archived or closed to the bot."""


class TokenRefused(DeliveryError):
    """Nothing can be posted on this platform until the operator acts."""


@dataclass(frozen=True)
class Finding:
    """One line of `yurebot check`."""

    ok: bool
    text: str
    caution: bool = False  # with `ok`: it works, but the operator should mend it


class Platform(Protocol):
    """Delivery takes a slot from `pace` for each call; a call that makes more requests paces those itself.

    One that cannot do all that an app can also has `abilities`: see `Abilities`.
    """

    name: str
    pace: Pace
    room: int  # a message whose lines, joined, have this many UTF-16 units always fits

    async def post(self, letter: Letter) -> Receipt: ...

    async def edit(self, letter: Letter) -> Receipt:
        """Silently rewrite `letter.card`, and return its receipt as it now stands."""

    async def find(self, letter: Letter, since: datetime) -> Receipt | None:
        """Look for an earlier try whose outcome is unknown. None if it is absent or we may not look."""

    async def check(self, channels: list[str]) -> list[Finding]:
        """Check the token, the channels and the permissions, without posting."""

    async def close(self) -> None: ...
