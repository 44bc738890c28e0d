"""What the sources must not forget: the feed entries seen, and what could not be read."""

import hashlib
from collections.abc import Collection
from datetime import datetime

from sqlalchemy import Connection, bindparam, select

from bot.jma.document import MAX_BYTES
from bot.store.archive import pack
from bot.store.bulk import padded
from bot.store.tables import feed_entries, unreadable

_AT_ONCE = 500  # databases limit the parameters of one statement
# Made once, since every telegram from the feed waits for them.
_SEEN = select(feed_entries.c.id).where(feed_entries.c.id.in_(bindparam("prints", expanding=True)))
_MARK_SEEN = feed_entries.insert()
_FORGET = unreadable.delete().where(unreadable.c.id == bindparam("identity"))


def fingerprint(identity: str | bytes) -> str:
    data = identity.encode(errors="replace") if isinstance(identity, str) else identity
    return hashlib.sha256(data).hexdigest()[:32]


def unseen(connection: Connection, entry_ids: Collection[str]) -> set[str]:
    wanted = {fingerprint(entry_id): entry_id for entry_id in entry_ids}
    prints = list(wanted)
    for start in range(0, len(prints), _AT_ONCE):
        for seen in connection.scalars(_SEEN, {"prints": padded(prints[start : start + _AT_ONCE])}):
            del wanted[seen]
    return set(wanted.values())


def mark_seen(connection: Connection, entry_ids: Collection[str], now: datetime) -> None:
    if rows := [{"id": fingerprint(entry_id), "seen_at": now} for entry_id in unseen(connection, entry_ids)]:
        connection.execute(_MARK_SEEN, rows)


def keep_unreadable(
    connection: Connection, identity: str, raw: bytes, *, source: str, title: str, cause: str, now: datetime
) -> bool:
    """Keeps the latest bytes that came under this identity, and says whether they are the first."""
    first = not forget_unreadable(connection, identity)
    row = {"id": identity, "source": source, "title": title, "received_at": now}
    connection.execute(
        unreadable.insert(), row | {"cause": cause.replace("\0", ""), "raw": pack(raw[:MAX_BYTES])}
    )
    return first


def forget_unreadable(connection: Connection, identity: str) -> bool:
    return bool(connection.execute(_FORGET, {"identity": identity}).rowcount)
