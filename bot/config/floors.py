"""Lengths of time that are too short to work, usually for lack of a unit: `max_age: 6` is 6 seconds."""

from collections.abc import Iterator
from datetime import timedelta
from typing import NamedTuple

from bot.config.errors import Fault
from bot.config.model import Config
from bot.config.tree import Node

# JMA rebuilds its feed each minute and caches it for another. The rest is for fetching, with retries.
_FEED_LAG = timedelta(minutes=4)
_LONG_FEED_DEPTH = timedelta(days=10)  # a week as a rule


class _Floor(NamedTuple):
    keys: tuple[str, ...]
    given: timedelta
    least: timedelta
    harm: str
    unit: str  # the likeliest that was meant


def with_floors(config: Config) -> Config:
    max_age, retention, stale_after = (max(floor.given, floor.least) for floor in _floors(config))
    feed = config.feed.model_copy(update={"stale_after": stale_after})
    return config.model_copy(update={"max_age": max_age, "retention": retention, "feed": feed})


def too_short(config: Config, root: Node) -> Iterator[Fault]:
    """A warning for each setting that is raised to its floor."""
    for keys, given, least, harm, unit in _floors(config):
        if given < least:
            node = root.nearest(keys)
            warning = f"{_words(given)} would {harm}, so {_words(least)} is used."
            if isinstance(node.value, str) and not any(map(str.isalpha, node.value)):
                example = f"{given.total_seconds():g}{unit}"
                warning += f" A number with no unit is seconds: write a unit, such as {example}."
            yield node.fault(keys, warning)


def _floors(config: Config) -> tuple[_Floor, _Floor, _Floor]:
    lag = _FEED_LAG + timedelta(seconds=max(config.feed.interval, 60))
    return (
        _Floor(("max_age",), config.max_age, lag, "drop alerts that JMA's feed is slow to list", "h"),
        _Floor(("retention",), config.retention, _LONG_FEED_DEPTH, "forget what JMA's feed still lists", "d"),
        _Floor(("feed", "stale_after"), config.feed.stale_after, lag, "call a healthy feed stale", "h"),
    )


def _words(length: timedelta) -> str:
    seconds = length.total_seconds()
    units = (("day", 86400), ("hour", 3600), ("minute", 60))
    name, size = next(((name, size) for name, size in units if seconds % size == 0), ("second", 1))
    return f"{seconds / size:g} {name}{'' if seconds == size else 's'}"
