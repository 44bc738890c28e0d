"""What the clock makes of Date and Age, and the scheduler when the host's clock is set."""

import asyncio
from datetime import UTC, datetime, timedelta
from email.utils import format_datetime

import pytest

from bot.app.scheduler import Scheduler
from bot.sources import clock as clocks
from bot.sources.clock import Clock

HOUR = 3600


def headers(ahead, age=None):
    date = format_datetime(datetime.now(UTC) + timedelta(seconds=ahead), usegmt=True)
    return {"Date": date} | ({} if age is None else {"Age": str(age)})


def after(*answers):
    clock = Clock()
    for answer in answers:
        clock.hear_jma(answer, clocks.steady())
    return clock


def correction(clock):
    return pytest.approx((clock() - datetime.now(UTC)).total_seconds(), abs=4)


@pytest.mark.parametrize(
    "answer",
    [
        {},
        {"Date": "yesterday"},
        {"Date": "Thu, 01 Jan 1970 00:00:00 GMT"},
        {"Date": "Fri, 31 Dec 9999 23:59:59 GMT"},
        headers(-9 * HOUR, "soon"),
        headers(-9 * HOUR, "9" * 5000),
    ],
)
def test_an_answer_without_a_usable_date_changes_nothing(answer):
    assert after(answer).host_ahead == timedelta(0)


@pytest.mark.parametrize(("ahead", "age"), [(0, None), (-55, 55), (-9 * HOUR, 9 * HOUR), (0, 55), (0, HOUR)])
def test_a_right_host_is_believed_whichever_way_the_cache_dates_its_copy(ahead, age):
    clock = after(headers(ahead, age))
    assert (clock.host_ahead, clock.trouble) == (timedelta(0), None)


@pytest.mark.parametrize(
    ("wrong_by", "words"), [(9 * HOUR, "9 hours fast"), (-9 * HOUR, "9 hours slow"), (600, "10 minutes fast")]
)
def test_a_wrong_host_is_corrected_and_named(wrong_by, words):
    clock = after(headers(-wrong_by - 50, 50))
    assert correction(clock) == -wrong_by
    assert words in clock.trouble


def test_a_small_error_is_corrected_in_silence():
    clock = after(headers(-90))
    assert (correction(clock), clock.trouble) == (-90, None)


def test_readings_converge_behind_a_cache_that_renews_date_or_hides_age():
    assert correction(after(headers(-HOUR, 50), headers(-HOUR - 2, 0))) == -HOUR
    assert correction(after(headers(-HOUR - 50), headers(-HOUR), headers(-HOUR - 30))) == -HOUR


def test_one_wild_answer_does_not_outlast_the_next():
    assert after(headers(-2), headers(9 * HOUR), headers(0)).host_ahead == timedelta(0)


def test_a_frozen_copy_does_not_stop_the_clock(monkeypatch):
    clock, steady, wall = after(frozen := headers(0)), clocks.steady, clocks.time.time
    with monkeypatch.context() as later:
        later.setattr(clocks, "steady", lambda: steady() + HOUR)
        later.setattr(clocks.time, "time", lambda: wall() + HOUR)
        clock.hear_jma(frozen, clocks.steady())
        assert clock.host_ahead == timedelta(0)


def test_a_relay_counts_only_until_jma_is_heard():
    clock = Clock()
    began = clock.mark()
    clock.hear_relay(headers(-HOUR), clocks.steady())
    assert correction(clock) == -HOUR
    clock.hear_jma(headers(-9 * HOUR), clocks.steady())
    clock.hear_relay(headers(0), clocks.steady())
    assert correction(clock) == -9 * HOUR
    assert timedelta(0) <= clock() - began() < timedelta(minutes=1)


@pytest.mark.parametrize("leap", [timedelta(hours=9), timedelta(days=-55 * 365)], ids=["back", "forward"])
async def test_a_repeating_job_goes_on_after_the_clock_is_set(leap):
    ran, scheduler = asyncio.Event(), Scheduler()

    async def job():
        ran.set()

    scheduler.add_job(job, "interval", seconds=10, next_run_time=datetime.now(UTC) + leap)
    scheduler.start()
    await asyncio.wait_for(ran.wait(), 20)
    scheduler.shutdown()
