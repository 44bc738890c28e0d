import pytest

from bot.config import load_config
from bot.jma.scales import Intensity

WITH_TOKENS = """
database: ${DATABASE_URL}
slack: {bot_token: ${SLACK_BOT_TOKEN}, app_token: "${SLACK_APP_TOKEN}"}
discord: {api_url: http://127.0.0.1:1/api/v10}
channels: [slack:C1, discord:2]
"""


def test_variables_fill_values_and_stay_text(load):
    config = load(
        "# ${UNSET}\ndiscord:\n  token: ${T} # ${UNSET}\nlanguage: ${L:-en}\nmaps: ${M:-}\n"
        "dmdata: {api_key: 'a$${b}'}",
        T="a#b:{c},${D}",
        L="",
    )
    assert config.discord.token.get_secret_value() == "a#b:{c},${D}"
    assert (config.language, config.maps, config.dmdata.api_key.get_secret_value()) == ("en", True, "a${b}")


def test_unset_variables_are_named_once_each(faults):
    assert faults(WITH_TOKENS, SLACK_APP_TOKEN="xapp-1", DATABASE_URL="") == [
        "config.yaml:2: database: the environment variable DATABASE_URL is not set.",
        "config.yaml:3: slack.bot_token: the environment variable SLACK_BOT_TOKEN is not set.",
        "config.yaml:4: discord.token: is missing. Give it here or as YUREBOT_DISCORD__TOKEN.",
    ]


def test_secrets_may_be_done_without(load, faults):
    config = load(WITH_TOKENS, need_secrets=False)
    assert (config.slack, config.discord) == (None, None)
    assert [channel.to for channel in config.channels] == ["slack:C1", "discord:2"]
    assert load(WITH_TOKENS, need_secrets=False, SLACK_BOT_TOKEN="b").slack.app_token is None
    [line] = faults("channels: {to: 'slack:${C}'}", need_secrets=False)
    assert "C is not set" in line


def test_the_environment_wins(load):
    config = load(
        "feed: {interval: 5, timeout: 3}\nmaps: off\ndiscord: {token: '${UNSET}'}\nhttp: off",
        YUREBOT_FEED__INTERVAL="0.2",
        YUREBOT_MAPS="",
        YUREBOT_DISCORD__TOKEN="a${b}",
        YUREBOT_HTTP__LISTEN="[::1]:81",
    )
    assert (config.feed.interval, config.feed.timeout, config.maps, config.http.port) == (0.2, 3, False, 81)
    assert config.discord.token.get_secret_value() == "a${b}"


def test_off_beats_a_deeper_variable():
    assert load_config(None, {"YUREBOT_HTTP__LISTEN": ":80", "YUREBOT_HTTP": "off"}).http is None


@pytest.mark.parametrize(
    "environ",
    [
        {"YUREBOT_CHANNELS": '[{"to":"discord:1","subscriptions":[{"min_intensity":4}]}]'},
        {"YUREBOT_CHANNELS": "- to: discord:1\n  subscriptions: {min_intensity: 4}"},
        {"YUREBOT_CHANNELS__0__TO": "discord:1", "YUREBOT_CHANNELS__0__SUBSCRIPTIONS__0__MIN_INTENSITY": "4"},
    ],
)
def test_channels_from_the_environment(load, environ):
    for text in ("", "channels: [{to: console}]", "channels: {to: console}"):
        [channel] = load(text, **environ).channels
        assert (channel.to, channel.subscriptions[0].min_intensity) == ("discord:1", Intensity.FOUR)


def test_items_are_numbered_not_spelled(load):
    config = load(**{f"YUREBOT_CHANNELS__{n}__TO": f"discord:{n}" for n in reversed(range(12))})
    assert [channel.to for channel in config.channels] == [f"discord:{n}" for n in range(12)]


@pytest.mark.parametrize(
    ("variable", "fault"),
    [
        ("YUREBOT_DISCORD_TOKEN", "Did you mean YUREBOT_DISCORD__TOKEN?"),
        ("YUREBOT_DATABASE_URL", "Did you mean YUREBOT_DATABASE?"),
        ("YUREBOT_FEED__URLL", "Did you mean url?"),
        ("YUREBOT_MAX_AGE", "max_age: write a length of time"),
        ("YUREBOT_CHANNELS__1__TO", "the next is 0"),
    ],
)
def test_faults_name_the_variable(faults, variable, fault):
    [line] = faults(**{variable: "hush"})
    assert line.startswith(f"{variable}: ")
    assert fault in line
    assert "hush" not in line


def test_other_variables_are_ignored(load):
    names = ["CONFIG", "PORT", "SERVICE_HOST", "PORT_8080_TCP_ADDR", "HTTP_PORT", "DATABASE_PORT", "VERSION"]
    assert load(**{f"YUREBOT_{name}": "x" for name in names}) == load()
