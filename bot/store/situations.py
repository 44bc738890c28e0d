"""What stands now, kept in memory and made again from the stored telegrams whenever that is in doubt."""

import json
import logging
from collections.abc import Mapping, Sequence
from datetime import UTC, datetime
from typing import TYPE_CHECKING

from sqlalchemy import Connection, and_, func, or_, select

from bot.alerts.event import Event
from bot.alerts.situation import MEMORY, MOST_RECENT, RECENT, Situation
from bot.jma import Status, Telegram, types
from bot.store import memory
from bot.store.tables import filings, telegrams

if TYPE_CHECKING:
    from bot.store.archive import Archive

log = logging.getLogger(__name__)

_REVIEWED = "reviewed"  # the last telegram, and the time, that every card has been kept true to
_LOWERING_SHELVES = ("VTSE41/issue", "megaquake/issue")
_TIMED_SHELVES = (*_LOWERING_SHELVES, "VTSE51/issue", "VTSE51/observed")
_LASTING_SHELVES = tuple(f"{code}/issue" for code in ("VFVO50", "VFVO70", types.MARINE))
_LAST = select(func.max(telegrams.c.id))
_FILED = filings.join(telegrams, telegrams.c.id == filings.c.telegram_id)
_NOTHING = Situation(datetime.min.replace(tzinfo=UTC))

ByStatus = Mapping[Status, Situation]


class Situations:
    """The database's thread writes. Others may read `current`, which is replaced whole."""

    def __init__(self, archive: "Archive") -> None:
        self.current: ByStatus = {}
        self.unreviewed: list[ByStatus] = []  # the earlier states that some card may still show
        # By event, since the last review: what stood at its last telegram, which its cards then showed.
        self.at_last_telegram: dict[str, ByStatus] = {}
        self._archive = archive
        self._upto: int | None = None

    def of(self, status: Status) -> Situation:
        return self.current.get(status) or _NOTHING

    def refresh(self, connection: Connection, now: datetime) -> None:
        """At the start of a transaction. One that was rolled back has left a number that the store lacks."""
        last = connection.scalar(_LAST) or 0
        if last != self._upto:
            reviewed = json.loads(memory.recall(connection, _REVIEWED) or "null")
            upto, then = (reviewed[0], datetime.fromtimestamp(reviewed[1], UTC)) if reviewed else (last, now)
            self.current = _at(self._load(connection, {}, 0, min(upto, last), then), then)
            self.unreviewed, self.at_last_telegram = [], {}
            self._move_on(self._load(connection, self.current, upto, last, now))
            self._upto = last
        self._move_on(_at(self.current, now))

    def add(self, event: Event, telegram: Telegram, number: int, now: datetime) -> None:
        self._move_on(_plus(self.current, event, now, [telegram]))
        self._note(event.key, self.current)
        self._upto = number

    def is_due(self, now: datetime) -> bool:
        moved = any(each.at(now) is not each for each in self.current.values())
        return moved or bool(self.unreviewed) or self._upto is None

    def begin_review(self) -> int | None:
        """Returns the last telegram that it covers. What comes from now on is left to the next."""
        self.unreviewed, self.at_last_telegram = [], {}
        return self._upto

    def reviewed(self, connection: Connection, upto: int | None, now: datetime) -> None:
        memory.remember(connection, _REVIEWED, json.dumps([upto, now.timestamp()]))

    def forget(self) -> None:
        """After a transaction that failed."""
        self._upto = None

    def _move_on(self, newer: ByStatus) -> None:
        if newer != self.current:
            # The first and the latest few: a catch-up passes through thousands that nobody saw.
            self.unreviewed = [*self.unreviewed[:1], *self.unreviewed[1:][-8:], self.current]
            self.current = newer

    def _note(self, event_key: str, state: ByStatus) -> None:
        noted = self.at_last_telegram
        noted.pop(event_key, None)
        noted[event_key] = state
        if len(noted) > MOST_RECENT:
            del noted[next(iter(noted))]

    def _load(
        self, connection: Connection, known: ByStatus, after: int, upto: int, now: datetime
    ) -> ByStatus:
        """With the telegrams that are numbered above `after`, up to `upto`, as of when the last came."""
        numbered = and_(telegrams.c.id > after, telegrams.c.id <= upto)
        heard, shelf = telegrams.c.received_at, filings.c.shelf
        last_heard = select(filings.c.event_key, func.max(heard)).select_from(_FILED).where(numbered)
        last_heard = last_heard.group_by(filings.c.event_key).order_by(func.max(heard).desc())
        warning = or_(shelf.in_(_LASTING_SHELVES), and_(shelf.in_(_TIMED_SHELVES), heard > now - MEMORY))
        warnings = select(filings.c.event_key).select_from(_FILED).where(numbered, warning)
        recent = last_heard if after else last_heard.where(heard > now - RECENT)
        queries = recent.limit(MOST_RECENT), last_heard.where(filings.c.event_key.in_(warnings))
        events = {key: heard_at for query in queries for key, heard_at in connection.execute(query)}

        situations = known
        for key, heard_at in sorted(events.items(), key=lambda each: each[1]):
            event = self._archive.event(connection, key, upto)
            lowering = (filings.c.event_key == key, shelf.in_(_LOWERING_SHELVES), numbered)
            digests = connection.scalars(select(telegrams.c.digest).select_from(_FILED).where(*lowering))
            past = (self._archive.telegram(connection, digest) for digest in digests.all())
            situations = _plus(situations, event, heard_at, list(filter(None, past)))
            self._note(key, situations)
        return situations


def _at(known: ByStatus, now: datetime) -> ByStatus:
    return {status: situation.at(now) for status, situation in known.items()}


def _plus(known: ByStatus, event: Event, now: datetime, new: Sequence[Telegram]) -> ByStatus:
    if not event.telegrams:
        return known
    status = event.telegrams[-1].status
    try:
        return {**known, status: known.get(status, _NOTHING).plus(event, now, new)}
    except Exception:  # it would come again at every try, and hold up every other telegram
        log.exception("event %s is left out of what stands because of a fault in yurebot", event.id)
        return known
