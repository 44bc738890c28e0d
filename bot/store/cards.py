"""An event's card in one channel: what the channel was told, and where the message landed."""

import json
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Any, NamedTuple

from sqlalchemy import Connection, bindparam, select

from bot.alerts.released import Told as ReleasedTold
from bot.alerts.released import released_told
from bot.store.bulk import converter, insert_rows, padded
from bot.store.tables import cards, filings, telegrams
from bot.store.told import PINGS, decode


class Posted(NamedTuple):
    receipt: Mapping[str, str]
    key: str  # of the letter that posted it
    shown: str = ""  # a hash of its text; empty if that is not known
    map_key: str = ""
    late_minutes: int = 0
    plain: bool = False
    # Where it cannot be edited: a hash of the first line that the channel last read, and when, in Unix time.
    headline: str = ""
    at: float = 0.0
    mention: Sequence[str] = ()  # that it was posted with, for its edits to keep in the text


@dataclass(slots=True, eq=False)
class StoredCard:
    """Intake writes `told` and `upto`, and delivery writes `posted`."""

    id: int
    event_key: str
    channel: str
    opened_at: datetime
    told: str
    upto: int
    posted: Posted | None = None


def from_row(row: Sequence[Any]) -> StoredCard:
    number, event_key, channel, opened_at, told, upto, posted = row
    return StoredCard(
        number, event_key, channel, opened_at, told, upto, posted and Posted(**json.loads(posted))
    )


_OF_EVENT = select(cards).where(cards.c.event_key == bindparam("key")).order_by(cards.c.id)
_OF_EVENTS = select(cards).where(cards.c.event_key.in_(bindparam("keys", expanding=True)))
_OF_EVENTS = _OF_EVENTS.order_by(cards.c.id.desc())


def of_event(connection: Connection, event_key: str) -> dict[str, StoredCard]:
    """Each channel's newest."""
    rows = connection.execute(_OF_EVENT, {"key": event_key})
    return {row.channel: from_row(row) for row in rows}


def of_events(connection: Connection, keys: Collection[str]) -> list[StoredCard]:
    """Each event's newest in each channel, and any older one that still shows a warning. Newest first."""
    found, seen = [], set()
    for row in connection.execute(_OF_EVENTS, {"keys": padded(keys)}) if keys else ():
        if (row.event_key, row.channel) not in seen or decode(row.told, row.event_key).statements:
            seen.add((row.event_key, row.channel))
            found.append(from_row(row))
    return found


def pinged_since(connection: Connection, since: datetime) -> list[StoredCard]:
    """Those that have pinged for shaking, of the events that we have heard of since then."""
    heard = select(telegrams.c.id).where(telegrams.c.received_at >= since)
    events = select(filings.c.event_key).where(filings.c.telegram_id.in_(heard))
    query = select(cards).where(cards.c.event_key.in_(events), cards.c.told.contains(f'"{PINGS}":'))
    return [from_row(row) for row in connection.execute(query)]


def add(connection: Connection, new: Collection[StoredCard]) -> None:
    moment = converter(connection, cards.c.opened_at)
    rows = [(c.id, c.event_key, c.channel, moment(c.opened_at), c.told, c.upto) for c in new]
    insert_rows(connection, cards, ("id", "event_key", "channel", "opened_at", "told", "upto"), rows)


_UPDATE = cards.update().where(cards.c.id == bindparam("card"))


def save_told(connection: Connection, changed: Collection[StoredCard]) -> None:
    if changed:
        connection.execute(_UPDATE, [{"card": c.id, "told": c.told, "upto": c.upto} for c in changed])


def save_posted(connection: Connection, posted: Mapping[int, Posted | None]) -> None:
    if rows := [{"card": card, "posted": p and json.dumps(p._asdict())} for card, p in posted.items()]:
        connection.execute(_UPDATE, rows)


# Released names, for the form in which format 0001 kept `told`. Nothing here uses them.


def write_told(told: ReleasedTold) -> str:
    return json.dumps(told, ensure_ascii=False, separators=(",", ":"))


def read_told(text: str) -> ReleasedTold:
    return ReleasedTold(*json.loads(text)) if text.startswith("[") else released_told(decode(text, ""))
