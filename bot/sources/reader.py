"""One feed, read only when it has changed."""

import time
from collections.abc import Mapping
from dataclasses import dataclass

from yarl import URL

from bot.sources.atom import Feed, read_feed
from bot.sources.clock import Clock
from bot.sources.freshness import Freshness, freshness_of
from bot.sources.http import Site
from bot.sources.rhythm import Span


@dataclass(frozen=True)
class Edition:
    """One download of a feed, with the headers that tell whether it has changed since."""

    feed: Feed
    raw: bytes
    validators: Mapping[str, str]


class FeedReader:
    def __init__(self, url: str, timeout: float, clock: Clock | None = None) -> None:
        self.site = Site(url, timeout)
        self.name = str(URL(url).with_user(None).with_query(None)) if URL(url).absolute else url
        self.last_answer = Span(0, 0), Freshness()
        self._url = url
        self._clock = clock
        self._raw: bytes | None = None
        self._validators: Mapping[str, str] = {}
        self._changed_at = time.monotonic()

    @property
    def unchanged_for(self) -> float:
        return time.monotonic() - self._changed_at

    async def read(self) -> Edition | None:
        """None if it is still the edition last kept. Raises FetchError or Unreadable."""
        asked_at = time.monotonic()

        def note(headers: Mapping[str, str]) -> None:
            self.last_answer = Span(asked_at, time.monotonic()), freshness_of(headers)

        download = await self.site.get(self._url, self._validators, clock=self._clock, on_headers=note)
        if download is None:
            return None
        if download.body == self._raw:
            self._validators = download.validators
            return None
        return Edition(read_feed(download.body, self._url), download.body, download.validators)

    def keep(self, edition: Edition) -> None:
        """Call this once its entries are safe: from then on the server may answer 304."""
        self._raw, self._validators = edition.raw, edition.validators
        self._changed_at = time.monotonic()
