"""What a channel can be sent, and the one table that chooses it from a change."""

from collections.abc import Iterable
from enum import IntEnum, StrEnum
from typing import NamedTuple

from bot.alerts.changes import Change, Trend
from bot.alerts.reasons import Reason
from bot.alerts.statements import Weight


class Kind(StrEnum):
    CARD = "card"
    EDIT = "edit"
    REPLY = "reply"
    ANNOUNCE = "announce"


class Urgency(IntEnum):
    """The order of the outbox under backlog. A card or a warning adds how bad it is, up to 99."""

    MAP = 0
    EDIT = 100
    REPLY = 200
    CARD = 300
    WARNING = 400
    EARLY_WARNING = 500


class Action(NamedTuple):
    kind: Kind
    reason: Reason
    urgency: int
    mention: tuple[str, ...] = ()


_EDIT, _REPLY, _ANNOUNCE = Kind.EDIT, Kind.REPLY, Kind.ANNOUNCE
# For a channel that has the event's card. With no card, a rise makes one. A ping makes an announcement.
RESPONSES = {
    #                slight lesser  serious or grave
    Trend.BEGAN:     (_EDIT, _REPLY, _ANNOUNCE),
    Trend.ROSE:      (_EDIT, _REPLY, _ANNOUNCE),
    Trend.WIDENED:   (_EDIT, _REPLY, _ANNOUNCE),
    Trend.FELL:      (_EDIT, _REPLY, _ANNOUNCE),
    Trend.ENDED:     (_EDIT, _REPLY, _ANNOUNCE),
    Trend.WITHDRAWN: (_ANNOUNCE, _ANNOUNCE, _ANNOUNCE),
    Trend.NONE:      (_EDIT, _REPLY, _REPLY),
}  # fmt: skip


def response_to(changes: Iterable[Change]) -> Kind:
    """The loudest that any of them calls for."""
    kinds = {RESPONSES[c.trend][(c.weight >= Weight.LESSER) + (c.weight >= Weight.SERIOUS)] for c in changes}
    return _ANNOUNCE if _ANNOUNCE in kinds else _REPLY if _REPLY in kinds else _EDIT
