"""`yurebot replay --json`, in this process, for one channel at a time."""

import tempfile
from pathlib import Path
from types import SimpleNamespace

import yaml
from typer.testing import CliRunner

from bot.cli import app
from tests.process import json_lines


class Actions(list):
    @property
    def posts(self):
        return Actions(action for action in self if action.action != "edit")

    @property
    def kinds(self):
        return [action.action for action in self]

    @property
    def card(self):
        """The text that the newest card ends with."""
        return [action.text for action in self if action.action in ("card", "edit")][-1]


def replay(telegrams, *subscriptions, language="ja", **settings):
    """Telegrams are paths or bytes. Each action also has `at`, its telegram's index, and `headline`."""
    with tempfile.TemporaryDirectory() as folder:
        paths = []
        for index, telegram in enumerate(telegrams):
            paths.append(Path(folder, f"{index}.xml"))
            paths[-1].write_bytes(telegram if isinstance(telegram, bytes) else telegram.read_bytes())
        channel = {"to": "slack:C0123", "language": language, "subscriptions": list(subscriptions or [{}])}
        config = Path(folder, "config.yaml")
        config.write_text(yaml.safe_dump({"channels": [channel], **settings}), encoding="utf-8")
        arguments = ["replay", *map(str, paths), "--config", str(config), "--json"]
        result = CliRunner().invoke(app, arguments, catch_exceptions=False)
    assert (result.exit_code, result.stderr) == (0, "")
    return Actions(
        SimpleNamespace(**line, at=int(Path(line["file"]).stem), headline=line["text"].partition("\n")[0])
        for line in json_lines(result.stdout)
    )
