"""The transactions that open and close check-ins.

They read the stored telegrams after a mark, and move the mark in the same commit. So a telegram has its
effect exactly once, wherever the process is killed, and no alert waits for any of it.
"""

import json
import logging
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime, timedelta

from sqlalchemy import Connection
from sqlalchemy.exc import SQLAlchemyError

from bot.alerts.checkin import LIFE, Checkin, Ending, Origin, Shaking
from bot.alerts.subscription import Subscription
from bot.alerts.summary import summary_of
from bot.checkin.rules import OBSERVING_TYPES, WAIT_FOR_DETAIL, Report, judge
from bot.jma import Status
from bot.store import checkins, memory
from bot.store.archive import Archive
from bot.store.checkins import Heard

log = logging.getLogger(__name__)

_MARK = "checkins"  # the last telegram examined, and the events that wait for their municipalities' values


@dataclass
class Changes:
    opened: dict[int, Checkin] = field(default_factory=dict)
    changed: dict[int, Checkin] = field(default_factory=dict)
    unserved: set[str] = field(default_factory=set)  # channels that would have had one, but have no buttons

    def write(self, connection: Connection) -> None:
        checkins.add(connection, list(self.opened.values()))
        checkins.save(connection, list(self.changed.values()))

    def change(self, checkin: Checkin) -> None:
        (self.opened if checkin.id in self.opened else self.changed)[checkin.id] = checkin

    def open(self, checkin: Checkin, earlier: Sequence[Checkin]) -> None:
        """A real one ends any drill, lest someone answer that instead."""
        self.opened[checkin.id] = checkin
        for each in earlier:
            if each.origin is Origin.DRILL and not each.ending_at(checkin.opened_at):
                self.change(replace(each, ending=Ending.INTERRUPTED))


def set_mark(connection: Connection) -> None:
    """Before any source runs. Numbers begin again when every telegram has been pruned."""
    last, mark = checkins.last_telegram(connection), _recall(connection)
    if mark is None or mark[0] > last:
        _remember(connection, last, {})


def open_by_hand(connection: Connection, channel: str, origin: Origin, now: datetime) -> Changes:
    """Nothing opens while one is open, unless that is a drill and this is not."""
    earlier, changes = checkins.in_channel(connection, channel), Changes()
    still_open = [each for each in earlier if not each.ending_at(now)]
    if all(each.origin is Origin.DRILL and origin is not Origin.DRILL for each in still_open):
        changes.open(Checkin(checkins.next_id(connection), channel, origin, now), earlier)
        changes.write(connection)
    return changes


def close_by_hand(connection: Connection, channel: str, now: datetime) -> Changes:
    changes = Changes()
    for checkin in checkins.in_channel(connection, channel):
        if not checkin.ending_at(now):
            changes.change(replace(checkin, ending=Ending.CLOSED))
    changes.write(connection)
    return changes


@dataclass
class Examination:
    """One look at the telegrams that have come since the last."""

    archive: Archive
    wanting: Mapping[str, Sequence[Subscription]]  # by channel
    has_buttons: Callable[[str], bool]
    now: datetime
    max_age: timedelta
    changes: Changes = field(default_factory=Changes)
    waiting: dict[str, datetime] = field(default_factory=dict)  # until when, by event

    def run(self, connection: Connection) -> None:
        self._connection = connection
        upto, self.waiting = _recall(connection) or (0, {})
        heard = checkins.heard(connection, OBSERVING_TYPES, upto)
        due = [key for key, until in self.waiting.items() if until <= self.now]
        if not (heard or due):
            return
        keys = list(dict.fromkeys([*due, *(each.event_key for each in heard)]))
        self._known: dict[str, dict[int, Checkin]] = defaultdict(dict)
        for checkin in checkins.recent(connection, self.now, keys[-1000:]):
            self._known[checkin.channel][checkin.id] = checkin
        if channels := list(dict.fromkeys([*self.wanting, *self._known])):
            self._first_id = checkins.next_id(connection)
            self._examine_all(keys, heard, channels)
            self._examine_held_back()
            self.changes.write(connection)
        else:
            self.waiting = {}
        _remember(connection, checkins.last_telegram(connection), self.waiting)

    def _examine_held_back(self) -> None:
        """An earthquake may have opened none only because of one that is now cancelled."""
        cancelled = [each for each in self.changes.changed.values() if each.ending is Ending.CANCELLED]
        if cancelled:
            heard = checkins.heard(self._connection, OBSERVING_TYPES, min(c.opened_at for c in cancelled))
            keys = list(dict.fromkeys(each.event_key for each in heard))
            self._examine_all(keys, heard, [each.channel for each in cancelled], again=True)

    def _examine_all(
        self, keys: Sequence[str], heard: Sequence[Heard], channels: Sequence[str], *, again: bool = False
    ) -> None:
        fresh = {each.event_key for each in heard if self._is_fresh(each)}
        shown = {c.shaking.event_key for own in self._known.values() for c in own.values() if c.shaking}
        for key in keys:
            until = self.waiting.get(key) if again else self.waiting.pop(key, None)
            is_fresh = key in fresh or (until is not None and self.now - until < min(self.max_age, LIFE))
            if not (is_fresh or key in shown):
                continue
            try:
                waits = self._examine(
                    key, channels, fresh=is_fresh, overdue=bool(until and until <= self.now)
                )
            except SQLAlchemyError:
                raise
            except Exception:
                # Trying again would fail again, and hold up every earthquake after this one.
                log.exception("%s could not be examined for check-ins because of a fault in yurebot", key)
                continue
            if waits:
                self.waiting[key] = until or self.now + WAIT_FOR_DETAIL

    def _is_fresh(self, heard: Heard) -> bool:
        if heard.backlog or self.now - heard.issued_at > self.max_age or self.now - heard.received_at > LIFE:
            return False
        telegram = self.archive.telegram(self._connection, heard.digest)
        return bool(telegram and not telegram.cancelled)

    def _examine(self, key: str, channels: Sequence[str], *, fresh: bool, overdue: bool) -> bool:
        """Says whether any channel waits for the municipalities' values."""
        event, waits = self.archive.event(self._connection, key), False
        if not event.telegrams:
            return False
        twins = self.archive.situations.of(Status.NORMAL).same_shaking(summary_of(event))
        report = Report(event, fresh, frozenset(twin.key for twin in twins), overdue)
        for channel in channels:
            verdict = judge(report, self.wanting.get(channel, ()), self._earlier(channel), self.now)
            waits |= verdict.waits
            if verdict.changed:
                self.changes.change(verdict.changed)
            elif verdict.opens:
                self._open(channel, verdict.opens)
        return waits

    def _earlier(self, channel: str) -> list[Checkin]:
        opened, changed = self.changes.opened, self.changes.changed
        return [opened.get(each.id) or changed.get(each.id, each) for each in self._known[channel].values()]

    def _open(self, channel: str, shaking: Shaking) -> None:
        if not self.has_buttons(channel):
            self.changes.unserved.add(channel)
            return
        checkin = Checkin(
            self._first_id + len(self.changes.opened), channel, Origin.EARTHQUAKE, self.now, shaking
        )
        self.changes.open(checkin, self._earlier(channel))
        self._known[channel][checkin.id] = checkin


def _recall(connection: Connection) -> tuple[int, dict[str, datetime]] | None:
    if not (stored := memory.recall(connection, _MARK)):
        return None
    upto, waiting = json.loads(stored)
    return upto, {key: datetime.fromtimestamp(until, UTC) for key, until in waiting.items()}


def _remember(connection: Connection, upto: int, waiting: Mapping[str, datetime]) -> None:
    memory.remember(connection, _MARK, json.dumps([upto, {k: at.timestamp() for k, at in waiting.items()}]))
