"""Check-ins, where their messages are, and people's answers."""

import json
from collections.abc import Collection, Iterable, Mapping, Sequence
from datetime import UTC, datetime
from typing import Any, NamedTuple

from sqlalchemy import ColumnElement, Connection, Row, bindparam, func, inspect, or_, select
from sqlalchemy.exc import SQLAlchemyError

from bot import places
from bot.alerts.checkin import LIFE, Checkin, Choice, Ending, Origin, Person, Response, Shaking, Tally
from bot.jma import Intensity, Status
from bot.store import engines
from bot.store.errors import StoreError, WrongStore, cause_of
from bot.store.migrate import format_of
from bot.store.tables import checkin_answers as answers
from bot.store.tables import checkins, filings, telegrams

_MOST_ID = 2**63 - 1
_ONE_ANSWER = (answers.c.checkin_id == bindparam("checkin")) & (answers.c.user_id == bindparam("user"))


class Progress(NamedTuple):
    """How far its message has got."""

    receipt: Mapping[str, str] | None = None
    tried_at: datetime | None = None  # set before the first request, whose outcome a crash may hide
    reposts: int = 0
    finished: bool = False  # it has ended, and the message says so or never will


class Heard(NamedTuple):
    """A stored telegram."""

    event_key: str
    digest: str
    issued_at: datetime
    received_at: datetime
    backlog: bool


def last_telegram(connection: Connection) -> int:
    return connection.scalar(select(func.max(telegrams.c.id))) or 0


def heard(connection: Connection, types: Collection[str], since: int | datetime) -> list[Heard]:
    """The real telegrams of these types after a number or a time, the oldest first."""
    later = telegrams.c.id > since if isinstance(since, int) else telegrams.c.received_at >= since
    times = (telegrams.c.issued_at, telegrams.c.received_at)
    rows = connection.execute(
        select(filings.c.event_key, telegrams.c.digest, *times, telegrams.c.timing)
        .join(filings, filings.c.telegram_id == telegrams.c.id)
        .where(later, telegrams.c.type.in_(types), telegrams.c.status == Status.NORMAL.value)
        .order_by(telegrams.c.issued_at, telegrams.c.id)
    )
    return [Heard(r.event_key, r.digest, r.issued_at, r.received_at, r.timing == "backlog") for r in rows]


def next_id(connection: Connection) -> int:
    return (connection.scalar(select(func.max(checkins.c.id))) or 0) + 1


def add(connection: Connection, opened: Sequence[Checkin]) -> None:
    if opened:
        rows = [
            {
                "id": c.id,
                "channel": c.channel,
                "origin": c.origin.value,
                "opened_at": c.opened_at,
                **_state(c),
            }
            for c in opened
        ]
        connection.execute(checkins.insert().values(reposts=0, finished=False), rows)


def save(connection: Connection, changed: Sequence[Checkin]) -> None:
    if changed:
        update = checkins.update().where(checkins.c.id == bindparam("which"))
        connection.execute(update, [{"which": checkin.id, **_state(checkin)} for checkin in changed])


def save_progress(connection: Connection, checkin_id: int, progress: Progress) -> None:
    values = progress._asdict() | {"receipt": progress.receipt and json.dumps(dict(progress.receipt))}
    connection.execute(checkins.update().where(checkins.c.id == checkin_id), values)


def get(connection: Connection, checkin_id: int) -> Checkin | None:
    found = _where(connection, checkins.c.id == checkin_id) if 0 < checkin_id <= _MOST_ID else []
    return found[0] if found else None


def recent(connection: Connection, now: datetime, event_keys: Collection[str]) -> list[Checkin]:
    """Those that may be open, and those of these events."""
    return _where(connection, or_(checkins.c.opened_at > now - LIFE, checkins.c.event_key.in_(event_keys)))


def in_channel(connection: Connection, channel: str) -> list[Checkin]:
    return _where(connection, checkins.c.channel == channel)


def unfinished(connection: Connection) -> list[tuple[Checkin, Progress]]:
    rows = connection.execute(select(checkins).where(~checkins.c.finished).order_by(checkins.c.id))
    return [(_read(r), Progress(r.receipt and json.loads(r.receipt), r.tried_at, r.reposts)) for r in rows]


def answer(
    connection: Connection, checkin_id: int, person: Person, choice: Choice, now: datetime
) -> Choice | None:
    """It replaces their earlier answer, which it returns, and keeps their note."""
    values = {"name": person.name, "answer": choice.value, "answered_at": now}
    who = {"checkin": checkin_id, "user": person.id}
    if earlier := connection.scalar(select(answers.c.answer).where(_ONE_ANSWER), who):
        connection.execute(answers.update().where(_ONE_ANSWER), who | values)
        return Choice(earlier)
    connection.execute(
        answers.insert(), values | {"checkin_id": checkin_id, "user_id": person.id, "note": ""}
    )
    return None


def annotate(connection: Connection, checkin_id: int, user: str, note: str) -> bool:
    """False if they have not answered."""
    values = {"checkin": checkin_id, "user": user, "note": note}
    return bool(connection.execute(answers.update().where(_ONE_ANSWER), values).rowcount)


def note_of(connection: Connection, checkin_id: int, user: str) -> str:
    who = {"checkin": checkin_id, "user": user}
    return connection.scalar(select(answers.c.note).where(_ONE_ANSWER), who) or ""


def rename(connection: Connection, people: Iterable[tuple[int, Person]]) -> None:
    if rows := [{"checkin": checkin_id, "user": each.id, "name": each.name} for checkin_id, each in people]:
        connection.execute(answers.update().where(_ONE_ANSWER), rows)


def responses(connection: Connection, checkin_id: int) -> list[Response]:
    own = select(answers).where(answers.c.checkin_id == checkin_id)
    rows = connection.execute(own.order_by(answers.c.answered_at, answers.c.user_id))
    return [Response(Person(r.user_id, r.name), Choice(r.answer), r.answered_at, r.note) for r in rows]


def tally(connection: Connection, checkin_id: int) -> Tally:
    own = answers.c.checkin_id == checkin_id
    counted = connection.execute(select(answers.c.answer, func.count()).where(own).group_by(answers.c.answer))
    counts = dict.fromkeys(Choice, 0) | {Choice(choice): count for choice, count in counted}
    needy = select(answers.c.name).where(own, answers.c.answer == Choice.NEEDS_HELP.value)
    return Tally(counts, tuple(connection.scalars(needy.order_by(answers.c.answered_at, answers.c.user_id))))


def prune(connection: Connection, cutoff: datetime) -> None:
    old = checkins.c.opened_at < cutoff
    connection.execute(answers.delete().where(answers.c.checkin_id.in_(select(checkins.c.id).where(old))))
    connection.execute(checkins.delete().where(old))


def read_all(url: str) -> list[tuple[Checkin, list[Response]]]:
    """From a store that a running bot may hold: no lock, no migration, no write."""
    address = engines.parse_url(url)
    if (file := engines.file_of(address)) and not file.is_file():
        raise WrongStore(f"there is no database at {file.absolute()}")
    try:
        with engines.connect(address) as connection:
            if not (format_of(connection) and inspect(connection).has_table(checkins.name)):
                return []
            return [(each, responses(connection, each.id)) for each in _where(connection)]
    except SQLAlchemyError as error:
        raise StoreError(cause_of(error)) from None


def _where(connection: Connection, *conditions: ColumnElement[bool]) -> list[Checkin]:
    return list(map(_read, connection.execute(select(checkins).where(*conditions).order_by(checkins.c.id))))


def _state(checkin: Checkin) -> dict[str, object]:
    """The columns that can change."""
    state: dict[str, object] = {
        "ending": checkin.ending and checkin.ending.value,
        "event_key": None,
        "shaking": None,
    }
    if felt := checkin.shaking:
        described = {
            "intensity": int(felt.intensity),
            "place": felt.place and felt.place.key,
            "occurred_at": felt.occurred_at.timestamp(),
            "reported_at": felt.reported_at.timestamp(),
            "regional": felt.regional,
            "measured": felt.measured,
        }
        state |= {"event_key": felt.event_key, "shaking": json.dumps(described)}
    return state


def _read(row: Row[Any]) -> Checkin:
    shaking = None
    if row.shaking:
        felt = json.loads(row.shaking)
        kind, _, code = (felt["place"] or "").partition(":")
        shaking = Shaking(
            row.event_key,
            Intensity(felt["intensity"]),
            places.get(places.Kind(kind), code) if kind else None,
            datetime.fromtimestamp(felt["occurred_at"], UTC),
            datetime.fromtimestamp(felt["reported_at"], UTC),
            felt["regional"],
            felt["measured"],
        )
    ending = Ending(row.ending) if row.ending else None
    return Checkin(row.id, row.channel, Origin(row.origin), row.opened_at, shaking, ending)
