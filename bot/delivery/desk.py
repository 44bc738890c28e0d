"""What posting and editing share: the queues, the record of progress, and the faults that both meet."""

import logging
import random
import time
from collections import Counter
from collections.abc import Callable, Coroutine
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any

from bot.alerts.actions import Kind
from bot.alerts.event import Event
from bot.alerts.reasons import because
from bot.alerts.roster import platform_of
from bot.delivery.abilities import abilities_of
from bot.delivery.composer import Composer, slots_of
from bot.delivery.gallery import Gallery, Wish
from bot.delivery.journal import Journal
from bot.delivery.pauses import Pauses
from bot.delivery.platform import ChannelUnusable, DeliveryError, Letter, Platform, RateLimited, TokenRefused
from bot.delivery.queues import Queue, Queues
from bot.health import Health, Incident
from bot.store.cards import StoredCard
from bot.store.errors import StoreError
from bot.store.outbox import Item, State

log = logging.getLogger(__name__)

# One call to a platform, with what follows from its outcome.
Step = Callable[[], Coroutine[Any, Any, None]]

_FIRST_RETRY = 0.5
_LONGEST_RETRY = 20.0
_BAD_TOKEN_WAIT = 60.0


@dataclass(slots=True)
class Tries:
    """What the attempts at one item have taught. After a restart it is learnt again."""

    failures: int = 0
    unclear: bool = False  # a post may have landed, so the next call looks for it
    in_doubt: bool = False  # a post may have landed, and no look has ruled that out
    failed_looks: int = 0
    waited_to_look: float = 0.0  # seconds, for rate limits
    plain: bool = False
    no_picture: bool = False
    threadless: int = 0  # 1: in the channel, linked to the card; 2: with no link
    reposted: bool = False
    said: bool = False  # an edit that cannot be made, and whose news is in a post
    put_off: bool = False  # an edit that cannot be made, and waits to be folded into a follow-up
    failed_posts: int = 0  # since the platform was last seen to come back from an outage
    mention_refused: bool = False

    @property
    def without_mention(self) -> bool:
        """The mention may be why a post fails. If a try without it fails too, it gets a longer run again."""
        failed = self.failed_posts
        return self.mention_refused or failed in (3, 6) or (failed > 0 and failed % 12 == 0)


@dataclass
class Desk:
    """The state and the helpers that posting and editing share."""

    composer: Composer
    gallery: Gallery | None
    journal: Journal
    pauses: Pauses
    health: Health
    clock: Callable[[], datetime]
    next_id: Callable[[], int]
    wake: Callable[[Queue], None]
    queues: Queues = field(default_factory=Queues)
    listeners: list[Callable[[Item, Letter], None]] = field(default_factory=list)  # of each success
    # By platform, kind of action, and outcome: a State, or "retried".
    tally: Counter[tuple[str, str, str]] = field(default_factory=Counter)
    _tries: dict[Item, Tries] = field(default_factory=dict)

    def tries(self, item: Item) -> Tries:
        if item not in self._tries:
            tried = item.tried_at is not None
            self._tries[item] = Tries(unclear=tried, in_doubt=tried)
        return self._tries[item]

    def has_map(self, platform: Platform, event: Event, card: StoredCard) -> bool:
        gallery = self._gallery_for(platform)
        return gallery is not None and gallery.has_map(event, slots_of(card))

    def wish(self, platform: Platform, event: Event, card: StoredCard) -> Wish | None:
        if (gallery := self._gallery_for(platform)) is None:
            return None
        return gallery.wish(event, slots_of(card), self.composer.roster[card.channel].language)

    def _gallery_for(self, platform: Platform) -> Gallery | None:
        return self.gallery if platform.name != "console" and abilities_of(platform).pictures else None

    def derive(self, parent: Item, kind: Kind, reason: str, urgency: int, page: str | None = None) -> Item:
        """A further action that delivery itself finds necessary."""
        item = Item(self.next_id(), parent.card, parent.cause, kind, because(reason), urgency, page=page)
        self.journal.added(item)
        self.wake(self.queues.add(item))
        return item

    def settle(self, queue: Queue, item: Item, state: State) -> None:
        queue.items.remove(item)
        self._tries.pop(item, None)
        item.state, item.done_at = state, self.clock()
        self.journal.progress(item)
        self.tally[platform_of(item.card.channel), item.kind.value, state.value] += 1

    def sent(self, platform: Platform, queue: Queue, item: Item, letter: Letter) -> None:
        self.settle(queue, item, State.SENT)
        # Discord lets a bot edit where it may no longer post.
        if item.kind is not Kind.EDIT or not self.queues.posts_to(item.card.channel):
            self.pauses.worked(item.card.channel)
        self.health.pulse(platform.name).ok()
        for listener in self.listeners:
            listener(item, letter)

    def fall_back(self, item: Item, error: Exception) -> None:
        item.note = _storable(str(error))
        log.warning("%s: %s", item.card.channel, item.note)

    def give_up(self, queue: Queue, item: Item, cause: str) -> None:
        item.note = _storable(cause)
        self.settle(queue, item, State.FAILED)
        self.health.report(Incident("undelivered", item.card.channel, item.note))

    def retry(self, platform: Platform, queue: Queue, item: Item, error: Exception) -> None:
        """For the failures that no other form of the message would avoid."""
        self.tally[platform.name, item.kind.value, "retried"] += 1
        if isinstance(error, RateLimited):
            queue.not_before = time.monotonic() + error.seconds
        elif isinstance(error, ChannelUnusable):
            self.health.pulse(platform.name).ok()  # it answers, and no later post may come to show that
            cause = _storable(str(error))
            self.pauses.refused(item.card.channel, cause, self.clock(), edit=item.kind is Kind.EDIT)
        elif isinstance(error, TokenRefused):
            self.health.pulse(platform.name).fail(str(error))
            platform.pace.posts.hold(_BAD_TOKEN_WAIT)
            platform.pace.edits.hold(_BAD_TOKEN_WAIT)
        else:
            tries = self.tries(item)
            if not isinstance(error, DeliveryError | StoreError) and not tries.failures:
                log.error("%s: unexpected error", item.card.channel, exc_info=error)
            wait = min(_FIRST_RETRY * 2 ** min(tries.failures, 10), _LONGEST_RETRY)
            queue.not_before = time.monotonic() + wait * random.uniform(0.8, 1.2)
            tries.failures += 1
            part = "database" if isinstance(error, StoreError) else platform.name
            self.health.pulse(part).fail(str(error) or type(error).__name__)


def _storable(text: str) -> str:
    """It quotes a platform, and one row that the database refuses would block the whole journal."""
    return text.replace("\0", "").encode(errors="replace").decode()
