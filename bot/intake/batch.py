"""The work of one transaction. Nothing in it takes effect unless that commits."""

import logging
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime, timedelta
from typing import NamedTuple

from sqlalchemy import Connection
from sqlalchemy.exc import SQLAlchemyError

from bot.alerts.event import Event
from bot.alerts.filing import event_keys, rank_of, slot_of
from bot.alerts.news import News
from bot.alerts.novelties import novelties
from bot.alerts.reasons import Reason, because
from bot.alerts.roster import Groups
from bot.health import Incident
from bot.intake.fragments import Fragments
from bot.intake.history import cards_for, holders
from bot.intake.routing import route
from bot.jma import OtherSubject, Telegram, Unreadable, read_telegram, types
from bot.jma.read import read_as_cancellation
from bot.jma.retitled import with_feed_type
from bot.jma.salvage import salvage
from bot.sources.inbox import Arrival, Timing
from bot.store import cards, intake_log, outbox
from bot.store.archive import Archive
from bot.store.database import Database
from bot.store.outbox import Cause, Item

log = logging.getLogger(__name__)

DOWNTIME = timedelta(minutes=3)  # released; a gap of any length now counts
# In a catch-up these go first, so that an announcement is made from the telegram that explains it.
_LEADING_TYPES = ("VTSE41", "VXSE53", "VXSE43", "VFVO50")
SEQUEL = "sequel"  # the source of what follows up a warning that could not be read


class Read(NamedTuple):
    arrival: Arrival
    telegram: Telegram


class Batch:
    def __init__(
        self, database: Database, archive: Archive, groups: Groups, now: datetime, max_age: timedelta
    ) -> None:
        self.items: list[Item] = []
        self.events: dict[tuple[str, int], Event] = {}  # by key and `upto`
        self.reasons: dict[str, Reason] = {}  # by channel, for the last telegram
        self.stored: list[Read] = []
        self.unreadable: list[Arrival] = []
        self.incidents: list[Incident] = []
        self.tally: Counter[tuple[str, str]] = Counter()
        self._next_id = database.next_id
        self._archive = archive
        self._groups = groups
        self._now = now
        self._max_age = max_age
        self._mended: dict[str, Telegram] = {}  # by identity
        self._salvaged: dict[str, str] = {}  # digest to identity

    def take(self, connection: Connection, arrivals: Sequence[Arrival], started: datetime) -> None:
        self._connection = connection
        if arrivals:
            self._archive.expect(arrivals[0].raw)
        self._archive.situations.refresh(connection, self._now)
        fragments = Fragments(connection, self._archive)
        batch = sorted(filter(None, map(self._read, arrivals)), key=lambda read: rank_of(read.telegram))
        whole = [telegram for _, telegram in batch if not telegram.fragment]
        batch = [r for r in batch if not (r.telegram.fragment and fragments.is_needless(r.telegram, whole))]
        # The feed may have been out of reach at the start. What was issued since then is not backlog.
        batch = [
            Read(replace(arrival, timing=Timing.CATCH_UP), telegram)
            if arrival.timing is Timing.BACKLOG and started < telegram.issued_at <= self._now
            else Read(arrival, telegram)
            for arrival, telegram in batch
        ]
        missed = {key for r in batch if r.arrival.timing is not Timing.LIVE for key in event_keys(r.telegram)}
        late = [read for read in batch if not missed.isdisjoint(event_keys(read.telegram))]
        self._catch_up(late)
        for read in batch:
            if missed.isdisjoint(event_keys(read.telegram)) and (number := self._store(read)):
                self._route(read, number, number)

        for _, telegram in batch:
            if telegram.digest in self._salvaged and telegram.fragment:
                fragments.await_sequel(self._salvaged[telegram.digest], telegram)
        for raw in fragments.sequels(whole, self._mended):
            if number := self._store(sequel := Read(Arrival(SEQUEL, raw), read_telegram(raw))):
                self._route(sequel, number, number)

        finished = (a for a in arrivals if a.last_try or a not in self.unreadable)
        intake_log.mark_seen(connection, [a.entry.id for a in finished if a.entry], self._now)

    def _catch_up(self, late: list[Read]) -> None:
        """Each event is told as it stands now, by the newest telegram of each type."""
        numbered = [(read, number) for read in late if (number := self._store(read))]
        upto = max((number for _, number in numbered), default=0)
        began: dict[str, int] = {}
        for read, number in numbered:
            began.setdefault(event_keys(read.telegram)[0], number)

        def order(pair: tuple[Read, int]) -> tuple[int, bool, bool]:
            telegram = pair[0].telegram
            return began[event_keys(telegram)[0]], not telegram.cancelled, telegram.type not in _LEADING_TYPES

        for read, number in sorted(numbered, key=order):
            event = self._archive.event(self._connection, event_keys(read.telegram)[0])
            if event.newest[slot_of(read.telegram)].digest == read.telegram.digest:
                self._route(read, number, upto)

    def _read(self, arrival: Arrival) -> Read | None:
        try:
            telegram = read_telegram(arrival.raw)
            if telegram.retitled and arrival.entry:
                arrival, telegram = _as_the_feed_says(Read(arrival, telegram), arrival.entry.url)
        except OtherSubject:
            self.tally[arrival.source, "ignored"] += 1
            return None
        except Exception as error:
            cause = str(error) if arrival.raw or not arrival.entry else "its file cannot be fetched"
            if not isinstance(error, Unreadable):
                log.exception("a telegram could not be read because of a fault in yurebot")
            self.unreadable.append(arrival)
            return self._salvage(arrival, cause)
        if arrival.entry and intake_log.forget_unreadable(self._connection, _identity(arrival)):
            self.incidents.append(Incident("readable", arrival.entry.title))
            self._mended[_identity(arrival)] = telegram
        return Read(arrival, telegram)

    def _salvage(self, arrival: Arrival, cause: str) -> Read | None:
        """At the first failure: a warning cannot wait for the last try."""
        entry, identity = arrival.entry, _identity(arrival)
        title = entry.title if entry else ""
        if not intake_log.keep_unreadable(
            self._connection,
            identity,
            arrival.raw,
            source=arrival.source,
            title=title,
            cause=cause,
            now=self._now,
        ):
            return None
        self.tally[arrival.source, "unreadable"] += 1
        self.incidents.append(Incident("unreadable", title or arrival.source, cause))
        summary, updated = (entry.summary, entry.updated) if entry else ("", None)
        raw = salvage(
            arrival.raw, title=title, summary=summary, updated=updated, identity=identity, now=self._now
        )
        if not raw:
            return None
        telegram = read_telegram(raw)
        self._salvaged[telegram.digest] = identity
        return Read(replace(arrival, raw=raw), telegram)

    def _store(self, read: Read) -> int | None:
        arrival, telegram = read
        connection, archive = self._connection, self._archive
        if archive.holds(connection, telegram.digest) or (
            telegram.type == "VXSE43"
            and archive.event(connection, event_keys(telegram)[0]).has_relayed_copy_of(telegram)
        ):
            self.tally[arrival.source, "repeat"] += 1
            return None
        number, timing = self._next_id(), arrival.timing.name.lower()
        archive.add(
            connection, number, telegram, arrival.raw, source=arrival.source, timing=timing, now=self._now
        )
        self.tally[arrival.source, "new"] += 1
        self.stored.append(read)
        self.incidents += [Incident("unrecognised", str(novelty)) for novelty in novelties(telegram)]
        return number

    def _holders(self, raw: bytes) -> Groups:
        """What may be a cancellation goes to those who have what it would cancel, and to no others."""
        meant = read_as_cancellation(raw)
        keys = self._archive.keys_of(self._connection, meant)
        return holders(self._connection, keys, slot_of(meant), self._groups)

    def _route(self, read: Read, number: int, upto: int) -> None:
        arrival, telegram = read
        connection, backlog = self._connection, arrival.timing is Timing.BACKLOG
        keys, situation = (
            self._archive.keys_of(connection, telegram),
            self._archive.situations.of(telegram.status),
        )
        news = [
            News(
                self._archive.event(connection, key),
                telegram,
                self._now,
                self._max_age,
                backlog,
                situation,
                keys,
            )
            for key in keys
        ]
        cause = Cause(number, telegram.digest, telegram.issued_at, upto, self._now)
        try:
            groups = self._holders(arrival.raw) if telegram.may_cancel else self._groups
            memberships, related, pinged = cards_for(connection, news, groups)
            plan = route(memberships, cause, groups, self._next_id, related, pinged)
        except SQLAlchemyError:
            raise
        except Exception as error:
            # Trying again would fail again, and hold up every telegram behind this one.
            log.exception("%s could not be matched because of a fault in yurebot", telegram.type)
            if not telegram.damaged and (rest := self._salvage(arrival, f"cannot be matched: {error!r}")):
                self._catch_up([rest])
            return
        cards.add(connection, plan.opened)
        cards.save_told(connection, plan.changed)
        outbox.add(connection, plan.items)
        self.items += plan.items
        self.reasons = plan.reasons
        if telegram.may_cancel:
            everyone = (channel for channels in self._groups.values() for channel in channels)
            self.reasons = dict.fromkeys(everyone, because("never_told")) | plan.reasons
        if plan.items:
            self.events |= {(each.news.event.key, upto): each.news.event for each in memberships}


def _as_the_feed_says(read: Read, url: str) -> Read:
    """Under a title that is new to us, the type in the file's name is a better guide than our own guess."""
    raw = with_feed_type(read.arrival.raw, url)
    marked = read_telegram(raw)
    if marked.type == read.telegram.type or marked.type not in types.CURRENT:
        return read
    return Read(replace(read.arrival, raw=raw), marked)


def _identity(arrival: Arrival) -> str:
    return intake_log.fingerprint(arrival.entry.id if arrival.entry else arrival.raw)
