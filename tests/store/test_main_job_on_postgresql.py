"""The main job of tests/service again, with the other database."""

import pytest

from tests import stories
from tests.service.test_main_job import (
    test_an_earthquake_becomes_one_card_and_a_thread_on_each_platform,  # noqa: F401
)


@pytest.fixture
def story():
    return stories.ours


@pytest.fixture
def database_url(postgres_url):
    return postgres_url
