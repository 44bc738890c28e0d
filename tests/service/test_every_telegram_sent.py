"""Every kind of telegram through `replay --send`, to fakes that refuse what breaks a platform's limits."""

import asyncio
import re
import subprocess
from collections import Counter

import pytest

from tests import fixtures
from tests.faults.storm import HASTY
from tests.fixtures.stories import WRITERS, written
from tests.process import environment, json_lines


@pytest.fixture
def files(tmp_path):
    """Each story and each single fixture, in a year of its own so that their events stay apart."""
    singles = [[raw] for name, raw in fixtures.every().items() if name != "weather"]
    paths = []
    for number, raws in enumerate([*map(written, WRITERS), *singles]):
        for raw in raws:
            paths.append(tmp_path / f"{len(paths):03}.xml")
            paths[-1].write_bytes(re.sub(rb"2031(?=-?05-?1)", b"%d" % (2031 + number), raw))
    return paths


@pytest.mark.parametrize("language", ["ja", "en"])
async def test_both_platforms_take_every_message_in_its_rich_form(stage, files, language):
    stage.slack.rate_limits = stage.discord.rate_limits = False
    everything = {"topics": "all", "min_intensity": 1, "min_tsunami": "forecast", "drills": True}
    slack, discord = stage.slack.add_channel(), stage.discord.add_channel()
    channels = [
        {"to": to, "language": language, "subscriptions": [everything | {"min_volcano_level": 1}]}
        for to in (f"slack:{slack}", f"discord:{discord}")
    ]
    config = stage.bot(channels=channels).config_file
    command = [*HASTY, "replay", *files, "--config", config, "--send", "--json"]
    result = await asyncio.to_thread(
        subprocess.run,
        command,
        capture_output=True,
        encoding="utf-8",
        env=environment(),
        cwd=stage.folder,
        timeout=600,
    )
    assert (result.returncode, result.stderr) == (0, "")
    assert stage.slack.violations == stage.discord.violations == []

    actions = json_lines(result.stdout)
    posts = Counter(action["to"] for action in actions if action["action"] != "edit")
    assert min(posts.values()) > 75
    assert posts == {
        f"slack:{slack}": len(stage.slack.channels[slack].messages),
        f"discord:{discord}": sum(len(channel.messages) for channel in stage.discord.channels.values()),
    }
    for action in actions:
        assert ("気象庁" if language == "ja" else "Japan Meteorological Agency") in action["text"]
        assert not re.search(r"None|NaN", action["text"])
