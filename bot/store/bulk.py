"""Inserts that stand between a warning and its first request, with a row for each channel."""

from collections.abc import Callable, Sequence
from functools import cache
from typing import Any

from sqlalchemy import Column, Connection, Table


def converter(connection: Connection, column: Column[Any]) -> Callable[[Any], object]:
    """Gives a value as the column's type stores it. Rows share their values, so each is converted once."""
    return cache(column.type.bind_processor(connection.dialect) or (lambda value: value))


def insert_rows(
    connection: Connection, table: Table, columns: Sequence[str], rows: Sequence[tuple[object, ...]]
) -> None:
    """Values go to the driver as they are: SQLAlchemy's work on each row takes longer than the insert."""
    if rows:
        mark = "?" if connection.dialect.paramstyle == "qmark" else "%s"
        names, marks = ", ".join(table.c[name].name for name in columns), ", ".join(mark for _ in columns)
        connection.exec_driver_sql(f"INSERT INTO {table.name} ({names}) VALUES ({marks})", rows)
