"""Cards, replies and announcements: each posted once, and in a lesser form rather than not at all."""

from dataclasses import dataclass
from datetime import timedelta

from bot.alerts.actions import Kind, Urgency
from bot.alerts.changes import FALLS
from bot.alerts.event import Event
from bot.alerts.filing import EARLY_WARNING_TYPES
from bot.alerts.reasons import code_of
from bot.alerts.statements import LASTING
from bot.alerts.summary import EARLY_WARNING_LIFE
from bot.delivery.abilities import abilities_of
from bot.delivery.composer import LATE, fingerprint, minutes_late, read_page, write_page
from bot.delivery.desk import Desk, Step
from bot.delivery.folding import FOLDED, FOLLOW_UP, as_it_reads, folds, is_follow_up, without_a_thread
from bot.delivery.overtaken import has_ended, is_superseded, is_worth_a_ping, merge_overtaken
from bot.delivery.platform import (
    CardGone,
    ChannelUnusable,
    DeliveryError,
    Letter,
    Occasion,
    PayloadRefused,
    Platform,
    RateLimited,
    Receipt,
    ThreadUnusable,
    TokenRefused,
)
from bot.delivery.queues import Queue
from bot.jma import Grade, Telegram
from bot.render import Rendered
from bot.store.cards import Posted, StoredCard
from bot.store.outbox import Item, State

# When we cannot learn whether a post landed, a duplicate is chosen over a miss.
MOST_LOOKS = 6
_WARNINGS_WAIT_TO_LOOK, _OTHERS_WAIT_TO_LOOK = 10.0, 300.0  # seconds, for rate limits
_MOST_TRIES_IN_A_THREAD = 6  # while a warning waits behind the reply
# How long a paused channel is owed the rest of what it was told.
FOLLOW_UP_LIFE = timedelta(days=7)
_NOT_POSTED = (RateLimited, ChannelUnusable, TokenRefused, PayloadRefused, ThreadUnusable, CardGone)


@dataclass
class _Post:
    platform: Platform
    queue: Queue
    item: Item
    letter: Letter
    rendered: Rendered
    late_minutes: int
    has_map: bool
    reads: tuple[str, str] | None  # of a card that cannot be edited; see `as_it_reads`


class Posting:
    def __init__(self, desk: Desk, max_age: timedelta, salt: str) -> None:
        self._desk = desk
        self._max_age = max_age
        self._salt = salt

    async def prepare(self, platform: Platform, queue: Queue) -> Step | None:
        """The next call for the head of the queue, or None if the queue was moved on without one."""
        desk, item = self._desk, queue.items[0]
        card, tries = item.card, desk.tries(item)
        if item.kind is Kind.CARD or not card.posted:
            event = await desk.composer.present(card)
        else:
            event, _ = await desk.composer.cause(item)
        if item.kind is Kind.CARD and card.posted:
            desk.settle(queue, item, State.NEEDLESS)
        elif await self._expired(queue, event) or await self._superseded(queue, event):
            if item.kind is Kind.CARD and tries.in_doubt:
                desk.journal.doubt(card)
            desk.settle(queue, item, State.EXPIRED)
        elif not tries.unclear and (merged := merge_overtaken(queue, desk.clock(), in_doubt=tries.in_doubt)):
            desk.tries(merged[0]).in_doubt |= tries.in_doubt
            desk.journal.merged(merged[0])
            desk.settle(queue, merged[1], State.MERGED)
        elif item.kind is not Kind.CARD and not card.posted and not tries.reposted:
            self._card_first(queue, item)
        elif folds(platform, item, event):
            desk.derive(item, Kind.EDIT, FOLDED, Urgency.EDIT)
            desk.settle(queue, item, State.NEEDLESS)
        elif post := await self._compose(platform, queue, item):
            call = self._look if tries.unclear else self._post
            return lambda: call(post)
        else:
            desk.give_up(queue, item, "its stored telegram can no longer be read")
        return None

    async def _expired(self, queue: Queue, event: Event) -> bool:
        item, now = queue.items[0], self._desk.clock()
        tries = self._desk.tries(item)
        told = item.card.posted or tries.reposted or any(_replaces(each, item.card) for each in queue.items)
        if not told and not self._too_old_for_a_card(queue, event):
            return False  # before asking the store, which fresh news must not wait for
        if told or await self._may_be_misled(queue, event):
            too_old = now - item.cause.issued_at > max(self._max_age, FOLLOW_UP_LIFE)
            return too_old and item.card.channel in self._desk.pauses
        return True

    def _too_old_for_a_card(self, queue: Queue, event: Event) -> bool:
        item, now = queue.items[0], self._desk.clock()
        if self._desk.tries(item).unclear or any(coast.grade >= Grade.ADVISORY for coast in event.coasts):
            return False
        issued = [telegram for telegram in event.telegrams if not telegram.cancelled]
        if not any(map(event.live, event.newest)) and now - item.card.opened_at > LATE:
            return True  # all of it was cancelled before the channel heard anything
        if issued and all(telegram.type in EARLY_WARNING_TYPES for telegram in issued):
            return now - issued[-1].issued_at > min(EARLY_WARNING_LIFE, self._max_age)
        return now - max(each.cause.issued_at for each in queue.items) > self._max_age

    async def _may_be_misled(self, queue: Queue, event: Event) -> bool:
        """Whether the card may have landed, and tells of a danger that has ended or has yet to end."""
        desk, item = self._desk, queue.items[0]
        changes = [change for each in queue.items for change in each.changes]
        ended = any(c.trend in FALLS for c in changes) or any(t.cancelled for t in event.telegrams)
        if not (ended or any(c.after.hazard in LASTING and c.after.in_force for c in changes)):
            return False
        return desk.tries(item).in_doubt or await desk.journal.is_in_doubt(item.card)

    async def _superseded(self, queue: Queue, event: Event) -> bool:
        item = queue.items[0]
        if item.kind is Kind.CARD or not item.card.posted or item.tried_at or len(queue.items) == 1:
            return False
        if not (telegram := _cause_in(event, item)):
            return False
        return is_superseded(
            queue, telegram, await self._desk.composer.present(item.card), self._desk.clock()
        )

    async def _mention(self, item: Item) -> tuple[str, ...]:
        composer, card = self._desk.composer, item.card
        if not item.mention:
            return ()
        present = await composer.present(card)
        if not is_worth_a_ping(item, present, composer.situation(present)):
            return ()
        if card.upto == item.cause.upto or any(change.after.hazard in LASTING for change in item.changes):
            return item.mention
        _, telegram = await composer.cause(item)
        return () if telegram and has_ended(telegram, present) else item.mention

    def _card_first(self, queue: Queue, item: Item) -> None:
        self._desk.tries(item).reposted = True
        waiting = (each for each in queue.items if each.kind is Kind.CARD and each.card is item.card)
        repost = next(waiting, None) or self._desk.derive(item, Kind.CARD, "reposted", item.urgency)
        queue.items.remove(repost)
        queue.items.insert(0, repost)

    async def _compose(self, platform: Platform, queue: Queue, item: Item) -> _Post | None:
        desk, card, tries = self._desk, item.card, self._desk.tries(item)
        is_card, mention = item.kind is Kind.CARD or is_follow_up(item), await self._mention(item)
        composer = desk.composer
        if is_card:
            telegram = _cause_in(event := await composer.present(card), item)
        else:
            event, telegram = await composer.cause(item)
        fleeting = telegram is not None and telegram.type in EARLY_WARNING_TYPES
        # A post that is found was as late as its try, however long ago that was.
        sent_at = item.tried_at if tries.unclear and item.tried_at else desk.clock()
        late = 0 if is_follow_up(item) else minutes_late(item, sent_at, early_warning=fleeting)
        if item.page:
            rendered = read_page(item.page)
        elif is_card and event.telegrams:
            rendered = desk.composer.card(event, card, platform.room, late, follow_up=is_follow_up(item))
        elif telegram:
            rendered = desk.composer.update(event, telegram, item, platform.room, late)
        else:
            return None
        if not abilities_of(platform).threads:
            rendered = without_a_thread(rendered)

        derived = item.id if code_of(item.reason) in ("reposted", "continued", FOLLOW_UP) else 0
        # A post that has taken in a later one must not pass for a repeat of its own earlier try.
        news = [item.stored_changes] if item.stored_changes else []
        linked = card.posted if tries.threadless < 2 else None
        channel, overtaken = composer.roster[card.channel], is_card and card.upto != item.cause.upto
        about = telegram if telegram and not overtaken else next(reversed(event.telegrams), None)
        situation = composer.situation(event)
        letter = Letter(
            channel=card.channel.partition(":")[2],
            key=fingerprint(
                self._salt, card.channel, card.event_key, item.cause.digest, item.kind.value, derived, *news
            ),
            message=rendered.pages[0],
            mention=() if tries.without_mention else mention,
            card=linked and linked.receipt,
            announce=bool(linked and (item.kind is Kind.ANNOUNCE or tries.threadless)),
            thread_name=rendered.thread_name,
            plain=tries.plain,
            occasion=Occasion(item, event, about, channel, situation, late, composer.replay)
            if about
            else None,
        )
        has_map = is_card and not tries.plain and desk.has_map(platform, event, card)
        fixed = is_card and not abilities_of(platform).edits
        reads = as_it_reads(desk, platform, event, card) if fixed else None
        return _Post(platform, queue, item, letter, rendered, late, has_map, reads)

    async def _post(self, post: _Post) -> None:
        desk, item = self._desk, post.item
        tries = desk.tries(item)
        in_doubt = item.tried_at is not None  # of an earlier try
        item.tried_at, tries.unclear = item.tried_at or desk.clock(), True
        # Written before every try: that is also how a node learns that another has taken over.
        desk.journal.progress(item)
        await desk.journal.saved()
        try:
            receipt = await post.platform.post(post.letter)
        except _NOT_POSTED as error:
            # What shuts us out of the channel has also blinded the last look.
            tries.unclear = in_doubt and isinstance(error, ChannelUnusable | TokenRefused)
            if not in_doubt:
                item.tried_at = None
                desk.journal.progress(item)
            if isinstance(error, PayloadRefused | ThreadUnusable | CardGone):
                self._change_form(post, error)
                return
            if isinstance(error, ChannelUnusable):
                tries.threadless = 0  # the thread was not at fault after all
            desk.retry(post.platform, post.queue, item, error)
        except Exception as error:
            tries.in_doubt = True
            # With no look, an outage cannot be told from a fault in the post, which must keep its mention.
            tries.failed_posts += abilities_of(post.platform).history
            desk.retry(post.platform, post.queue, item, error)
        else:
            if item.mention and tries.without_mention:
                desk.fall_back(item, DeliveryError("it kept failing, and was posted without its mention"))
            self._landed(post, receipt, in_doubt=in_doubt)

    def _change_form(self, post: _Post, error: Exception) -> None:
        desk, item, letter = self._desk, post.item, post.letter
        tries = desk.tries(item)
        desk.fall_back(item, error)
        if isinstance(error, PayloadRefused) and not tries.plain:
            tries.plain = True
        elif letter.card is None and letter.mention:  # every form once more, without it
            tries.mention_refused, tries.plain, tries.threadless = True, False, 0
        elif letter.card is None:
            desk.give_up(post.queue, item, str(error))
        elif isinstance(error, CardGone) and not tries.reposted:
            if item.card.posted and item.card.posted.receipt == letter.card:
                desk.journal.posted(item.card, None)
                self._card_first(post.queue, item)
        else:
            tries.threadless = 2 if letter.announce else 1

    async def _look(self, post: _Post) -> None:
        desk, item = self._desk, post.item
        tries, urgent = desk.tries(item), post.queue.urgency >= Urgency.WARNING
        try:
            receipt = await post.platform.find(post.letter, item.tried_at or item.card.opened_at)
        except (ChannelUnusable, TokenRefused) as error:
            desk.retry(post.platform, post.queue, item, error)
            return
        except Exception as error:
            if isinstance(error, RateLimited):
                tries.waited_to_look += error.seconds
            else:
                tries.failed_looks += 1
            patience = _WARNINGS_WAIT_TO_LOOK if urgent else _OTHERS_WAIT_TO_LOOK
            if tries.failed_looks < MOST_LOOKS and tries.waited_to_look <= patience:
                desk.retry(post.platform, post.queue, item, error)
                return
            receipt = None
        else:
            tries.in_doubt &= not abilities_of(post.platform).history
            if tries.failed_looks:  # the platform was down, so nothing in the post is to blame
                tries.failed_posts = 0
        if tries.failed_posts >= _MOST_TRIES_IN_A_THREAD and urgent and item.kind is Kind.REPLY:
            tries.threadless = tries.threadless or 1
        tries.unclear, tries.failed_looks, tries.waited_to_look = bool(receipt), 0, 0.0
        if receipt:
            self._landed(post, receipt, in_doubt=True)

    def _landed(self, post: _Post, receipt: Receipt, *, in_doubt: bool) -> None:
        desk, item, letter = self._desk, post.item, post.letter
        if post.reads:
            (headline, shown), now = post.reads, desk.clock().timestamp()
            posted = item.card.posted or Posted(receipt, letter.key)
            desk.journal.posted(item.card, posted._replace(headline=headline, shown=shown, at=now))
        elif item.kind is Kind.CARD:
            # A card that was found, by us or by its nonce, may show an earlier state than this one.
            shown = "" if in_doubt else fingerprint(letter.message)
            posted = Posted(receipt, letter.key, shown, late_minutes=post.late_minutes, plain=letter.plain)
            desk.journal.posted(item.card, posted._replace(mention=letter.mention))
            if in_doubt:
                desk.derive(item, Kind.EDIT, "keep_true", Urgency.EDIT)
            elif post.has_map:
                desk.derive(item, Kind.EDIT, "map", Urgency.MAP)
        for place, page in enumerate(post.rendered.pages[1:]):
            desk.derive(
                item, Kind.REPLY, "continued", Urgency.REPLY, write_page(page, post.rendered.thread_name)
            )
            post.queue.items.insert(place, post.queue.items.pop())  # they follow their first page at once
        desk.sent(post.platform, post.queue, item, letter)


def _cause_in(event: Event, item: Item) -> Telegram | None:
    return next((telegram for telegram in event.telegrams if telegram.digest == item.cause.digest), None)


def _replaces(item: Item, card: StoredCard) -> bool:
    return item.card is card and code_of(item.reason) == "reposted"
