"""What a family of telegrams means for one subscription."""

from collections.abc import Sequence
from typing import NamedTuple
from zlib import crc32

from bot.alerts.actions import Urgency
from bot.alerts.event import Event
from bot.alerts.reasons import Reason
from bot.alerts.situation import Situation
from bot.alerts.statements import Statement
from bot.alerts.subscription import Subscription
from bot.alerts.told import Heard
from bot.jma import Telegram

Pair = tuple[Statement | None, Statement]  # of one place: what was told, and what stands


class Interest(NamedTuple):
    matched: bool  # it meets the thresholds. If not, only the places that were told of are followed
    reason: Reason  # why, or why not
    pairs: Sequence[Pair] = ()
    urgency: int = Urgency.CARD
    loud: Sequence[Statement] = ()  # those that are worth this subscription's mention


class Interests:
    """Made once for a telegram, and asked for every subscription. It decides nothing."""

    def __init__(self, event: Event, telegram: Telegram, situation: Situation) -> None:
        self.event, self.telegram, self.situation = event, telegram, situation

    def of(self, subscription: Subscription, heard: Heard) -> Interest:
        raise NotImplementedError


def digest_of(*details: object) -> str:
    """Short, since one is stored for each place of each card."""
    return f"{crc32(repr(details).encode()):x}"
