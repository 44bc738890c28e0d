"""An entry whose telegram is not stored yet: what was tried, what to hand over, and when to try again."""

import logging
import time
from dataclasses import dataclass, field

from bot.sources.http import FetchError, Refused, Site
from bot.sources.inbox import Arrival, Entry, Timing
from bot.sources.waits import Waits

log = logging.getLogger(__name__)

SOURCE = "feed"
MAX_DOWNLOADS = 18  # of a file that comes damaged each time: about ten minutes


def looks_whole(raw: bytes) -> bool:
    """Tells a telegram from a cut one or an error page without parsing it."""
    return raw[-256:].rstrip().endswith(b"Report>")


@dataclass(eq=False)
class Wanted:
    """A feed entry whose file is still to be downloaded and stored."""

    entry: Entry
    timing: Timing
    site: Site
    waits: Waits
    order: int  # of discovery; settles ties in time
    _raw: bytes = b""
    _offered: bytes | None = None
    _downloads: int = 0
    _hopeless: bool = False
    _complained: bool = False
    _since: float = field(default_factory=time.monotonic)

    def __lt__(self, other: "Wanted") -> bool:
        return self.issued < other.issued

    @property
    def issued(self) -> tuple[float, int]:
        return self.entry.updated.timestamp() if self.entry.updated else float("inf"), self.order

    @property
    def retry_in(self) -> float:
        backoff = self.waits.backoff(self._age)
        until_missing = self.waits.missing_file - self._age
        return min(backoff, until_missing) if until_missing > 0 else backoff

    async def fetch(self) -> bool:
        """True if there is no point in asking again at once."""
        try:
            download = await self.site.get(self.entry.url)
        except FetchError as error:
            self._hopeless = isinstance(error, Refused)
            self._complain(str(error))
            return self._hopeless
        self._raw = (download and download.body) or self._raw
        self._downloads += 1
        if not looks_whole(self._raw):
            self._complain("it is cut short, or not a telegram")
            return False
        # The same whole file again: the fault is in the telegram, not in the transfer.
        self._hopeless = self._raw == self._offered
        return True

    def arrival(self) -> Arrival | None:
        """What to hand over after the latest fetch; None if the inbox would learn nothing from it."""
        last_try = self._hopeless or self._downloads >= MAX_DOWNLOADS or self._age >= self.waits.last_try
        if self._raw:
            news = not self._offered or (looks_whole(self._raw) and self._raw != self._offered)
        else:
            news = self._offered is None and self._age >= self.waits.missing_file
        if not (news or last_try):
            return None
        self._offered = self._raw
        return Arrival(SOURCE, self._raw, self.timing, self.entry, last_try)

    @property
    def _age(self) -> float:
        return time.monotonic() - self._since

    def _complain(self, cause: str) -> None:
        if self._hopeless:
            log.warning("feed: refused %r: %s", self.entry.url, cause)
        elif not self._complained:
            log.warning("feed: cannot fetch %r: %s; trying again", self.entry.url, cause)
        self._complained = True
