"""What happened, for the status page and the metrics. Every query only reads, and is short."""

from datetime import datetime

from sqlalchemy import Connection, select

from bot.store.tables import telegrams


def received_at(connection: Connection, telegram_id: int) -> datetime | None:
    return connection.scalar(select(telegrams.c.received_at).where(telegrams.c.id == telegram_id))
