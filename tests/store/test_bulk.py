import pytest
from sqlalchemy import select

from bot.store.bulk import insert_rows, padded
from bot.store.database import Database
from bot.store.errors import StoreError
from bot.store.tables import memory

COLUMNS = ("name", "value")


def stored(connection):
    return sorted(map(tuple, connection.execute(select(*memory.c[COLUMNS]))))


def rows(count):
    return [(f"{number:03}", f"輪島 '{number}' %s ?") for number in range(count)]


@pytest.mark.parametrize("count", [0, 1, 31, 32, 33, 100])
async def test_every_row_is_stored_with_its_own_values(database_url, count):
    async with Database(database_url) as database:
        await database.run(insert_rows, memory, COLUMNS, rows(count))
        assert await database.run(stored) == rows(count)


async def test_a_refused_row_takes_the_others_with_it(database_url):
    async with Database(database_url) as database:
        with pytest.raises(StoreError):
            await database.run(insert_rows, memory, COLUMNS, [*rows(70), ("000", "again")])
        assert await database.run(stored) == []


def test_lists_of_every_length_make_few_statements_and_keep_their_values():
    lists = [[str(number) for number in range(count)] for count in range(301)]
    assert all(set(padded(each)) == set(each) for each in lists)
    assert {len(padded(each)) for each in lists} == {0, 1, 2, 4, 8, 16, 32, 64, 128, 256, 512}
