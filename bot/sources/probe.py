"""One look at the feeds, for `yurebot check`."""

from bot.jma.errors import Unreadable
from bot.sources.http import FetchError
from bot.sources.reader import FeedReader


async def probe(url: str, long_url: str | None, *, timeout: float) -> str:  # noqa: ASYNC109
    """Says what each feed holds, or raises FetchError with the URL and the cause. Stores nothing."""
    urls = [url, long_url] if long_url else [url]
    return "; ".join([await _describe(FeedReader(each, timeout)) for each in urls])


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
