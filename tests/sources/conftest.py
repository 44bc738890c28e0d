import pytest

from tests.fakes.feed import FakeFeed
from tests.sources.rig import MemoryInbox


@pytest.fixture
async def feed(caplog):
    async with FakeFeed() as fake:
        yield fake
    assert not [r for r in caplog.get_records("call") if "unexpected error" in r.message]


@pytest.fixture
def inbox():
    return MemoryInbox()
