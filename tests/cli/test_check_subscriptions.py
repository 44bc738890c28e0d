"""`yurebot check` says what each subscription means."""

import pytest

from bot.app.restating import slips
from bot.config import load_config
from bot.config.load import read_settings
from tests.process import yurebot

SPLIT = """
channels:
  - to: console
    subscriptions:
      - areas: [沖縄県]
      - min_intensity: 4
      - mention: "@here"
"""


@pytest.mark.parametrize(
    ("language", "okinawa", "japan"), [("ja", "沖縄県", "全国"), ("en", "Okinawa", "all Japan")]
)
def test_three_items_are_restated_as_three_and_warned_of(tmp_path, language, okinawa, japan):
    (tmp_path / "config.yaml").write_text(f"language: {language}{SPLIT}", encoding="utf-8")
    result = yurebot("check", "--offline", cwd=tmp_path)
    first, second, third = (line for line in result.stdout.splitlines() if line.startswith("ok      console"))
    assert okinawa in first and japan not in first
    assert japan in second and japan in third and "@here" in third
    assert "warning config.yaml:6: channels[0].subscriptions[1]: each - starts" in result.stdout
    assert result.returncode == 0


@pytest.mark.parametrize(
    ("areas", "warned"),
    [
        ("[Shibuya, Tokyo]", True),
        ("[Chiba, Wajima, Ishikawa]", True),
        ('["Shibuya, Tokyo"]', False),
        ("[Tokyo, Shibuya]", False),
        ("[Shibuya, Chiba]", False),
        ("[輪島市, 石川県]", False),
        ('["city:1720400", "pref:17"]', False),
    ],
)
def test_an_address_that_yaml_parts_in_two_is_warned_of(areas, warned):
    listed = f"[{{to: console, subscriptions: [{{areas: {areas}}}]}}]"
    warnings = read_settings(None, {"YUREBOT_CHANNELS": listed}).warnings
    assert ["put quotes around" in each.cause for each in warnings] == [True] * warned


def channels(rule, count=1):
    listed = ", ".join(f"{{to: slack:C{number}, subscriptions: [{rule}]}}" for number in range(count))
    return load_config(None, {"YUREBOT_CHANNELS": f"[{listed}]", "YUREBOT_LANGUAGE": "en"})


@pytest.mark.parametrize(
    ("rule", "said"),
    [
        ("{areas: [長野県], topics: [tsunami]}", "can never fire"),
        ("{topics: tsunami, min_tsunami: off}", "can never fire"),
        ("{topics: earthquake, min_intensity: off, min_lgint: off}", "can never fire"),
        ("{topics: tsunami, min_intensity: 5-}", "min_intensity does nothing"),
        ("{mention_from: 4}", "there is no mention"),
    ],
)
def test_what_can_never_fire_is_said_once_for_all_channels(rule, said):
    [warning] = slips(channels(rule, 40))
    assert warning.startswith("slack:C0, slack:C1, slack:C2 and 37 more: ")
    assert said in warning


def test_an_inland_area_with_the_usual_topics_is_no_slip():
    assert list(slips(channels("{areas: 長野県}"))) == []
