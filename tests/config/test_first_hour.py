"""What a new operator writes, and what is said of it."""

import pytest

from bot.config import ConfigError
from bot.config.load import read_settings
from tests.config.test_example import EXAMPLE


@pytest.fixture
def settings(tmp_path):
    def settings(content, **options):
        (path := tmp_path / "config.yaml").write_text(content, encoding="utf-8")
        return read_settings(path, {}, **options)

    return settings


def channel(*items):
    return "channels:\n- to: slack:C0123\n  subscriptions:\n" + "".join(f"  - {item}\n" for item in items)


@pytest.mark.parametrize(
    "items",
    [
        ("areas: [沖縄県]", "min_intensity: 4", 'mention: "@here"'),
        ("min_intensity: 4", "areas: [沖縄県]"),
        ("volcanoes: 桜島", "min_volcano_level: 3"),
        ("{areas: 高知県, min_intensity: 4}", "topics: tsunami"),
        ("min_intensity: 4", "mention: @here"),
    ],
)
def test_keys_parted_by_stray_dashes_are_warned_of(settings, items):
    [warning] = settings(channel(*items)).warnings
    assert "each - starts a new subscription" in warning.cause


@pytest.mark.parametrize(
    "items",
    [
        ("min_intensity: 4",),
        ("areas: 沖縄県", "volcanoes: 桜島"),
        ("areas: 沖縄県", "topics: distant"),
        ("areas: 沖縄県", "{areas: all, min_intensity: 6-}"),
        ("{areas: 沖縄県, min_intensity: 2}", "{min_intensity: 6-, mention: @here}"),
    ],
)
def test_subscriptions_that_are_meant_to_be_several_are_not(settings, items):
    assert settings(channel(*items)).warnings == ()


@pytest.mark.parametrize(
    ("content", "said"),
    [
        (
            "ops_channel: #ops",
            ":1: ops_channel: is not set, because # starts a comment. Write the channel's id",
        ),
        ("maps: on\nops_channel：＃地震", ":2: ops_channel: is not set"),
        ("ops_channel:#ops", ":1: ops_channel: is not set"),
        (channel("mention: #general"), ":4: channels[0].subscriptions[0].mention: is not set"),
        (channel("areas: 沖縄県") + "- to: slack:C0123\n", ":5: channels[1]: this second entry"),
    ],
)
def test_what_is_valid_but_hardly_meant_is_said(settings, content, said):
    [warning] = settings(content).warnings
    assert said in str(warning)


@pytest.mark.parametrize(
    "content", ["ops_channel:  # later", "# ops_channel: #ops", "feed: #jma\n  timeout: 5"]
)
def test_a_real_comment_is_not(settings, content):
    assert settings(content).warnings == ()


@pytest.mark.parametrize(
    "line", ["volcano: 桜島", "volcano:桜島", "Volcano：桜島", "volcano: 506", "volcano: Aso"]
)
@pytest.mark.parametrize(
    "shape", ["{}", "min_intensity: 4\n    {}", "{}\n    drills: on", "{{drills: on, {}}}"]
)
def test_a_key_that_is_also_a_prefix_is_a_key(faults, line, shape):
    [fault] = faults(channel(shape.format(line)))
    assert ".volcano: there is no such key. Did you mean volcanoes" in fault


@pytest.mark.parametrize(
    "areas", ["pref: 17", "[pref: 17]", "\n    - pref: 17", "\n      pref: 17", "\n    - pref:17"]
)
def test_a_code_with_a_space_in_it_is_still_a_code(load, areas):
    assert load(channel(f"areas: {areas}")) == load(channel("areas: 石川県"))


def test_token_lines_uncommented_without_their_section(faults):
    text = EXAMPLE.read_text(encoding="utf-8").replace("#   bot_token", "  bot_token")
    [fault] = faults(text, SLACK_BOT_TOKEN="xoxb-secret")
    assert fault.endswith("feed.bot_token: there is no such key. It belongs under slack.")


@pytest.mark.parametrize(
    ("content", "advice"),
    [
        ("log:\n  token: ${A_TOKEN}", "It belongs under discord."),
        ("feed:\n  max_age: 6h", "It belongs at the top level, with no indentation."),
        ("bot_token: ${A_TOKEN}", "It belongs under slack."),
        ("slack:\n  bot_token: x\n  bot_tokn: ${A_TOKEN}", "Did you mean bot_token?"),
        (
            "channels:\n- to: console\n  ops_channel: console",
            "It belongs at the top level, with no indentation.",
        ),
        ("channels:\n- to: console\n  area: 東京都", "Did you mean areas, in an item of subscriptions?"),
    ],
)
def test_a_misplaced_key_is_shown_its_place(faults, content, advice):
    [fault] = faults(content, A_TOKEN="secret")
    assert fault.endswith(f"there is no such key. {advice}")


def many(count, rule):
    entries = (f"- to: slack:C{n}\n  subscriptions: [{rule.replace('N', str(n))}]\n" for n in range(count))
    return "channels:\n" + "".join(entries)


@pytest.mark.parametrize(
    "rule", ["areas: 石河県", "{areas: [東京都, 府中市]}", "min_intensity: 9", "areas: '${X}'"]
)
def test_a_repeated_fault_is_one_line_with_a_count(faults, rule):
    [fault] = faults(many(1200, rule))
    assert fault.startswith("config.yaml:3: channels[0].subscriptions[0].")
    assert fault.endswith("(1,200 times; the last is at config.yaml:2401)")


def test_faults_that_all_differ_do_not_go_on_for_ever(faults):
    *shown, last = faults(many(500, "areas: 第N町"))
    assert len(shown) == 50
    assert last.endswith("too many faults: the 450 channels from here were not read.")


@pytest.mark.parametrize(
    "channels",
    ["channels:\n- to: nowhere\n", "channels:\n  - to: [\n\n# x\n  - '\n", "channels: [\n  {to: 1}\n]\n"],
)
def test_reading_one_key_leaves_the_channels_unread(settings, channels):
    content = f"slack: {{bot_token: '${{UNSET}}'}}\n{channels}http: 9000\n"
    assert settings(content, only=["http"]).config.http.port == 9000


@pytest.mark.parametrize("content", ["database: ${UNSET}", "databse: sqlite:///other.db"])
def test_reading_one_key_never_falls_back_on_its_default(settings, content):
    with pytest.raises(ConfigError, match="database"):
        settings(content, only=["database"])


@pytest.mark.parametrize(
    "areas",
    [
        "|\n      石川県\n\n      富山県",
        ">-\n      石川県 富山県",
        "石川県、\n      富山県",
        "[石川県, # it's\n      富山県]",
    ],
)
def test_values_over_several_lines(load, areas):
    spread = channel(f"areas: {areas}\n    mention:@here\n      @channel")
    assert load(spread) == load(channel("{areas: [石川県, 富山県], mention: '@here @channel'}"))


@pytest.mark.parametrize(
    ("line", "meant"),
    [
        ("city: 金沢市", "areas"),
        ("pref: 石川県", "areas"),
        ("region: 関東", "areas"),
        ("min_shindo: 4", "min_intensity"),
        ("areas: [桜島]", "volcanoes"),
        ("areas: [東京都, 浅間山]", "volcanoes"),
    ],
)
def test_the_key_that_was_meant_is_named(faults, line, meant):
    [fault] = faults(channel(f"drills: on\n    {line}"))
    assert meant in fault.partition("subscriptions[0].")[2].partition(": ")[2]


def test_an_exclusion_that_is_clear_in_its_list_is_not_blamed_for_another_fault(faults):
    [fault] = faults(channel("{areas: [東京都, -府中市], min_intensity: 9}"))
    assert "min_intensity" in fault


def test_a_variable_changes_one_use_of_an_anchor(load):
    text = (
        "channels:\n- {to: slack:C1, subscriptions: &s [{drills: on}]}\n- {to: slack:C2, subscriptions: *s}"
    )
    config = load(text, YUREBOT_CHANNELS__1__SUBSCRIPTIONS__0__DRILLS="off")
    assert [channel.subscriptions[0].drills for channel in config.channels] == [True, False]
