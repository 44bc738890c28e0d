"""What happened, for the status page and the metrics.

These run on the alerts' own thread, so each only reads, touches a bounded number of rows, and parses nothing.
"""

from datetime import datetime
from enum import StrEnum
from typing import NamedTuple

from sqlalchemy import Connection, func, not_, or_, select

from bot.alerts.filing import EARLY_WARNING_TYPES, SHAKING_TYPES, TSUNAMI_TYPES
from bot.store.archive import pack
from bot.store.outbox import State
from bot.store.tables import cards, filings, outbox, telegrams, unreadable

_FILINGS_SEARCHED = 5000
_CARDS_COUNTED = 20_000
_FAULTS_SEARCHED = 2000


class Section(StrEnum):
    """Each has a list of its own, so that the frequent kinds do not crowd out the grave ones."""

    QUAKES = "quakes"
    OTHERS = "others"
    ROUTINE = "routine"


_SLOTS = {
    Section.QUAKES: (*SHAKING_TYPES, *TSUNAMI_TYPES, *EARLY_WARNING_TYPES, "megaquake", "damaged"),
    Section.ROUTINE: ("VFVO52", "VFVO53", "VFVO60", "VXSE42"),
}


class Arrived(NamedTuple):
    type: str
    title: str
    source: str
    issued_at: datetime
    received_at: datetime


class Delivery(NamedTuple):
    channel: str
    kind: str
    reason: str
    mention: str
    state: str
    note: str | None
    done_at: datetime | None
    title: str
    issued_at: datetime
    received_at: datetime


class Unread(NamedTuple):
    id: str
    source: str
    title: str
    cause: str
    received_at: datetime
    has_bytes: bool


_DELIVERIES = select(
    cards.c.channel,
    *outbox.c["kind", "reason", "mention", "state", "note", "done_at"],
    *telegrams.c["title", "issued_at", "received_at"],
).select_from(
    outbox.join(cards, cards.c.id == outbox.c.card_id).join(telegrams, telegrams.c.id == outbox.c.telegram_id)
)


def section_of(slot: str) -> Section:
    return next((section for section, slots in _SLOTS.items() if slot in slots), Section.OTHERS)


def recent_events(connection: Connection, section: Section, skip: int, most: int) -> list[str]:
    """Their keys, by each one's latest time of issue."""
    slots = _SLOTS.get(section) or sum(_SLOTS.values(), ())
    named = or_(*(filings.c.shelf.startswith(f"{slot}/") for slot in slots))
    latest = (
        select(filings.c.event_key, filings.c.rank)
        .where(not_(named) if section is Section.OTHERS else named)
        .order_by(filings.c.telegram_id.desc())
        .limit(_FILINGS_SEARCHED)
        .subquery()
    )
    order = func.max(latest.c.rank).desc(), latest.c.event_key
    keys = select(latest.c.event_key).group_by(latest.c.event_key).order_by(*order)
    return list(connection.scalars(keys.offset(skip).limit(most)))


def standing(connection: Connection, key: str) -> frozenset[int]:
    """The numbers of the telegrams that make up the event now."""
    filed = select(filings.c.shelf, filings.c.telegram_id).where(filings.c.event_key == key)
    rows = connection.execute(filed.order_by(filings.c.rank))
    return frozenset({row.shelf: row.telegram_id for row in rows}.values())


def received_at(connection: Connection, telegram_id: int) -> datetime | None:
    query = select(telegrams.c.received_at).where(telegrams.c.id == telegram_id)
    moment: datetime | None = connection.scalar(query)
    return moment


def arrivals(connection: Connection, key: str, most: int) -> list[Arrived]:
    """The event's latest telegrams, newest first."""
    latest = select(filings.c.telegram_id).where(filings.c.event_key == key).order_by(filings.c.rank.desc())
    query = select(*telegrams.c[Arrived._fields]).where(telegrams.c.id.in_(latest.limit(most)))
    rows = connection.execute(query.order_by(telegrams.c.issued_at.desc(), telegrams.c.id.desc()))
    return [Arrived._make(row) for row in rows]


def channel_count(connection: Connection, key: str) -> int:
    own = select(cards.c.channel).where(cards.c.event_key == key).order_by(cards.c.id.desc())
    latest = own.limit(_CARDS_COUNTED).subquery()
    return connection.scalar(select(func.count(latest.c.channel.distinct()))) or 0


def card_ids(connection: Connection, key: str, skip: int, most: int, channel: str = "") -> list[int]:
    """Newest first."""
    own = select(cards.c.id).where(cards.c.event_key == key).order_by(cards.c.id.desc())
    if channel:
        own = own.where(cards.c.channel.endswith(channel, autoescape=True))
    return list(connection.scalars(own.offset(skip).limit(most)))


def deliveries(connection: Connection, card_id: int, most: int) -> list[Delivery]:
    """The card's first actions, in order."""
    query = _DELIVERIES.where(outbox.c.card_id == card_id).order_by(outbox.c.id).limit(most)
    return [Delivery._make(row) for row in connection.execute(query)]


def undelivered(connection: Connection, key: str, most: int) -> list[Delivery]:
    """In any of the event's channels, newest first."""
    found = []
    for state in (State.FAILED, State.EXPIRED):
        rows = select(outbox.c.id, outbox.c.card_id).where(outbox.c.state == state.value)
        latest = rows.order_by(outbox.c.id.desc()).limit(_FAULTS_SEARCHED).subquery()
        key_of_card = select(cards.c.event_key).where(cards.c.id == latest.c.card_id).scalar_subquery()
        found += list(connection.scalars(select(latest.c.id).where(key_of_card == key).limit(most)))
    query = _DELIVERIES.where(outbox.c.id.in_(found[:most])).order_by(outbox.c.id.desc())
    return [Delivery._make(row) for row in connection.execute(query)] if found else []


def unread(connection: Connection, most: int) -> list[Unread]:
    has_bytes = func.length(unreadable.c.raw) > len(pack(b""))
    query = select(*unreadable.c[Unread._fields[:-1]], has_bytes).order_by(unreadable.c.received_at.desc())
    return [Unread._make(row) for row in connection.execute(query.limit(most))]


def packed_unread(connection: Connection, identity: str) -> bytes | None:
    packed: bytes | None = connection.scalar(select(unreadable.c.raw).where(unreadable.c.id == identity))
    return packed
