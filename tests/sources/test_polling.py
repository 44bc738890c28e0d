"""The short feed: conditional requests, batches and the pulse."""

import asyncio
from datetime import UTC, timedelta

import pytest
from apscheduler.schedulers.asyncio import AsyncIOScheduler

from bot import __version__
from bot.health import Pulse
from bot.sources.feed import FeedPoller
from bot.sources.inbox import Timing
from tests.sources.rig import STALE_AFTER, polling, polls, telegram, until


async def test_a_new_telegram_is_fetched_once_and_the_feed_only_when_it_changes(feed, inbox):
    async with polling(feed, inbox, long=False) as pulse:
        raw = telegram("揺れました。")
        entry_id = feed.publish(raw)
        await inbox.has(entry_id)
        good_read = pulse.last_ok
        await polls(feed)
        assert pulse.last_ok > good_read
    [arrival] = inbox.offers(entry_id)
    assert (arrival.raw, arrival.timing) == (raw, Timing.LIVE)
    assert arrival.entry.summary == "【震源・震度に関する情報】揺れました。"
    assert (feed.requests[entry_id], feed.downloads[feed.url]) == (1, 2)
    assert {headers["User-Agent"] for _, headers in feed.log} == {f"yurebot/{__version__}"}
    assert not any("If-Modified-Since" in headers for _, headers in feed.log)


async def test_the_first_poll_does_not_wait_for_the_interval(feed, inbox):
    entry_id = feed.publish(telegram())
    scheduler = AsyncIOScheduler(timezone=UTC)
    poller = FeedPoller(
        feed.url, None, inbox, Pulse("feed"), interval=3600, timeout=30, stale_after=STALE_AFTER
    )
    poller.schedule(scheduler)
    scheduler.start()
    await inbox.has(entry_id)
    await poller.close()
    assert scheduler.get_jobs() == []
    scheduler.shutdown()


async def test_without_an_etag_changes_within_one_second_are_all_seen(feed, inbox):
    feed.etags = False
    async with polling(feed, inbox, long=False):
        for number in range(3):
            await inbox.has(feed.publish(telegram(number)))
        await until(lambda: "If-Modified-Since" in feed.log[-1][1])
    assert len(inbox.stored) == 3
    assert not any("If-None-Match" in headers for _, headers in feed.log)


async def test_files_found_together_arrive_together_oldest_first(feed, inbox):
    async with polling(feed, inbox, live_grace=20):
        new, old, middle = (feed.publish(telegram(minutes_ago=age)) for age in (1, 900, 5))
        feed.fail(old, "hang")
        await until(lambda: feed.downloads[new] and feed.downloads[middle] and feed.requests[old])
        feed.release()
        await inbox.has(old)
    assert inbox.ids() == [[old, middle, new]]


async def test_hung_files_hold_up_neither_their_batch_nor_the_next_poll(feed, inbox):
    async with polling(feed, inbox, live_grace=0.05):
        good = feed.publish(telegram(minutes_ago=5))
        hung = [feed.publish(telegram(number)) for number in range(14)]
        for entry_id in hung:
            feed.fail(entry_id, "hang")
        await inbox.has(good)
        await inbox.has(feed.publish(telegram("later")))
        assert not inbox.seen & set(hung)
        feed.mend()
        await inbox.has(*hung)
    assert {feed.requests[entry_id] for entry_id in hung} == {1}


async def test_a_large_batch_fetches_warnings_first_and_a_few_at_a_time(feed, inbox):
    warning = feed.publish(telegram(title="津波警報・注意報・予報a", minutes_ago=60))
    everything = [warning] + [feed.publish(telegram(number)) for number in range(30)]
    for entry_id in everything:
        feed.fail(entry_id, "hang")
    async with polling(feed, inbox, live_grace=20):
        await until(lambda: feed.requests[warning])
        await polls(feed)
        assert sum(feed.requests[entry_id] for entry_id in everything) == 6
        feed.mend()
        await inbox.has(*everything)
    assert inbox.ids() == [everything]


@pytest.mark.parametrize(
    ("fault", "cause"),
    [
        (503, "the server answered HTTP 503"),
        ("html", "an HTML page, not XML from JMA"),
        ("truncate", "the XML is cut short"),
        (b"<rss/>", "XML, but not an Atom feed"),
        ("hang", "no complete answer within 1 s"),
    ],
)
async def test_an_unreadable_feed_is_reported_once_and_recovers(feed, inbox, caplog, fault, cause):
    entry_id = feed.publish(telegram())
    feed.fail_always(feed.url, fault)
    async with polling(feed, inbox, ready=False, patience=1 if fault == "hang" else 30) as pulse:
        await until(lambda: pulse.failures >= 2)
        assert pulse.trouble == f"cannot read {feed.url}: {cause}; yurebot keeps trying"
        assert [record.name for record in caplog.records] == ["bot.health"]
        feed.mend()
        await inbox.has(entry_id)
        await until(lambda: pulse.trouble is None)


async def test_a_feed_that_stops_changing_is_stale_until_it_changes(feed, inbox):
    async with polling(feed, inbox, stale_after=timedelta(seconds=0.3)) as pulse:
        await until(lambda: pulse.trouble)
        assert pulse.trouble.startswith(f"{feed.url} is stale")
        feed.rebuild_short()
        await until(lambda: pulse.trouble is None)


async def test_closing_stores_what_is_in_flight_and_leaves_no_task(feed, inbox):
    async with polling(feed, inbox, live_grace=0.2):
        good, hung = feed.publish(telegram("good")), feed.publish(telegram("hung"))
        feed.fail(hung, "hang")
        await until(lambda: feed.downloads[good])
    assert inbox.seen == {good}
    assert not [task for task in asyncio.all_tasks() if "bot/sources" in repr(task)]
