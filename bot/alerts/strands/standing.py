"""What one strand of an event means for one channel."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from enum import IntEnum

from bot.alerts.event import Event
from bot.alerts.reasons import Reason
from bot.alerts.subscription import Subscription, Topic
from bot.jma import Telegram

# What a channel has been told of a strand, as numbers that the strand compares next time.
Levels = Mapping[str, int]
# Among the levels once a warning is over. A volcano's id never ends, so its next warning must match anew.
ENDED = "ended"


class Urgency(IntEnum):
    """The order of the outbox under backlog. A card or a warning adds how bad it is, up to 99."""

    MAP = 0
    EDIT = 100
    REPLY = 200
    CARD = 300
    WARNING = 400
    EARLY_WARNING = 500


@dataclass(slots=True)
class Standing:
    matched: bool
    reason: Reason  # why it matches, or why not
    news: Reason | None = None  # why it must be announced
    urgency: int = Urgency.CARD
    in_force: bool = False  # a tsunami advisory or worse, which is told however old it is
    levels: dict[str, int] = field(default_factory=dict)
    pings: list[str] = field(default_factory=list)

    def ping(self, subscription: Subscription, step: int, before: Levels) -> None:
        """Each mention is made once for each step up."""
        for mention in subscription.mention:
            key = f"ping {mention}"
            self.levels[key] = max(step, self.levels.get(key, 0))
            if step > before.get(key, 0) and mention not in self.pings:
                self.pings.append(mention)


@dataclass(frozen=True)
class Strand:
    name: str
    slots: tuple[str, ...]
    topics: frozenset[Topic]
    # Given the subscriptions that have one of `topics`, and the levels that were last told.
    assess: Callable[[Event, Telegram, Sequence[Subscription], Levels], Standing]
    follows_through: bool = True
