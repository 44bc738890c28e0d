"""What is still to be sent, and what became of the rest. A row is an intent: the text is made on sending."""

from collections.abc import Collection
from dataclasses import dataclass
from datetime import datetime
from enum import StrEnum
from typing import NamedTuple

from sqlalchemy import Connection, bindparam, select

from bot.alerts.actions import Kind
from bot.alerts.changes import Change
from bot.alerts.reasons import OTHER_EVENT, TIME_PASSED, Reason, code_of
from bot.store import cards, tables
from bot.store.bulk import insert_rows
from bot.store.cards import StoredCard
from bot.store.tables import outbox, telegrams
from bot.store.told import decode_changes


class State(StrEnum):
    PENDING = "pending"
    SENT = "sent"
    NEEDLESS = "needless"  # an edit that changed nothing or merged into a later one; not kept
    MERGED = "merged"  # overtaken while it waited, so another post told it
    EXPIRED = "expired"
    FAILED = "failed"


class Cause(NamedTuple):
    """The telegram behind an action."""

    id: int
    digest: str
    issued_at: datetime
    upto: int
    received_at: datetime


@dataclass(slots=True, eq=False)
class Item:
    id: int
    card: StoredCard
    cause: Cause
    kind: Kind
    reason: Reason
    urgency: int
    mention: tuple[str, ...] = ()
    page: str | None = None
    state: State = State.PENDING
    tried_at: datetime | None = None
    done_at: datetime | None = None
    note: str | None = None
    stored_changes: str | None = None

    @property
    def changes(self) -> tuple[Change, ...]:
        """The gravest first. An edit has none."""
        return decode_changes(self.stored_changes) if self.stored_changes else ()

    @property
    def indirect(self) -> bool:
        """Another event or the clock has altered the card, and perhaps fifty others."""
        return code_of(self.reason) in (OTHER_EVENT, TIME_PASSED)


def add(connection: Connection, items: Collection[Item]) -> None:
    columns = (
        "id",
        "card_id",
        "telegram_id",
        "upto",
        "kind",
        "reason",
        "urgency",
        "mention",
        "page",
        "changes",
        "state",
    )
    rows = [
        (
            item.id,
            item.card.id,
            item.cause.id,
            item.cause.upto,
            str(item.kind),
            item.reason,
            int(item.urgency),
            " ".join(item.mention),
            item.page,
            item.stored_changes,
            "pending",
        )
        for item in items
    ]
    insert_rows(connection, outbox, columns, rows)


_DELETE = outbox.delete().where(outbox.c.id == bindparam("item"))
_UPDATE = outbox.update().where(outbox.c.id == bindparam("item"))


def save_progress(connection: Connection, items: Collection[Item]) -> None:
    if needless := [{"item": item.id} for item in items if item.state is State.NEEDLESS]:
        connection.execute(_DELETE, needless)
    rows = [
        {"item": i.id, "state": i.state.value, "tried_at": i.tried_at, "done_at": i.done_at, "note": i.note}
        for i in items
        if i.state is not State.NEEDLESS
    ]
    if rows:
        connection.execute(_UPDATE, rows)


def cause_of(connection: Connection, digest: str) -> Cause | None:
    columns = telegrams.c["id", "digest", "issued_at", "received_at"]
    row = connection.execute(select(*columns).where(telegrams.c.digest == digest)).first()
    return Cause(row.id, digest, row.issued_at, row.id, row.received_at) if row else None


def save_merged(connection: Connection, items: Collection[Item]) -> None:
    """For those that now speak for an overtaken one too."""
    if items:
        rows = [{"item": i.id, "mention": " ".join(i.mention), "changes": i.stored_changes} for i in items]
        connection.execute(_UPDATE, rows)


def pending(connection: Connection) -> list[Item]:
    waiting = outbox.c.state == State.PENDING.value
    in_use = select(tables.cards).where(tables.cards.c.id.in_(select(outbox.c.card_id).where(waiting)))
    card_by_id = {row.id: cards.from_row(row) for row in connection.execute(in_use)}
    rows = connection.execute(
        select(outbox, telegrams.c.digest, telegrams.c.issued_at, telegrams.c.received_at)
        .join(telegrams, telegrams.c.id == outbox.c.telegram_id)
        .where(waiting)
        .order_by(outbox.c.id)
    )
    return [
        Item(
            row.id,
            card_by_id[row.card_id],
            Cause(row.telegram_id, row.digest, row.issued_at, row.upto, row.received_at),
            Kind(row.kind),
            row.reason,
            row.urgency,
            tuple(row.mention.split()),
            row.page,
            tried_at=row.tried_at,
            note=row.note,
            stored_changes=row.changes,
        )
        for row in rows
    ]
