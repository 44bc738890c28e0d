"""The time by which telegrams are judged: the host's, unless the Date header of JMA's feed contradicts it."""

import time
from collections import deque
from collections.abc import Callable, Mapping
from datetime import UTC, datetime, timedelta
from email.utils import parsedate_to_datetime
from typing import NamedTuple

from bot.health import Health

PULSE = "clock"

_TOLERANCE = 10.0  # seconds by which the host may differ, and still be believed
_WORTH_TELLING = timedelta(minutes=2)  # more than JMA's cache could explain
_READINGS_KEPT = 12
_LONGEST_AGE = 7 * 86400
_YEARS = range(2020, 2200)


def steady() -> float:
    """Seconds that no setting of the clock affects. On Linux they also pass while the machine sleeps."""
    return time.clock_gettime(time.CLOCK_BOOTTIME) if hasattr(time, "CLOCK_BOOTTIME") else time.monotonic()


class _Reading(NamedTuple):
    """What `steady()` lacks to be the server's time.

    A cache should keep Date and count in Age, which makes `most` right. Some renew Date and send Age as
    well, which makes `least` right.
    """

    date: datetime
    least: float
    most: float


class Clock:
    """Call it for the time."""

    def __init__(self) -> None:
        self._readings: deque[_Reading] = deque(maxlen=_READINGS_KEPT)
        self._bounds: tuple[float, float] | None = None
        self._from_jma = False
        self.on_reading: Callable[[], None] = lambda: None  # of JMA's

    def __call__(self) -> datetime:
        return datetime.now(UTC) - self.host_ahead

    @property
    def host_ahead(self) -> timedelta:
        if not self._bounds:
            return timedelta(0)
        (least, best), host = self._bounds, time.time() - steady()
        return timedelta(seconds=0 if least - _TOLERANCE <= host <= best + _TOLERANCE else host - best)

    @property
    def trouble(self) -> str | None:
        if abs(ahead := self.host_ahead) < _WORTH_TELLING:
            return None
        way = "fast" if ahead > timedelta(0) else "slow"
        return (
            f"this host's clock is about {_roughly(abs(ahead))} {way}; "
            "yurebot goes by the time on JMA's feed meanwhile. Set the clock, best with NTP"
        )

    def report(self, health: Health) -> None:
        """The part is listed only once it has been in trouble."""
        if trouble := self.trouble:
            health.pulse(PULSE).fail(trouble)
        elif PULSE in health.pulses:
            health.pulse(PULSE).ok()

    def mark(self) -> Callable[[], datetime]:
        """This moment, as the clock knows it when asked: by then it may have been corrected."""
        then = steady()
        return lambda: self() - timedelta(seconds=steady() - then)

    def hear_jma(self, headers: Mapping[str, str], asked_at: float) -> None:
        """`asked_at` is by `steady()`."""
        if not (reading := _read(headers, asked_at)):
            return
        if not self._from_jma:
            self._readings.clear()
        self._from_jma = True
        self._add(reading)
        self.on_reading()

    def hear_relay(self, headers: Mapping[str, str], asked_at: float) -> None:
        """A push source's server counts only while JMA's has not been heard."""
        if not self._from_jma and (reading := _read(headers, asked_at)):
            self._add(reading)

    def _add(self, reading: _Reading) -> None:
        if any(reading.date == earlier.date for earlier in self._readings):
            return  # a cached copy, which may not own up to its age
        margin = _WORTH_TELLING.total_seconds()
        if self._bounds and not reading.least - margin <= self._bounds[1] <= reading.most + margin:
            self._readings.clear()  # one of them is wrong, and a wrong one must not outlast the next answer
        self._readings.append(reading)
        least = max(each.least for each in self._readings)
        self._bounds = least, max(least, min(each.most for each in self._readings))


def _read(headers: Mapping[str, str], asked_at: float) -> _Reading | None:
    try:
        date = parsedate_to_datetime(headers.get("Date", ""))
    except (ValueError, OverflowError):
        return None
    date, age = date.replace(tzinfo=date.tzinfo or UTC), headers.get("Age", "0").strip()
    if date.year not in _YEARS or not (age.isdecimal() and len(age) < 10 and int(age) <= _LONGEST_AGE):
        return None
    return _Reading(date, date.timestamp() - steady(), date.timestamp() + int(age) + 1 - asked_at)


def _roughly(length: timedelta) -> str:
    minutes = round(length / timedelta(minutes=1))
    if minutes < 115:
        return f"{minutes} minutes"
    return f"{round(minutes / 60)} hours" if minutes < 48 * 60 else f"{round(minutes / 1440)} days"
