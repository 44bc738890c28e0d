"""Copies one store into another that is empty, all or nothing."""

from sqlalchemy import Connection, func, select

from bot.store import engines
from bot.store.database import Database
from bot.store.errors import WrongStore
from bot.store.tables import metadata

_AT_ONCE = 200


async def copy(source_url: str, target_url: str) -> dict[str, int]:
    """The rows copied, by table. Both stores are locked meanwhile, so no bot may be running on either."""
    address = engines.parse_url(source_url)
    file = engines.file_of(address)
    if not (file and file.is_file()):
        raise WrongStore(
            f"there is no SQLite database at {file}" if file else "the source must be an SQLite file"
        )

    def fill(target: Connection) -> dict[str, int]:
        for table in metadata.sorted_tables:
            if target.scalar(select(func.count()).select_from(table)):
                raise WrongStore(f"the target is not empty: it has rows in {table.name}")
        counts = dict.fromkeys(metadata.tables, 0)
        with engines.connect(address) as source:
            for table in metadata.sorted_tables:
                for rows in source.execute(select(table)).partitions(_AT_ONCE):
                    target.execute(table.insert(), [row._asdict() for row in rows])
                    counts[table.name] += len(rows)
        return counts

    async with Database(source_url), Database(target_url) as target:
        return await target.run(fill)
