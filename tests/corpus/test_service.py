"""The tests of tests/service again, on JMA's telegrams."""

import pytest

from tests import stories
from tests.service.test_every_telegram_sent import (
    test_both_platforms_take_every_message_in_its_rich_form,  # noqa: F401
)
from tests.service.test_main_job import (
    test_an_earthquake_becomes_one_card_and_a_thread_on_each_platform,  # noqa: F401
)
from tests.service.test_push import (  # noqa: F401
    dmdata,
    p2pquake,
    start,
    test_a_warning_and_its_cancellation_reach_only_the_warned,
)
from tests.shared import shared, telegrams


@pytest.fixture(autouse=True)
def _before_anything_starts():
    shared("telegrams")


@pytest.fixture
def story():
    return stories.jmas


@pytest.fixture
def files():
    return telegrams("*")


@pytest.fixture
def database_url(tmp_path):
    return f"sqlite:///{tmp_path / 'yurebot.db'}"
