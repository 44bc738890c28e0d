"""The config's subscriptions in words, for `yurebot check`."""

from collections import defaultdict
from collections.abc import Iterator
from functools import cache

from bot.alerts.dead_ends import dead_ends
from bot.alerts.subscription import Subscription
from bot.commands.sentence import restate
from bot.config import Config


def restatements(config: Config) -> Iterator[str]:
    in_words = cache(lambda rule: restate(rule, config.language))
    for name, rule in _named(config):
        yield f"{name}: {in_words(rule)}"


def slips(config: Config) -> Iterator[str]:
    """What can never fire. One that is in many subscriptions is said once."""
    why, found = cache(lambda rule: " ".join(dead_ends(rule, config.language))), defaultdict(list)
    for name, rule in _named(config):
        if cause := why(rule):
            found[cause].append(name)
    for cause, names in found.items():
        named, rest = ", ".join(names[:3]), len(names[3:])
        yield f"{named} and {rest:,} more: {cause}" if rest else f"{named}: {cause}"


def _named(config: Config) -> Iterator[tuple[str, Subscription]]:
    for channel in config.channels:
        for number, rule in enumerate(channel.subscriptions, 1):
            yield (f"{channel.to} #{number}" if channel.subscriptions[1:] else channel.to), rule
