"""One look at the feeds: for `yurebot check`, and for the time at a start."""

from contextlib import suppress

from bot.jma.errors import Unreadable
from bot.sources.clock import Clock
from bot.sources.http import FetchError, Site
from bot.sources.reader import FeedReader

_SECONDS_FOR_THE_TIME = 3.0


async def ask_the_time(url: str, clock: Clock) -> None:
    """Before anything is judged: the outbox and the push sources do not wait for the first poll."""
    site = Site(url, _SECONDS_FOR_THE_TIME)
    try:
        with suppress(FetchError):  # the polls will say why
            await site.get(url, clock=clock, method="HEAD")
    finally:
        await site.close()


async def probe(
    url: str,
    long_url: str | None,
    *,
    timeout: float,  # noqa: ASYNC109
    clock: Clock | None = None,
) -> str:
    """Says what each feed holds, or raises FetchError with the URL and the cause. Stores nothing."""
    readers = [FeedReader(url, timeout, clock), *([FeedReader(long_url, timeout)] if long_url else [])]
    return "; ".join([await _describe(reader) for reader in readers])


async def _describe(reader: FeedReader) -> str:
    try:
        edition = await reader.read()
    except (FetchError, Unreadable) as error:
        raise FetchError(f"cannot read {reader.name}: {error}") from None
    finally:
        await reader.site.close()
    assert edition, "a first read has no earlier edition to equal"
    feed = edition.feed
    if feed.entries and not any(reader.site.holds(entry.url) for entry in feed.entries):
        raise FetchError(
            f"{reader.name} links only to another scheme, host or port, which is never followed; "
            f"use the feed's address on the same site as {feed.entries[0].url!r}"
        )
    count = "1 entry" if len(feed.entries) == 1 else f"{len(feed.entries)} entries"
    updated = f", updated {feed.updated:%Y-%m-%d %H:%M} UTC" if feed.updated else ""
    return f"{reader.name} lists {count}{updated}"
