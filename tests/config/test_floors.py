"""Lengths of time that lack their unit."""

from datetime import UTC, datetime, timedelta

import pytest

from bot.config.floors import with_floors
from bot.config.load import read_settings
from tests import fixtures


def read(tmp_path, text):
    (file := tmp_path / "config.yaml").write_text(text)
    settings = read_settings(file, {})
    return with_floors(settings.config), [str(warning) for warning in settings.warnings]


def test_each_gets_a_floor_and_a_warning_that_asks_for_a_unit(tmp_path):
    config, warnings = read(tmp_path, "max_age: 6\nretention: 90\nfeed:\n  stale_after: 7\n")
    five_minutes = timedelta(minutes=5)
    assert (config.max_age, config.feed.stale_after) == (five_minutes, five_minutes)
    assert config.retention == timedelta(days=10)
    expected = [
        (":1: max_age: 6 seconds", "6h"),
        (":2: retention: 90 s", "90d"),
        (":4: feed.stale_after", "7h"),
    ]
    for warning, (start, example) in zip(warnings, expected, strict=True):
        assert start in warning
        assert warning.endswith(f"write a unit, such as {example}.")


@pytest.mark.parametrize("text", ["", "max_age: 300", "max_age: off", "retention: 10d"])
def test_a_length_that_works_is_left_alone(tmp_path, text):
    assert read(tmp_path, text)[1] == []


def test_the_floor_allows_for_a_slow_poll(tmp_path):
    config, (warning,) = read(tmp_path, "max_age: 10m\nfeed: {interval: 15m}")
    assert config.max_age == timedelta(minutes=19)
    assert "so 19 minutes is used" in warning
    assert "no unit" not in warning


async def test_an_alert_that_took_the_feeds_two_minutes_is_told(stage):
    channel = stage.discord.add_channel()
    bot = await stage.start(stage.bot(max_age=6, slack="off", channels=[{"to": f"discord:{channel}"}]))
    stage.feed.publish(fixtures.detail(at=datetime.now(UTC) - timedelta(seconds=130)))
    await bot.until(lambda: stage.discord.messages(channel))
    assert "max_age: 6 seconds" in bot.log
