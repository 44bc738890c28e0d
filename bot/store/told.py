"""What a card has told, and what a post changes, as JSON. There is one of each for every channel."""

import json
from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import starmap
from json.encoder import encode_basestring as _string
from typing import Any

from bot.alerts.changes import Change, Trend
from bot.alerts.filing import event_id_in
from bot.alerts.levels import from_levels
from bot.alerts.statements import Hazard, Statement, Weight
from bot.alerts.told import Ping, Told

PINGS = "pings"

_json = json.JSONEncoder(ensure_ascii=False, separators=(",", ":")).encode


def encode(told: Told) -> str:
    parts = [f'"statements":[{",".join(map(_statement, told.statements))}]']
    parts.append(f'"slots":{_slots(tuple(told.slots.items()))}')
    if told.pings:
        parts.append(f'"{PINGS}":{_json(told.pings)}')
    if told.changes:
        parts.append(f'"changes":{encode_changes(told.changes)}')
    if told.closed:
        parts.append('"closed":true')
    return f"{{{','.join(parts)}}}"


@lru_cache(maxsize=64)  # one that tells of every coast takes 20 kB
def decode(text: str, event_key: str) -> Told:
    stored = json.loads(text)
    if isinstance(stored, list):  # format 0001
        return from_levels(stored[0], stored[1], event_id_in(event_key) if event_key else "")
    return Told(
        tuple(starmap(_read_statement, stored["statements"])),
        stored["slots"],
        tuple(Ping(*ping) for ping in stored.get(PINGS, ())),
        _read_changes(stored.get("changes", ())),
        stored.get("closed", False),
    )


def encode_changes(changes: Iterable[Change]) -> str:
    rows = [f'["{t!s}",{_statement(b) if b else "null"},{_statement(a)}]' for t, b, a in changes]
    return f"[{','.join(rows)}]"


@lru_cache(maxsize=64)
def decode_changes(text: str) -> tuple[Change, ...]:
    return _read_changes(json.loads(text))


@lru_cache(maxsize=2048)  # about one for each place in Japan
def _statement(statement: Statement) -> str:
    hazard, place, level, weight = statement[:4]
    return f'["{hazard!s}",{_string(place)},{int(level)},{int(weight)}{_further_fields(statement[4:])}]'


@lru_cache(maxsize=64)
def _further_fields(fields: tuple[object, ...]) -> str:
    """Without the empty ones at the end. Most places have the same."""
    while fields and not fields[-1]:
        fields = fields[:-1]
    return f",{_json(fields)[1:-1]}" if fields else ""


@lru_cache(maxsize=16)
def _slots(editions: tuple[tuple[str, str], ...]) -> str:
    return _json(dict(editions))


@lru_cache(maxsize=1024)
def _read_statement(hazard: str, place: str, level: int, weight: int, *rest: Any) -> Statement:
    """Shared: a tsunami reads all of a channel's related cards at once, and they name the same coasts."""
    return Statement(Hazard(hazard), place, level, Weight(weight), *rest)


def _read_changes(rows: Iterable[Sequence[Any]]) -> tuple[Change, ...]:
    return tuple(Change(Trend(t), b and _read_statement(*b), _read_statement(*a)) for t, b, a in rows)
