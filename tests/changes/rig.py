"""Telegrams as JMA might change them, and many channels to hear them at once."""

import tempfile
from collections import defaultdict
from pathlib import Path

import yaml
from typer.testing import CliRunner

from bot.cli import app
from tests.process import json_lines


def changed(telegram, *pairs):
    """With each text replaced by the next, wherever it stands."""
    raw = telegram if isinstance(telegram, bytes) else telegram.read_bytes()
    for old, new in zip(pairs[::2], pairs[1::2], strict=True):
        assert old.encode() in raw, old
        raw = raw.replace(old.encode(), new.encode())
    return raw


def heard(telegrams, subscriptions):
    """For each telegram, the places in `subscriptions` of those that got a post, by `yurebot replay`."""
    with tempfile.TemporaryDirectory() as folder:
        paths = [Path(folder, f"{index}.xml") for index in range(len(telegrams))]
        for path, raw in zip(paths, telegrams, strict=True):
            path.write_bytes(raw)
        channels = [{"to": f"slack:C{n:04}", "subscriptions": [s]} for n, s in enumerate(subscriptions)]
        config = Path(folder, "config.yaml")
        config.write_text(yaml.safe_dump({"channels": channels}), encoding="utf-8")
        arguments = ["replay", *map(str, paths), "--config", str(config), "--json"]
        result = CliRunner().invoke(app, arguments, catch_exceptions=False)
    assert (result.exit_code, result.stderr) == (0, "")
    told = defaultdict(set)
    for line in json_lines(result.stdout):
        if line["action"] != "edit":
            told[int(Path(line["file"]).stem)].add(int(line["to"].removeprefix("slack:C")))
    return [told[index] for index in range(len(telegrams))]


def reached(raw, *areas, key="areas", **settings):
    """Those of the areas whose channel is told."""
    [told] = heard([raw], [{key: [area], **settings} for area in areas])
    return [area for index, area in enumerate(areas) if index in told]
