"""The example and the reference stay true to the model."""

import re

import yaml

from bot.alerts.keys import KEYS
from bot.config import load_config
from bot.config.channels import CHANNEL_KEYS
from bot.config.model import SECTIONS, SETTINGS
from tests.process import ROOT

EXAMPLE = ROOT / "config.example.yaml"
UNCOMMENTED = re.sub(
    r"(?m)^( *)# (?= *(?:- )?[a-z0-9_]+:(?: |$))", r"\1", EXAMPLE.read_text(encoding="utf-8")
)


def test_the_example_as_it_stands_is_the_defaults():
    assert load_config(EXAMPLE, {}) == load_config(None, {})


def test_copying_the_example_keeps_a_pasted_url_working():
    config = load_config(EXAMPLE, {"YUREBOT_WEBHOOKS__HOME": "https://ntfy.example.com/quakes"})
    assert [channel.to for channel in config.channels] == ["webhook:home"]


def test_the_example_has_every_key():
    example = yaml.safe_load(UNCOMMENTED)
    assert {*example, *(f"{name}.{key}" for name in SECTIONS for key in example[name])} == set(SETTINGS)
    assert {key for channel in example["channels"] for key in channel} == set(CHANNEL_KEYS)
    rules = [rule for channel in example["channels"] for rule in channel.get("subscriptions", [])]
    assert {key for rule in rules for key in rule} == set(KEYS)


def test_the_commented_keys_load_and_show_the_defaults(load, tmp_path):
    (tmp_path / "my-templates").mkdir()
    config = load(UNCOMMENTED, **dict.fromkeys(re.findall(r"\$\{(\w+)\}", UNCOMMENTED), "secret"))
    assert len(config.channels) == 3
    defaults = load()
    assert (config.feed, config.p2pquake) == (defaults.feed, defaults.p2pquake)
    assert config.slack.model_dump(exclude_defaults=True).keys() == {"bot_token", "app_token"}
    assert config.discord.model_dump(exclude_defaults=True).keys() == {"token", "gateway_url"}
    assert config.dmdata.model_dump(exclude_defaults=True).keys() == {"api_key"}


def test_the_reference_has_a_row_for_every_key():
    rows = re.findall(r"(?m)^\| `([a-z0-9_.]+)` \|", (ROOT / "docs/config.md").read_text(encoding="utf-8"))
    assert set(rows) == {*SETTINGS, *CHANNEL_KEYS} - {*SECTIONS, "channels"}
