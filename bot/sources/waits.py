"""How long the feed's parts wait, in seconds."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Waits:
    quick_retry: float
    first_retry: float
    longest_retry: float
    missing_file: float  # until the entry is handed over without its file
    last_try: float
    outage: float  # between two good reads, after which the feed is caught up
    long_feed: float  # between two looks for the long feed's next rebuild
    live_grace: float = 1.0  # for the stragglers among files found together
    catch_up_lull: float = 3.0  # a catch-up stops waiting when no file has come for this long,
    catch_up_grace: float = 30.0  # and after this long in any case

    @classmethod
    def for_interval(cls, interval: float) -> "Waits":
        # Only a local feed is polled more than once a second; then time runs faster in proportion.
        second = min(interval, 1.0)
        return cls(
            quick_retry=0.2 * second,
            first_retry=second,
            longest_retry=600 * second,
            missing_file=30 * second,
            last_try=6 * 3600 * second,
            outage=60 * second + interval,
            long_feed=min(30 * interval, 300),
        )

    def backoff(self, failing_for: float) -> float:
        return min(max(failing_for / 2, self.first_retry), self.longest_retry)

    def store_retry(self, failing_for: float) -> float:
        """A warning may be among what waits, so this stays short however long the store is away."""
        return min(self.backoff(failing_for), 10 * self.first_retry)
