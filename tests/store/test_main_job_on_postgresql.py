from tests.service import test_main_job as main_job
from tests.stories import ours


async def test_the_main_job(postgres_url, stage):
    await main_job.test_an_earthquake_becomes_one_card_and_a_thread_on_each_platform(
        stage, postgres_url, ours
    )
