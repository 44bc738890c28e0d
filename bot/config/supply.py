"""Which topics the configured sources cannot deliver."""

from bot.alerts.subscription import Topic
from bot.config.model import Config


def unsupplied(config: Config) -> set[Topic]:
    """JMA's feed carries all but early warnings."""
    contracted = set(config.dmdata.classifications) if config.dmdata else set()
    missing = set()
    if not (config.p2pquake.enabled or contracted & {"eew.warning", "eew.forecast"}):
        missing.add(Topic.EEW)
    if not contracted & {"eew.forecast", "eew.realtime"}:
        missing.add(Topic.EEW_FORECAST)
    return missing
