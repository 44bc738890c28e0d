"""An outbox row's text, made when it is sent, and once for all the channels that would read the same."""

import hashlib
import json
from collections.abc import Mapping
from dataclasses import asdict, replace
from datetime import datetime, timedelta

from cachetools import LRUCache

from bot.alerts.context import context_of, revised, still_true
from bot.alerts.event import Event
from bot.alerts.filing import event_keys
from bot.alerts.roster import Roster
from bot.alerts.situation import Situation
from bot.alerts.statements import Hazard
from bot.alerts.summary import EARLY_WARNING_LIFE
from bot.jma import Status, Telegram
from bot.render import Audience, Marks, Rendered, Renderer
from bot.render.memo import EVENTS_REMEMBERED
from bot.render.message import Message
from bot.store.archive import Archive
from bot.store.cards import StoredCard
from bot.store.database import Database
from bot.store.outbox import Item
from bot.store.told import decode

LATE = timedelta(minutes=10)


class Composer:
    """The maker and cache of the text that an outbox row is sent as."""

    def __init__(
        self,
        database: Database,
        archive: Archive,
        renderer: Renderer,
        roster: Roster,
        *,
        replay: bool = False,
    ) -> None:
        self.roster = roster
        self._database = database
        self._archive = archive
        self._renderer = renderer
        self.replay = replay
        self._events: LRUCache[tuple[str, int], Event] = LRUCache(EVENTS_REMEMBERED)
        self._texts: LRUCache[object, Rendered] = LRUCache(256)

    def use(self, renderer: Renderer) -> None:
        """From now on, and no text made with the old templates is used again."""
        self._renderer = renderer
        self._texts.clear()

    def learn(self, events: Mapping[tuple[str, int], Event]) -> None:
        self._events.update(events)

    async def event(self, key: str, upto: int) -> Event:
        event = self._events.get((key, upto))
        if event is None:
            event = self._events[key, upto] = await self._database.run(self._archive.event, key, upto)
        return event

    async def present(self, card: StoredCard) -> Event:
        """The card's event as it stands, even if more came while it was being loaded."""
        while True:
            upto = card.upto
            event = await self.event(card.event_key, upto)
            if upto == card.upto:
                return revised(self.situation(event), event)

    async def cause(self, item: Item) -> tuple[Event, Telegram | None]:
        """The telegram behind a post, in its event as it then stood. That may not be the card's."""
        event = await self.event(item.card.event_key, item.cause.upto)
        if own := next((t for t in event.telegrams if t.digest == item.cause.digest), None):
            situation = self.situation(event)
            return event if _tells_a_past_grade(item, situation) else revised(situation, event), own
        other = await self._database.run(self._archive.telegram, item.cause.digest)
        return (await self.event(event_keys(other)[0], item.cause.upto), other) if other else (event, None)

    def situation(self, event: Event) -> Situation:
        """What stands now, among the telegrams that are as real as this event's."""
        return self._archive.situations.of(Status(event.key.partition("/")[0]))

    def card(
        self, event: Event, card: StoredCard, room: int, late_minutes: int, *, follow_up: bool = False
    ) -> Rendered:
        channel, told = self.roster[card.channel], decode(card.told, card.event_key)
        audience, slots = Audience.of(channel, room), slots_of(card)
        # An old card is not reviewed, so it must borrow no warning that may end.
        context = context_of(
            self.situation(event), event, () if told.closed else channel.subscriptions, on_card=True
        )
        changes = told.changes and still_true(told.changes, self.situation(event))
        key = event.key, card.upto, audience, slots, late_minutes, follow_up, context, changes
        if key not in self._texts:
            marks = replace(self._marks(late_minutes), follow_up=follow_up)
            self._texts[key] = self._renderer.card(event, audience, slots, marks, context, changes)
        return self._texts[key]

    def update(self, event: Event, telegram: Telegram, item: Item, room: int, late_minutes: int) -> Rendered:
        channel = self.roster[item.card.channel]
        audience = Audience.of(channel, room)
        context = context_of(self.situation(event), event, channel.subscriptions, on_card=False)
        if _tells_a_past_grade(item, self.situation(event)):
            context = context._replace(replacements=())
        key = (
            event.key,
            item.cause.upto,
            audience,
            telegram.digest,
            late_minutes,
            context,
            item.stored_changes,
        )
        if key not in self._texts:
            marks = self._marks(late_minutes)
            self._texts[key] = self._renderer.update(event, telegram, audience, marks, context, item.changes)
        return self._texts[key]

    def _marks(self, late_minutes: int) -> Marks:
        return Marks(timedelta(minutes=late_minutes) if late_minutes else None, self.replay)


def _tells_a_past_grade(item: Item, situation: Situation) -> bool:
    """Such a post is worded as things stood, or it would contradict itself. The next one follows it."""
    grades = [change for change in item.changes if change.after.hazard is Hazard.TSUNAMI]
    return len(still_true(grades, situation)) < len(grades)


def slots_of(card: StoredCard) -> frozenset[str]:
    return frozenset(slot for slot, edition in decode(card.told, card.event_key).slots.items() if edition)


def minutes_late(item: Item, now: datetime, *, early_warning: bool) -> int:
    """0 unless it is late enough to be said."""
    age = now - item.cause.issued_at
    return age // timedelta(minutes=1) if age > (EARLY_WARNING_LIFE if early_warning else LATE) else 0


def fingerprint(*parts: object) -> str:
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:24]


def write_page(message: Message, thread_name: str) -> str:
    return json.dumps({"message": asdict(message), "thread_name": thread_name}, ensure_ascii=False)


def read_page(page: str) -> Rendered:
    stored = json.loads(page)
    message = stored["message"] | {"lines": tuple(stored["message"]["lines"])}
    return Rendered((Message(**message),), stored["thread_name"])
