"""Nothing here skips. tests/corpus repeats tests on JMA's telegrams, and tests/store on PostgreSQL."""

import pytest

from tests import stories


@pytest.fixture
def story():
    return stories.ours


@pytest.fixture
def database_url(tmp_path):
    return f"sqlite:///{tmp_path / 'yurebot.db'}"
