"""`config.yaml` and `.env` in the working directory."""

from pathlib import Path

import pytest

from bot.config import ConfigError
from bot.config.finding import find_sources
from tests.process import yurebot

ENV = '# トークン\nYUREBOT_SLACK__BOT_TOKEN="xoxb-1"\nYUREBOT_CHANNELS__0__TO=console\nAREA=石川県\n'


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def read(env, config="", **environ):
    Path(".env").write_bytes(env if isinstance(env, bytes) else env.encode())
    Path("config.yaml").write_text(config, encoding="utf-8")
    return find_sources(None, environ).read()


def assert_read_right(env):
    settings = read(env, "channels:\n- subscriptions: {areas: '${AREA}'}")
    assert settings.config.slack.bot_token.get_secret_value() == "xoxb-1"
    assert [area.name for area in settings.config.channels[0].subscriptions[0].areas] == ["石川県"]
    assert settings.warnings == ()


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp932", "euc_jp"])
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_saved(encoding, newline):
    assert_read_right(ENV.replace("\n", newline).encode(encoding))


@pytest.mark.parametrize(
    ("plain", "typed"),
    [
        ("=", " = "),
        ("=", "＝"),
        ("=", ": "),
        ("\nY", "\nexport Y"),
        ("\nY", "\nset Y"),
        ("\nY", "\n$env:Y"),
        ("\nY", "\n\u3000Y"),
        ("\n", "  # 注\n\n"),
        ("#", "＃"),
        ('"', "'"),
        ('"', ""),
        ('"xoxb-1"', "“xoxb-1”"),
        ("YUREBOT_SLACK", "yurebot_slack"),
        ("AREA=石川県", "NAME=石川\nAREA=${NAME}県"),
    ],
)
def test_typed(plain, typed):
    assert_read_right(ENV.replace(plain, typed))


def test_the_real_environment_wins_unless_it_is_empty():
    env = "YUREBOT_LANGUAGE=en\nYUREBOT_MAPS=off"
    config = read(env, "maps: on", YUREBOT_LANGUAGE="ja", YUREBOT_MAPS="").config
    assert (config.language, config.maps) == ("ja", False)


def test_a_named_file_wins_over_the_variable_and_that_over_the_one_found():
    read("YUREBOT_CONFIG=config.yaml")
    Path(".env").write_text("YUREBOT_CONFIG=b.yaml")
    assert find_sources(Path("a.yaml"), {}).config_file == Path("a.yaml")
    assert find_sources(None, {}).config_file == Path("b.yaml")


@pytest.mark.parametrize(
    ("line", "said"),
    [
        ('YUREBOT_DISCORD__TOKEN="hush', ".env:3: this line cannot be read"),
        ("YUREBOT_DISCORD__TOKEN hush", ".env:3: this line cannot be read"),
        ("YUREBOT_DISCORD_TOKEN=hush", ".env:3: YUREBOT_DISCORD_TOKEN: there is no such variable"),
        ("YUREBOT_MAPS=hush", ".env:3: YUREBOT_MAPS: maps: write true or false"),
    ],
)
def test_a_fault_names_its_line_and_not_its_value(line, said):
    with pytest.raises(ConfigError) as caught:
        read(f"A=1\n\n{line}\n")
    assert str(caught.value).startswith(said)
    assert "hush" not in str(caught.value)


def test_a_stray_line_and_a_second_value_are_only_warned_of():
    stray, second = map(str, read("xoxb-hush\nA=1\nA=2").warnings)
    assert stray.startswith(".env:1: this line cannot be read")
    assert second == ".env:3: A: this replaces the value on line 2."


def test_a_virtual_environment_is_no_env_file_and_near_names_are_pointed_out():
    Path(".env").mkdir()
    Path("config.yml").touch()
    [warning] = find_sources(None, {}).read().warnings
    assert str(warning) == "config.yml: this file is not read. Rename it to config.yaml."


@pytest.mark.parametrize(
    "command", ["check --offline", "demo", "health", "preview x", "replay x", "db backup x", "run"]
)
def test_each_command_finds_both(tmp_path, command):
    Path(".env").write_text("YUREBOT_HTTP=?\nYUREBOT_DATABASE=${WHERE}")
    Path("config.yaml").write_text("http: off\nhttp: off")
    result = yurebot(*command.split(), cwd=tmp_path, WHERE="nowhere")
    assert result.returncode == 1
    assert command == "run" or result.stderr.startswith("Reading config.yaml and .env\n")
    assert ".env:" in result.stderr
    assert "config.yaml:2: http: is given twice" in result.stderr


def test_check_names_the_file_and_says_console_only_until_there_is_a_token(tmp_path):
    Path("config.yaml").write_text("ops_channel: #ops")
    result = yurebot("check", "--offline", cwd=tmp_path)
    assert (result.returncode, result.stderr) == (0, "Reading config.yaml\n")
    assert "valid (config.yaml)" in result.stdout
    assert "warning config.yaml:1: ops_channel: is not set" in result.stdout
    assert "console only" in result.stdout
    Path(".env").write_text("YUREBOT_SLACK__BOT_TOKEN=xoxb-1")
    assert "console only" not in yurebot("check", "--offline", cwd=tmp_path).stdout
