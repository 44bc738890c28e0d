"""The tests of tests/service again, on JMA's telegrams."""

import pytest

from tests.service import test_every_telegram_sent as every_telegram
from tests.service import test_main_job as main_job
from tests.service import test_push as push
from tests.shared import telegrams
from tests.stories import jmas

dmdata, p2pquake, start = push.dmdata, push.p2pquake, push.start  # fixtures


async def test_the_main_job(stage):
    database = stage.config()["database"]
    await main_job.test_an_earthquake_becomes_one_card_and_a_thread_on_each_platform(stage, database, jmas)


@pytest.mark.parametrize("name", ["warnings", "forecasts"])
async def test_a_pushed_warning_and_its_cancellation(stage, dmdata, start, name):
    await push.test_a_warning_and_its_cancellation_reach_only_the_warned(stage, dmdata, start, jmas, name)


@pytest.mark.parametrize("language", ["ja", "en"])
async def test_both_platforms_take_every_telegram(stage, language):
    files = telegrams("*")
    await every_telegram.test_both_platforms_take_every_message_in_its_rich_form(stage, files, language)
