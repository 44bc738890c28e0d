"""Telegrams as they came, and the events that they make up."""

import logging
import zlib
from collections.abc import Collection, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from datetime import datetime
from weakref import WeakValueDictionary

from cachetools import LRUCache
from sqlalchemy import Connection, bindparam, select

from bot.alerts.event import Event
from bot.alerts.filing import TSUNAMI_TYPES, event_keys, rank_of, shelf_of, slot_of
from bot.jma import OtherSubject, Telegram, Unreadable, read_telegram
from bot.store.situations import Situations
from bot.store.tables import filings, telegrams

log = logging.getLogger(__name__)

_CACHED_BYTES = 2_000_000  # of XML; the values read from it take about four times that
_CACHED_EVENTS = 4
_WORTH_A_THREAD = 50_000  # bytes
_PACKER = ThreadPoolExecutor(1, thread_name_prefix="pack")

_KNOWN = select(telegrams.c.id).where(telegrams.c.digest == bindparam("digest"))
_FILED = (
    select(filings.c.shelf, filings.c.rank, telegrams.c.id, telegrams.c.digest)
    .join(telegrams, telegrams.c.id == filings.c.telegram_id)
    .where(filings.c.event_key == bindparam("key"))
)
_ADD, _FILE = telegrams.insert(), filings.insert()
_OTHER = filings.alias()
_JOINED = (
    select(_OTHER.c.event_key)
    .join(filings, filings.c.telegram_id == _OTHER.c.telegram_id)
    .where(filings.c.event_key.in_(bindparam("keys", expanding=True)))
)


def pack(raw: bytes) -> bytes:
    return zlib.compress(raw, 1)


def unpack(stored: bytes) -> bytes:
    return zlib.decompress(stored)


def packed_telegram(connection: Connection, telegram_id: int) -> bytes | None:
    packed: bytes | None = connection.scalar(select(telegrams.c.raw).where(telegrams.c.id == telegram_id))
    return packed


class Archive:
    """The reader and cache of stored telegrams and their events.

    For the database's thread only. It caches by content, so a rollback leaves nothing false behind.
    """

    def __init__(self) -> None:
        self._telegrams: LRUCache[str, tuple[Telegram, int]] = LRUCache(_CACHED_BYTES, lambda item: item[1])
        self._events: LRUCache[tuple[str, Collection[str]], Event] = LRUCache(_CACHED_EVENTS)
        # What delivery or a template still holds is not read again, which would put a second copy in memory.
        self._telegrams_in_use: WeakValueDictionary[str, Telegram] = WeakValueDictionary()
        self._events_in_use: WeakValueDictionary[tuple[str, Collection[str]], Event] = WeakValueDictionary()
        self._packing: tuple[bytes, Future[bytes]] | None = None
        self.situations = Situations(self)

    def expect(self, raw: bytes) -> None:
        """A large telegram is compressed on another core while it is being read."""
        self._packing = (raw, _PACKER.submit(pack, raw)) if len(raw) > _WORTH_A_THREAD else None

    def holds(self, connection: Connection, digest: str) -> bool:
        return connection.scalar(_KNOWN, {"digest": digest}) is not None

    def keys_of(self, connection: Connection, telegram: Telegram) -> tuple[str, ...]:
        """Its own events, then those that JMA had joined to this tsunami: they must hear of its end too."""
        own = event_keys(telegram)
        if slot_of(telegram) not in TSUNAMI_TYPES:
            return own
        return (*own, *sorted(set(connection.scalars(_JOINED, {"keys": own})).difference(own)))

    def digests_since(self, connection: Connection, type_code: str, since: datetime) -> Sequence[str]:
        wanted = (telegrams.c.type == type_code) & (telegrams.c.issued_at >= since)
        oldest = select(telegrams.c.digest).where(wanted).order_by(telegrams.c.issued_at).limit(50)
        return connection.scalars(oldest).all()

    def add(
        self,
        connection: Connection,
        number: int,
        telegram: Telegram,
        raw: bytes,
        *,
        source: str,
        timing: str,
        now: datetime,
    ) -> None:
        keys, packing, self._packing = self.keys_of(connection, telegram), self._packing, None
        row = {
            "id": number,
            "digest": telegram.digest,
            "type": telegram.type,
            "status": telegram.status.value,
            "title": telegram.title,
            "source": source,
            "timing": timing,
            "issued_at": telegram.issued_at,
            "received_at": now,
            "raw": packing[1].result() if packing and packing[0] is raw else pack(raw),
        }
        connection.execute(_ADD, row)
        place = {"telegram_id": number, "shelf": shelf_of(telegram), "rank": rank_of(telegram)}
        connection.execute(_FILE, [place | {"event_key": key} for key in keys])
        self._keep(telegram.digest, telegram, len(raw))
        for key in keys:
            self.situations.add(self.event(connection, key), telegram, number, now)

    def event(self, connection: Connection, key: str, upto: int | None = None) -> Event:
        """As it stood when telegram number `upto` had come; by default, as it stands."""
        filed = sorted(connection.execute(_FILED, {"key": key}), key=lambda row: row.rank)
        newest = {row.shelf: row.digest for row in filed if upto is None or row.id <= upto}
        content = key, frozenset(newest.values())
        if (event := self._events_in_use.get(content)) is None:
            found = (self.telegram(connection, digest) for digest in newest.values())
            event = self._events_in_use[content] = Event(key, filter(None, found))
        self._events[content] = event
        return event

    def telegram(self, connection: Connection, digest: str) -> Telegram | None:
        if digest in self._telegrams:
            return self._telegrams[digest][0]
        if telegram := self._telegrams_in_use.get(digest):
            return telegram
        stored = connection.scalar(select(telegrams.c.raw).where(telegrams.c.digest == digest))
        try:
            raw = unpack(stored or b"")
            telegram = read_telegram(raw)
        except (Unreadable, OtherSubject, zlib.error) as error:
            log.error("the stored telegram %s is left out of its event: %s", digest, error)
            return None
        self._keep(digest, telegram, len(raw))
        return telegram

    def _keep(self, digest: str, telegram: Telegram, size: int) -> None:
        self._telegrams[digest] = telegram, min(size, _CACHED_BYTES)
        self._telegrams_in_use[digest] = telegram
