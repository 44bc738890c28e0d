import itertools
import logging

import pytest

from bot.app.logs import Formatter
from tests import stories
from tests.needs import need
from tests.postgres import MISSING, Postgres, programs
from tests.process import Stage

_numbers = itertools.count()


@pytest.fixture(autouse=True)
def _own_logging():
    """A command that runs in this process leaves a handler on a stream that is then closed."""
    root = logging.getLogger()
    level = root.level
    yield
    root.setLevel(level)
    for handler in [each for each in root.handlers if isinstance(each.formatter, Formatter)]:
        root.removeHandler(handler)


@pytest.fixture
async def stage(tmp_path):
    async with Stage(tmp_path) as stage:
        yield stage


@pytest.fixture(params=[stories.ours, stories.jmas], ids=["ours", "JMA's"])
def story(request):
    """Gives the telegrams of an event by its name in tests/stories.py."""
    return request.param


@pytest.fixture
def slow_transit(monkeypatch):
    """For tests that allow no 429: a busy machine can keep a request longer than any network."""
    monkeypatch.setattr("bot.delivery.pace._LONGEST_TRANSIT", 30)


@pytest.fixture(scope="session")
def postgres_server():
    need(programs(), MISSING)
    with Postgres() as server:
        yield server


@pytest.fixture
def postgres_url(postgres_server):
    """An empty database on a real PostgreSQL."""
    name = f"yurebot_{next(_numbers)}"
    postgres_server.execute(f"CREATE DATABASE {name}")
    return postgres_server.url(name)


@pytest.fixture(params=["sqlite", "postgresql"])
def database_url(request, tmp_path):
    if request.param == "sqlite":
        return f"sqlite:///{tmp_path / 'yurebot.db'}"
    return request.getfixturevalue("postgres_url")
