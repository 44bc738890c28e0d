"""Files that fail, and an inbox that does."""

import pytest

from bot.jma.document import MAX_BYTES
from bot.sources.wanted import MAX_DOWNLOADS
from tests.fakes.feed import ERROR_PAGE, FakeFeed
from tests.sources.rig import polling, polls, telegram, until


@pytest.mark.parametrize("fault", [404, 503, "truncate", "cut", "html", b"<"])
async def test_a_passing_fault_never_reaches_the_inbox(feed, inbox, fault):
    async with polling(feed, inbox):
        raw = telegram()
        entry_id = feed.publish(raw)
        feed.fail(entry_id, fault, fault)
        await inbox.has(entry_id)
    assert [arrival.raw for arrival in inbox.offers(entry_id)] == [raw]


async def test_a_failed_entry_is_retried_after_it_has_left_the_feed(feed, inbox, caplog):
    async with polling(feed, inbox, long=False):
        entry_id = feed.publish(telegram())
        feed.fail_always(entry_id, 404)
        await until(lambda: feed.requests[entry_id] >= 5)
        feed.drop(entry_id)
        await polls(feed)
        feed.mend()
        await inbox.has(entry_id)
    assert caplog.text.count(entry_id) == 1


async def test_a_missing_file_is_handed_over_empty_and_then_whole(feed, inbox):
    async with polling(feed, inbox, missing_file=0.1):
        raw = telegram()
        entry_id = feed.publish(raw)
        feed.fail_always(entry_id, 404)
        await until(lambda: inbox.offers(entry_id))
        feed.mend()
        await inbox.has(entry_id)
    assert [(a.raw, a.last_try) for a in inbox.offers(entry_id)] == [(b"", False), (raw, False)]


@pytest.mark.parametrize(
    ("fault", "raw", "waits"),
    [(404, b"", {"missing_file": 0, "last_try": 2}), ("html", ERROR_PAGE, {"longest_retry": 0.01})],
)
async def test_a_lasting_fault_ends_in_a_last_try(feed, inbox, fault, raw, waits):
    async with polling(feed, inbox, **waits):
        entry_id = feed.publish(telegram())
        feed.fail_always(entry_id, fault)
        await until(lambda: entry_id in inbox.seen)
        tries = feed.requests[entry_id]
        feed.rebuild_short()
        await polls(feed)
    assert [(a.raw, a.last_try) for a in inbox.offers(entry_id)] == [(raw, False), (raw, True)]
    assert 3 < feed.requests[entry_id] == tries <= MAX_DOWNLOADS


async def test_a_whole_but_unreadable_file_is_given_one_more_chance(feed, inbox):
    async with polling(feed, inbox):
        garbled, faulty = feed.publish(telegram()), feed.publish(telegram("<unclosed>"))
        feed.fail(garbled, telegram("<noise>"))
        await until(lambda: inbox.seen == {garbled, faulty})
    assert set(inbox.stored) == {garbled}
    assert feed.requests[faulty] == 2


async def test_foreign_links_and_oversized_files_are_refused_once(feed, inbox, caplog):
    async with FakeFeed() as other, polling(feed, inbox):
        link = other.publish(telegram())
        foreign, huge = feed.publish(telegram(), link=link), feed.publish(b" " * (MAX_BYTES + 1))
        await until(lambda: inbox.seen == {foreign, huge})
        feed.rebuild_short()
        await polls(feed)
    assert not other.requests
    assert feed.requests[huge] == 1
    assert caplog.text.count(link) == 1
    assert [(a.raw, a.last_try) for a in inbox.offers(foreign) + inbox.offers(huge)] == [(b"", True)] * 2


@pytest.mark.parametrize("method", ["receive", "unseen"])
async def test_a_full_disk_loses_nothing_and_fetches_nothing_twice(feed, inbox, method):
    async with polling(feed, inbox, long=False) as pulse:
        inbox.broken = {method}
        ids = [feed.publish(telegram(number)) for number in range(3)]
        await until(lambda: inbox.refusals > 5 and pulse.trouble)
        assert "disk is full" in pulse.trouble
        inbox.broken = set()
        await inbox.has(*ids)
        await until(lambda: pulse.trouble is None)
    assert [feed.requests[entry_id] for entry_id in ids] == [1, 1, 1]


async def test_a_telegram_that_the_inbox_cannot_take_holds_up_no_other(feed, inbox):
    async with polling(feed, inbox):
        inbox.poison = telegram("poison")
        ids = [feed.publish(raw) for raw in (telegram("a"), inbox.poison, telegram("b"), telegram("c"))]
        await inbox.has(ids[0], *ids[2:])
        await inbox.has(feed.publish(telegram("later")))
        inbox.poison = None
        await inbox.has(ids[1])
    assert feed.requests[ids[1]] == 1


@pytest.mark.parametrize("seed", [1, 2])
async def test_a_burst_through_random_faults_is_downloaded_and_stored_once(feed, inbox, seed):
    feed.fail_at_random(seed, rate=0.3)
    feed.compress = True
    published = {}
    async with polling(feed, inbox):
        for number in range(169):
            raw = telegram(number)
            published[feed.publish(raw, long=True)] = raw
            if number % 20 == 0:
                await polls(feed, 1)
        await inbox.has(*published)
    assert {entry_id: arrival.raw for entry_id, arrival in inbox.stored.items()} == published
    assert {feed.downloads[entry_id] for entry_id in published} == {1}
