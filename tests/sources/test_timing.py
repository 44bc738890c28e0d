"""Polls timed to the feed's cache, on a simulated clock."""

import random
import time
from itertools import pairwise
from statistics import mean

import pytest

from bot.sources.freshness import Freshness, freshness_of
from bot.sources.rhythm import Span
from bot.sources.timing import PollTiming
from tests import fixtures
from tests.fakes.feed_cache import FeedCache
from tests.process import reissued


def simulate(answer, seconds, interval=10, latency=0.04):
    """The times of the requests. `answer(now)` gives the headers, and whether the feed has changed."""
    timing, now, asked = PollTiming(interval), 0.0, []
    while now < seconds:
        asked.append(now)
        headers, changed = answer(now + latency / 2)
        timing.note(Span(now, now + latency), freshness_of(headers), changed=changed)
        now = timing.early_poll(now + latency) or now + interval
    assert max(b - a for a, b in pairwise(asked)) <= interval + 1e-6
    return asked


def follow(seed, copies=40, interval=10, latency=0.04, **settings):
    """The waits, and the requests as a multiple of those of plain polling."""
    period = settings.get("period") or settings.get("max_age", 60)
    cache = FeedCache(start=-random.Random(seed).uniform(0, period), **settings)

    def answer(now):
        changed = cache.renew(now) is not None
        return cache.headers(now), changed

    seconds = copies * period
    return cache.waits, (len(simulate(answer, seconds, interval, latency)) - 1) / (seconds / interval)


@pytest.mark.parametrize(
    ("settings", "learning"),
    [
        ({}, 1),
        ({"latency": 0.3}, 1),
        ({"alone": True}, 1),
        ({"period": 60.4}, 1),
        ({"period": 61}, 1),
        ({"max_age": 45}, 1),
        ({"max_age": 120}, 1),
        ({"max_age": 12, "interval": 2}, 1),
        ({"interval": 30}, 3),
        ({"age": False}, 3),
        ({"age": False, "latency": 0.3}, 3),
        ({"age": False, "alone": True}, 3),
        ({"age": False, "period": 60.05}, 3),
        ({"age": False, "jitter": 0.5}, 3),
        ({"age": False, "max_age": 12, "interval": 2}, 3),
        ({"age": False, "max_age": 37}, 6),
        ({"age": False, "period": 45}, 8),
        ({"age": False, "period": 30}, 8),
        ({"age": False, "period": 90}, 8),
        ({"age": False, "period": 60, "max_age": None}, 8),
    ],
    ids=str,
)
def test_a_new_copy_is_asked_for_within_a_second_for_under_a_third_more_requests(settings, learning):
    for seed in range(4):
        waits, requests = follow(seed, **settings)
        assert mean(waits[learning:]) <= 1, seed
        assert requests <= 4 / 3, seed


@pytest.mark.parametrize("age", [True, False])
@pytest.mark.parametrize("max_age", [4, 7, 15])
def test_a_cache_that_renews_more_often_than_jmas_is_followed(max_age, age):
    for seed in range(4):
        waits, _ = follow(seed, max_age=max_age, age=age)
        assert mean(waits[5:]) <= 1, seed


@pytest.mark.parametrize("shift", [-25, -4, 3, 25])
def test_a_rhythm_that_shifts_is_found_again(shift):
    changes = [7.3 + 60 * n + shift * (n >= 10) for n in range(30)]
    asked = simulate(changing_at(changes), 1800)
    assert mean(waits_for(changes[18:-1], asked)) <= 1


def test_the_rhythm_is_kept_through_minutes_without_a_change():
    changes = [7.3 + 60 * n for n in sorted(random.Random(1).sample(range(300), 40))]
    asked = simulate(changing_at(changes), 301 * 60)
    assert mean(waits_for(changes[5:], asked)) <= 1
    assert len(asked) <= 301 * 8


@pytest.mark.parametrize("interval", [2, 10, 45, 300])
@pytest.mark.parametrize("age", ["", "0", "55", "59", "60", "63", "9999", "-1", "soon"])
def test_a_feed_with_no_rhythm_or_false_headers_is_no_worse_off(interval, age):
    dice, seconds = random.Random(interval), 150 * interval
    changes = sorted(dice.uniform(0, seconds) for _ in range(25))
    asked = simulate(changing_at(changes, {"Age": age}), seconds, interval)
    assert len(asked) <= 150 * 4 / 3


def changing_at(changes, headers=None):
    left = list(changes)

    def answer(now):
        before, left[:] = len(left), [moment for moment in left if moment > now]
        return {"Cache-Control": "max-age=60"} | (headers or {}), len(left) < before

    return answer


def waits_for(changes, asked):
    return [min(moment for moment in asked if moment + 0.02 >= change) - change for change in changes]


@pytest.mark.parametrize(
    ("headers", "read"),
    [
        ({"Cache-Control": "public, Max-Age=60", "Age": " 12"}, Freshness(60, 12)),
        ({"Cache-Control": "max-age=0, s-maxage=30"}, Freshness(30, 0)),
        ({"Cache-Control": "no-cache", "Age": "1.5"}, Freshness(None, 0)),
        ({"Cache-Control": "max-age=" + "9" * 5000}, Freshness(None, 0)),
    ],
)
def test_headers(headers, read):
    assert freshness_of(headers) == read


async def test_the_process_polls_as_copies_expire_and_never_asks_to_bypass_the_cache(stage):
    feed, channel = stage.feed, stage.slack.add_channel()
    bot = stage.bot(feed={"url": feed.url, "interval": 3600}, channels=[{"to": f"slack:{channel}"}])
    feed.cache = FeedCache(3, start=time.monotonic())
    await stage.start(bot)  # three polls, which would otherwise take an hour
    feed.publish(reissued(fixtures.detail()))
    await bot.until(lambda: stage.slack.messages(channel))
    asked = [headers for target, headers in feed.log if target == feed.url]
    assert not any("Cache-Control" in headers or "Pragma" in headers for headers in asked)
    assert "If-None-Match" in asked[-1]
