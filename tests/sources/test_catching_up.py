"""Backlog, catch-up and the long feed."""

from datetime import timedelta

from bot.sources.inbox import Timing
from tests.sources.rig import polling, polls, telegram, until


async def test_both_feeds_are_backlog_at_the_first_start_and_share_their_files(feed, inbox):
    old = feed.publish(telegram("old"), short=False, long=True)
    both = feed.publish(telegram("both"), long=True)
    async with polling(feed, inbox):
        assert [await inbox.timing(old), await inbox.timing(both)] == [Timing.BACKLOG] * 2
    assert inbox.ids() == [[both], [old]]
    assert feed.requests[both] == 1


async def test_a_restart_catches_up_even_if_the_first_feed_was_empty(feed, inbox):
    async with polling(feed, inbox):
        pass
    missed = feed.publish(telegram("missed", minutes_ago=900))
    async with polling(feed, inbox):
        assert await inbox.timing(missed) is Timing.CATCH_UP
        assert await inbox.timing(feed.publish(telegram("live"))) is Timing.LIVE
    async with polling(feed, inbox):
        await polls(feed)
    assert feed.requests[missed] == 1


async def test_backlog_stays_backlog_after_a_start_that_was_cut_short(feed, inbox):
    old = feed.publish(telegram("old", minutes_ago=900), short=False, long=True)
    recent = feed.publish(telegram("recent"))
    feed.fail_always(recent, 404)
    feed.fail_always(feed.long_url, 503)
    async with polling(feed, inbox):
        await until(lambda: feed.requests[recent])
    since = feed.publish(telegram("stamped before it was published", minutes_ago=1))
    feed.drop()
    feed.rebuild_long()
    feed.mend()
    async with polling(feed, inbox):
        timings = [await inbox.timing(entry_id) for entry_id in (old, recent, since)]
    assert timings == [Timing.BACKLOG, Timing.BACKLOG, Timing.CATCH_UP]


async def test_the_first_read_counts_even_if_it_could_not_be_stored(feed, inbox):
    before = feed.publish(telegram("before"))
    inbox.broken = {"recall", "remember"}
    async with polling(feed, inbox, ready=False):
        await until(lambda: inbox.refusals)
        after = feed.publish(telegram("after"))
        await polls(feed)
        inbox.broken = set()
        assert [await inbox.timing(before), await inbox.timing(after)] == [Timing.BACKLOG, Timing.CATCH_UP]


async def test_a_slow_long_feed_holds_up_nothing_and_takes_nothing_from_the_short_one(feed, inbox):
    feed.fail(feed.long_url, "hang")
    async with polling(feed, inbox):
        await until(lambda: feed.requests[feed.long_url])
        assert await inbox.timing(feed.publish(telegram("first"))) is Timing.LIVE
        fresh = feed.publish(telegram("fresh", minutes_ago=900), long=True)
        feed.release()
        assert await inbox.timing(fresh) is Timing.LIVE


async def test_the_long_feed_is_read_once_more_after_its_rebuild_and_then_left_alone(feed, inbox):
    async with polling(feed, inbox):
        await until(lambda: feed.requests[feed.long_url] >= 3)
        assert feed.downloads[feed.long_url] == 1
        late = feed.publish(telegram(minutes_ago=30), short=False)
        feed.rebuild_long()
        assert await inbox.timing(late) is Timing.CATCH_UP
        asked = feed.requests[feed.long_url]
        feed.rebuild_long()
        await polls(feed, 10)
    assert (feed.requests[feed.long_url], feed.downloads[feed.long_url]) == (asked, 2)


async def test_an_outage_is_caught_up_from_both_feeds(feed, inbox):
    async with polling(feed, inbox, outage=0.2) as pulse:
        await until(lambda: feed.requests[feed.long_url] >= 2)
        await inbox.has(feed.publish(telegram("ends the watch"), short=False, long=True))
        await feed.go_down()
        gone = feed.publish(telegram("gone"), short=False, long=True)
        listed = feed.publish(telegram("listed"))
        await until(lambda: pulse.failures > 15)
        assert pulse.trouble == f"cannot read {feed.url}: connection refused; yurebot keeps trying"
        await feed.come_up()
        assert [await inbox.timing(gone), await inbox.timing(listed)] == [Timing.CATCH_UP] * 2


async def test_an_edition_that_does_not_join_the_last_one_is_filled_from_the_long_feed(feed, inbox):
    async with polling(feed, inbox):
        await until(lambda: feed.requests[feed.long_url] >= 2)
        await inbox.has(feed.publish(telegram("ends the watch"), short=False, long=True))
        await inbox.has(feed.publish(telegram("listed")))
        asked = feed.requests[feed.long_url]
        feed.ahead = timedelta(minutes=30)
        await inbox.has(feed.publish(telegram("after a quiet half hour")))
        await polls(feed)
        assert feed.requests[feed.long_url] == asked

        feed.ahead = timedelta(minutes=60)
        skipped = feed.publish(telegram("came and went"), short=False, long=True)
        feed.drop()
        assert await inbox.timing(skipped) is Timing.CATCH_UP


async def test_a_brief_fault_is_no_outage(feed, inbox):
    async with polling(feed, inbox):
        feed.fail(feed.url, 503, "cut")
        assert await inbox.timing(feed.publish(telegram())) is Timing.LIVE


async def test_a_broken_long_feed_is_logged_once_and_retried(feed, inbox, caplog):
    old = feed.publish(telegram(), short=False, long=True)
    feed.fail(feed.long_url, 404, "truncate", 503)
    async with polling(feed, inbox) as pulse:
        assert await inbox.timing(old) is Timing.BACKLOG
    assert pulse.failures == 0
    assert caplog.text.count(feed.long_url) == 1


async def test_old_routine_ash_forecasts_in_the_long_feed_are_not_fetched(feed, inbox):
    old_ash, new_ash, old_quake = (
        feed.publish(telegram(title=title, minutes_ago=age), short=False, long=True)
        for title, age in [("降灰予報（定時）", 600), ("降灰予報（定時）", 60), ("震度速報", 600)]
    )
    async with polling(feed, inbox):
        await inbox.has(new_ash, old_quake)
    assert feed.requests[old_ash] == 0
