"""Statements with many values, which stand between a warning and its first request."""

from collections.abc import Callable, Collection, Sequence
from functools import cache
from itertools import chain
from typing import Any

from sqlalchemy import Column, Connection, Table

_ROWS_AT_ONCE = 32  # a statement for each row takes three times as long


def converter(connection: Connection, column: Column[Any]) -> Callable[[Any], object]:
    """Gives a value as the column's type stores it. Rows share their values, so each is converted once."""
    return cache(column.type.bind_processor(connection.dialect) or (lambda value: value))


def padded(values: Collection[str]) -> list[str]:
    """For an IN list. The driver keeps a statement for each length, which came to 8 MB for 300 values."""
    listed = list(values)
    return listed + listed[-1:] * ((1 << (len(listed) - 1).bit_length()) - len(listed))


def insert_rows(
    connection: Connection, table: Table, columns: Sequence[str], rows: Sequence[tuple[object, ...]]
) -> None:
    """Values go to the driver as they are: SQLAlchemy's work on each row takes longer than the insert."""
    if not rows:
        return
    mark = "?" if connection.dialect.paramstyle == "qmark" else "%s"
    names, one_row = ", ".join(table.c[name].name for name in columns), ", ".join([mark] * len(columns))
    cut = len(rows) - len(rows) % _ROWS_AT_ONCE
    for part, size in ((rows[:cut], _ROWS_AT_ONCE), (rows[cut:], 1)):
        if part:
            joined = [tuple(chain.from_iterable(part[i : i + size])) for i in range(0, len(part), size)]
            values = ", ".join([f"({one_row})"] * size)
            connection.exec_driver_sql(f"INSERT INTO {table.name} ({names}) VALUES {values}", joined)
