"""What is stored of a channel: the subscriptions and language set from the chat, and whether it is paused."""

import json
import logging
from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from datetime import datetime
from typing import NamedTuple

from sqlalchemy import Connection, func, select

from bot.alerts.keys import JSON, KEYS, SubscriptionError, read_subscription
from bot.alerts.subscription import Language, Subscription
from bot.store.memory import recall, remember
from bot.store.tables import languages, pauses, subscriptions

log = logging.getLogger(__name__)


class Rule(NamedTuple):
    number: int  # within its channel
    values: Mapping[str, JSON]  # as `keys.normalise` spells them
    subscription: Subscription | None  # None if nothing that it names exists any more
    changed_at: datetime


class Pause(NamedTuple):
    cause: str
    since: datetime


def rules(connection: Connection, channel: str | None = None) -> dict[str, list[Rule]]:
    query = select(subscriptions).order_by(subscriptions.c.number)
    found = defaultdict(list)
    for row in connection.execute(query.where(subscriptions.c.channel == channel) if channel else query):
        values = json.loads(row.rule)
        found[row.channel].append(Rule(row.number, values, _read(values, row.channel), row.changed_at))
    return dict(found)


def usable(stored: Mapping[str, Sequence[Rule]]) -> dict[str, list[Subscription]]:
    """By channel, without the rules that name nothing any more."""
    return {to: [rule.subscription for rule in own if rule.subscription] for to, own in stored.items()}


def _read(values: Mapping[str, JSON], channel: str) -> Subscription | None:
    """A place may have left the tables since. The rest of the rule still holds."""
    try:
        return read_subscription(values)
    except SubscriptionError as error:
        log.warning("%s: a subscription needs editing: %s", channel, error)
    kept = {key: value for key, value in values.items() if key in KEYS}
    for key, value in kept.items():
        if isinstance(value, list):
            kept[key] = _still_known(key, value)
    return _attempt(kept)


def _still_known(key: str, items: list[str]) -> list[str]:
    """An exclusion goes with the place that it was taken out of: alone, it would mean the rest of Japan."""
    named = [item for item in items if not item.startswith("-")]
    known = [item for item in named if _attempt({key: item})]
    for item in items if known or not named else ():
        if item not in named and _attempt({key: [*known, item]}):
            known.append(item)
    return known


def _attempt(values: Mapping[str, JSON]) -> Subscription | None:
    try:
        return read_subscription(values)
    except SubscriptionError:
        return None


def add_rule(
    connection: Connection, channel: str, values: Mapping[str, JSON], author: str, now: datetime
) -> int:
    """Returns its number. None is used twice, so an old list never points at the wrong rule."""
    counter = f"subscriptions.last.{channel}"
    highest = connection.scalar(
        select(func.max(subscriptions.c.number)).where(subscriptions.c.channel == channel)
    )
    number = max(highest or 0, int(recall(connection, counter) or 0)) + 1
    remember(connection, counter, str(number))
    put_rule(connection, channel, number, values, author, now)
    return number


def put_rule(
    connection: Connection, channel: str, number: int, values: Mapping[str, JSON], author: str, now: datetime
) -> None:
    remove_rules(connection, channel, [number])
    rule = json.dumps(values, ensure_ascii=False)
    row = {"channel": channel, "number": number, "rule": rule, "author": author, "changed_at": now}
    connection.execute(subscriptions.insert(), row)


def remove_rules(connection: Connection, channel: str, numbers: Collection[int]) -> None:
    own = subscriptions.delete().where(subscriptions.c.channel == channel)
    connection.execute(own.where(subscriptions.c.number.in_(numbers)))


def chosen_languages(connection: Connection) -> dict[str, Language]:
    return {row.channel: row.language for row in connection.execute(select(languages))}


def choose_language(connection: Connection, channel: str, language: Language) -> None:
    connection.execute(languages.delete().where(languages.c.channel == channel))
    connection.execute(languages.insert(), {"channel": channel, "language": language})


def paused(connection: Connection) -> dict[str, Pause]:
    return {row.channel: Pause(row.cause, row.since) for row in connection.execute(select(pauses))}


def save_pauses(connection: Connection, changes: Mapping[str, Pause | None]) -> None:
    for channel, pause in changes.items():
        connection.execute(pauses.delete().where(pauses.c.channel == channel))
        if pause:
            connection.execute(pauses.insert(), {"channel": channel, **pause._asdict()})
