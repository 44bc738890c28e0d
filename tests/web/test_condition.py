from datetime import UTC, datetime, timedelta

import pytest

from bot.config import Config
from bot.health import Health, Pulse
from bot.web.condition import assess

NOW = datetime(2031, 5, 17, tzinfo=UTC)


def ago(seconds):
    return NOW - timedelta(seconds=seconds)


def working(name, seconds=1):
    return Pulse(name, ago(seconds))


def troubled(name, seconds):
    return Pulse(name, ago(seconds + 1), "it is down", ago(seconds))


@pytest.mark.parametrize(
    ("interval", "pulses", "status", "healthy"),
    [
        (10, [], "starting", False),
        (10, [Pulse("feed", None, "it is down", NOW)], "failing", False),
        (10, [working("feed"), Pulse("dmdata"), Pulse("slack")], "ok", True),
        (10, [troubled("feed", 25)], "degraded", True),
        (10, [troubled("feed", 60)], "failing", False),
        (0.1, [troubled("feed", 2)], "failing", False),
        (10, [working("feed", 120)], "failing", False),
        (600, [working("feed", 590)], "ok", True),
        *(
            (10, [working("feed"), troubled(n, 60)], "failing", False)
            for n in ("database", "outbox", "slack")
        ),
        *((10, [working("feed"), troubled(n, 9999)], "degraded", True) for n in ("dmdata", "ops_channel")),
    ],
)
async def test_the_active_node(served, interval, pulses, status, healthy):
    await served.start()
    health = Health({pulse.name: pulse for pulse in pulses})
    condition = assess(Config(feed={"interval": interval}), health, served.pipeline, NOW)
    assert (condition.status, condition.healthy) == (status, healthy)


@pytest.mark.parametrize(
    ("pulse", "healthy"),
    [(working("database"), True), (troubled("database", 60), False), (Pulse("database"), False)],
)
def test_a_standby_needs_only_the_database(pulse, healthy):
    assert assess(Config(), Health({"database": pulse}), None, NOW).healthy is healthy
