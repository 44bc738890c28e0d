"""Small named values that a part must find again after a restart or a takeover."""

from sqlalchemy import Connection, bindparam, select

from bot.store.tables import memory

_VALUE = select(memory.c.value).where(memory.c.name == bindparam("name"))


def recall(connection: Connection, name: str) -> str | None:
    value: str | None = connection.scalar(_VALUE, {"name": name})
    return value


def remember(connection: Connection, name: str, value: str) -> None:
    connection.execute(memory.delete().where(memory.c.name == name))
    connection.execute(memory.insert(), {"name": name, "value": value})
