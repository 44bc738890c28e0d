"""The file reads the same however it was saved or typed."""

import random

import pytest

from bot.config import ConfigError

SAMPLE = """\
# 地震の通知
max_age: 12h
slack:
  bot_token: "xoxb-1"
channels:
  - to: slack:C0123
    subscriptions:
      - areas: [石川県, pref:01]
        min_intensity: 4  # 震度
        mention: "@here"
      - {volcanoes: 桜島, min_volcano_level: 3}
"""


@pytest.mark.parametrize(
    "encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp932", "euc_jp"]
)
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_saved(load, encoding, newline):
    assert load(SAMPLE.replace("\n", newline).encode(encoding)) == load(SAMPLE)


@pytest.mark.parametrize(
    ("plain", "typed"),
    [
        ("12h", "１２ｈ"),
        (": ", "："),
        (": ", "：　"),
        (": ", ":"),
        (": ", ":\t"),
        (":\n", "：\n"),
        (" ", "\u00a0"),
        (" ", "　"),
        ("\n  ", "\n　"),
        ("  ", "\t"),
        ("\n", " \t\n"),
        ("- ", "－ "),
        ("#", "＃"),
        ("県, ", "県、"),
        ('"@here"', "“@here”"),
        ('"xoxb-1"', "‘xoxb-1’"),
        ('"@here"', "@here"),
        ('"@here"', "[@here]"),
        ("slack:C", "slack: C"),
        ("slack:C", "Slack：C"),
        ("pref:01", "pref: 01"),
        ("pref:01", "pref：０１"),
        ("[石川県, pref:01]", "石川県、北海道"),
        ("[石川県, pref:01]", "［石川県，北海道］"),
        ("max_age", "Max-Age"),
    ],
)
def test_typed(load, plain, typed):
    assert load(SAMPLE.replace(plain, typed)) == load(SAMPLE)


def test_a_numeric_discord_id_keeps_every_digit(load):
    config = load(
        "channels: {to: discord:1234567890123456789, subscriptions: {mention: 1234567890123456781}}"
    )
    assert config.channels[0].subscriptions[0].mention == ("role:1234567890123456781",)


@pytest.mark.parametrize(
    ("content", "fault"),
    [
        (b"maps: on\n# \xff\x81\n", "config.yaml:2: the encoding is not clear"),
        (b"maps: on\n\x07\n", "config.yaml:2: there is a control character"),
        (b"maps: on\nfeed:\n  timeout: 1\n interval: 2\n", "config.yaml:4: not valid YAML"),
        (b"maps: on\n---\nmaps: off\n", "config.yaml:2: not valid YAML"),
        (b"[" * 600, "config.yaml: not valid YAML"),
    ],
    ids=range(5),
)
def test_unreadable(faults, content, fault):
    [line] = faults(content)
    assert line.startswith(fault)


def test_damage_gives_a_config_or_our_own_error(load):
    chance = random.Random(2)
    pieces = [*"[]{}:：,-#&*!|>'\"“%@?\\\t\n\0 　", "${", "${A}", "<<: ", "? ", "~", "\n- "]
    refused = 0
    for _ in range(400):
        text = SAMPLE
        for _ in range(chance.randint(1, 3)):
            at = chance.randrange(len(text))
            text = text[:at] + chance.choice(pieces) + text[at + chance.randrange(8) :]
        try:
            load(text)
        except ConfigError as error:
            refused += 1
            assert all("config.yaml" in line for line in str(error).splitlines())
    assert 0 < refused < 400
