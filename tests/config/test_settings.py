from datetime import timedelta

import pytest
from pydantic import ValidationError

from bot.alerts.subscription import Channel, Subscription
from bot.config import ConfigError, load_config
from bot.jma.scales import Intensity

SECRET = "xoxb-1234-abcdefSECRETabcdef"


def test_nothing_set(load):
    config = load_config(None, {})
    assert (
        config
        == load("")
        == load("# nothing\n")
        == load("feed:\nmax_age:\nchannels:\nslack: {bot_token: ''}")
    )
    assert config.channels == (Channel("console", "ja", (Subscription(),)),)
    assert (config.http.host, config.http.port, config.max_age) == ("127.0.0.1", 8080, timedelta(hours=6))
    assert config.feed.long_url == "https://www.data.jma.go.jp/developer/xml/feed/eqvol_l.xml"
    with pytest.raises(ValidationError):
        config.maps = False


@pytest.mark.parametrize(
    ("text", "seconds"),
    [
        ("90s", 90),
        ("30m", 1800),
        ("６時間", 21600),
        ("1h 30min", 5400),
        ("2w", 1209600),
        ("0.5", 0.5),
        ("010", 10),
        ("1y", 365 * 86400),
        ("off", 365_000 * 86400),
        ("99999999y", 365_000 * 86400),
    ],
)
def test_lengths_of_time(load, text, seconds):
    assert load(f"max_age: {text}").max_age.total_seconds() == seconds


@pytest.mark.parametrize(
    ("text", "address"),
    [
        ("off", None),
        ("9000", ("127.0.0.1", 9000)),
        ("on", ("127.0.0.1", 8080)),
        ("{listen: ':80'}", ("0.0.0.0", 80)),
        ("{listen: '[::1]:0'}", ("::1", 0)),
    ],
)
def test_http(load, text, address):
    http = load(f"http: {text}").http
    assert (http and (http.host, http.port)) == address


@pytest.mark.parametrize(
    ("feed", "long_url"),
    [
        ("{url: http://127.0.0.1:1/f/eqvol.xml}", "http://127.0.0.1:1/f/eqvol_l.xml"),
        ("{url: http://127.0.0.1:1/eqvol.xml?a=1}", "http://127.0.0.1:1/eqvol_l.xml?a=1"),
        ("{url: http://127.0.0.1:1/feed}", None),
        ("{url: http://127.0.0.1:1/feed, long_url: http://127.0.0.1:1/long}", "http://127.0.0.1:1/long"),
        ("{long_url: off}", None),
    ],
)
def test_the_long_feed_follows_the_short_one(load, feed, long_url):
    assert load(f"feed: {feed}").feed.long_url == long_url


def test_sections(load):
    config = load(
        "slack: {bot_token: a, managers: U1、W2}\ndiscord: {token: Bot b}\np2pquake: on\n"
        "log: {level: Debug}\ndmdata: {api_key: c, classifications: eew.warning}"
    )
    assert (config.slack.managers, config.slack.app_token) == (("U1", "W2"), None)
    assert (config.discord.token.get_secret_value(), config.discord.gateway_url) == ("b", None)
    assert config.dmdata.classifications == ("eew.warning",)
    assert (config.p2pquake.enabled, config.log.level, config.channels) == (True, "DEBUG", ())


def test_templates_are_beside_the_file(load, tmp_path):
    (tmp_path / "文面　１").mkdir()
    assert load("templates: ./文面　１").templates == tmp_path / "文面　１"


def test_channels(load):
    config = load("""
language: en
channels:
  - to: slack:C1
    subscriptions: &strong {min_intensity: 5}
  - {to: discord:123456789012345678, language: ja, subscriptions: []}
  - console
  - to: slack:C1
    subscriptions: [*strong, {<<: *strong, drills: yes}]
""")
    strong = {"min_intensity": Intensity.FIVE_LOWER}
    assert config.channels == (
        Channel("slack:C1", "en", (Subscription(**strong), Subscription(**strong, drills=True))),
        Channel("discord:123456789012345678", "ja", ()),
        Channel("console", "en", (Subscription(),)),
    )


@pytest.mark.parametrize(
    ("text", "fault"),
    [
        ("max_ag: 6h", "max_ag: there is no such key. Did you mean max_age?"),
        ("feed: {intervall: }", "feed.intervall: there is no such key. Did you mean interval?"),
        ("bot_token: x", "It belongs under slack."),
        ("max_age: 6:00", "max_age: write a length of time"),
        ("max_age: 0", "longer than zero"),
        ("max_age: [6h]", "single value"),
        ("retention: 3M", "minutes or months"),
        ("feed: {interval: off}", "feed.interval: write a number of seconds"),
        ("feed: {url: example}", "feed.url: write a URL"),
        ("feed: 10", "feed: this takes keys and values"),
        ("http: {listen: 'a:70000'}", "http.listen: write HOST:PORT"),
        ("database: mysql://h/d", "database: write sqlite"),
        ("database: sqlite://yurebot.db", "database: write sqlite"),
        ("templates: nowhere", "no such folder"),
        ("log: {format: jsno}", "Did you mean json?"),
        ("slack: {app_token: xapp-1}", "slack.bot_token: is missing"),
        ("slack: {bot_token: xapp-1}", "the other token"),
        ("slack: {bot_token: $TOKEN}", "${NAME}"),
        ("slack: {bot_token: a, managers: [taro]}", "member ids"),
        ("discord: {token: a, api_url: http://127.0.0.1:1}", "/api/v10"),
        ("dmdata: {api_key: a, classifications: eew.warnings}", "Did you mean eew.warning?"),
        ("ops_channel: slak:C1", "Did you mean slack?"),
        ("channels: [{to: 'slack:#general'}]", "About tab"),
        ("channels: [{to: discord:1.23457E+17}]", "Copy Channel ID"),
        ("channels: [{language: en}]", "channels[0].to: is missing"),
        ("channels: [{to: console, areas: 石川}]", "belongs in an item of subscriptions"),
        ("channels: [{to: console, subscriptions: }]", "Write [] for none"),
        ("channels: [{to: console, subscriptions: [石川]}]", "a subscription is keys and values"),
        ("channels: [{to: console, language: en}, {to: console, language: ja}]", "another language"),
        ("channels: [{to: discord:1, subscriptions: {mention: '@channel'}}]", "cannot be pinged on Discord"),
        ("channels: [{to: slack:C1, subscriptions: {mention: role:1}}]", "cannot be pinged on Slack"),
        ("channels: [{to: console, subscriptions: {areas: []}}]", "areas: the value is empty"),
        ("{maps: on, maps: off}", "maps: is given twice"),
        ("language: !env ja", "needs quotes"),
        ("- a", "a config is keys and values"),
        ("a: &a [*a]", "nested too deeply"),
    ],
)
def test_faults(faults, text, fault):
    [line] = faults(text)
    assert line.startswith("config.yaml:1: ")
    assert fault in line


def test_all_faults_at_once_each_on_its_line(faults):
    lines = faults(
        "maps: maybe\nchannels:\n  - to: console\n    subscriptions:\n      - min_intensty: 4\n"
        "        areas:\n          - 石川\n          - 府中市\n          - 17\nfeed:\n  timeout: soon\n"
    )
    assert [line.split(": ")[:2] for line in lines] == [
        ["config.yaml:1", "maps"],
        ["config.yaml:5", "channels[0].subscriptions[0].min_intensty"],
        ["config.yaml:8", "channels[0].subscriptions[0].areas"],
        ["config.yaml:9", "channels[0].subscriptions[0].areas"],
        ["config.yaml:11", "feed.timeout"],
    ]


def test_a_missing_file(tmp_path):
    with pytest.raises(ConfigError, match=r"none\.yaml: cannot be read: No such file"):
        load_config(tmp_path / "none.yaml", {})


def test_secrets_are_listed_and_hidden(load):
    config = load(
        f"database: postgres://u:p%40ss@h/d\nslack: {{bot_token: {SECRET}, app_token: xapp-1}}\n"
        "discord: {token: d-token}\ndmdata: {api_key: m-key}\nfeed: {url: 'http://u:f-word@127.0.0.1/f'}"
    )
    assert set(config.secrets()) == {"p%40ss", "p@ss", SECRET, "xapp-1", "d-token", "m-key", "f-word"}
    assert not [secret for secret in config.secrets() if secret in repr(config)]


@pytest.mark.parametrize(
    "text",
    [
        "slack: %s",
        "slack: {%s}",
        "%s",
        "%s: 1",
        "slack: {bot_token: '%s",
        "slack: {bot_token: *%s}",
        "slack: {bot_token: !%s!a b}",
        "slack: {bot_token: %s x}",
        "slack: {bot_tokn: %s}",
        "language: %s",
        "database: postgresql://u:%s@a@h/d",
        "channels: [%s]",
        "channels: {to: console, subscriptions: {areas: %s}}",
        "channels: {to: console, subscriptions: {mention: '${MY_KEY}'}} # %s",
    ],
)
def test_no_fault_repeats_a_secret(faults, text):
    assert "SECRET" not in "".join(faults(text % SECRET, MY_KEY="aSECRET"))
