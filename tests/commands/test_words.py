"""Plain words to a subscription."""

import random
import re

import pytest

from bot.alerts.keys import KEYS, SubscriptionError, normalise
from bot.commands.words import read_words
from tests.process import ROOT

ISHIKAWA, TOKYO, SAKURAJIMA = {"areas": ["pref:17"]}, {"areas": ["pref:13"]}, {"volcanoes": ["volcano:506"]}


def rule(text, old=None):
    return read_words(text).applied_to(old)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("石川県 震度4", ISHIKAWA | {"min_intensity": "4"}),
        ("石川県　震度４", ISHIKAWA | {"min_intensity": "4"}),
        ("石川県で震度5強以上", ISHIKAWA | {"min_intensity": "5+"}),
        ("`石川 震度 4`", ISHIKAWA | {"min_intensity": "4"}),
        ("いしかわ 6弱", ISHIKAWA | {"min_intensity": "6-"}),
        ("震度5弱以上", {"min_intensity": "5-"}),
        ("東京 神奈川 長周期2", {"areas": ["pref:13", "pref:14"], "min_lgint": 2}),
        ("東京 と 神奈川", {"areas": ["pref:13", "pref:14"]}),
        ("福島 石川", {"areas": ["pref:07", "pref:17"]}),
        ("広島県 府中市 東京", {"areas": ["city:3420800", "pref:13"]}),
        ("石川県、輪島市", {"areas": ["pref:17", "city:1720400"]}),
        ("Kita Ward, Osaka City, Tokyo", {"areas": ["city:2712700", "pref:13"]}),
        ("pref:17 coast:360 region:390", {"areas": ["pref:17", "coast:360", "region:390"]}),
        ("桜島", SAKURAJIMA),
        ("Mount Fuji level 3", {"volcanoes": ["volcano:314"], "min_volcano_level": 3}),
        ("volcano=506,314", {"volcanoes": ["volcano:506", "volcano:314"]}),
        ("volcanoes=all", {"volcanoes": "all"}),
        ("桜島 降灰", SAKURAJIMA | {"topics": ["volcano", "ashfall"]}),
        ("Ｍ７", {"min_magnitude": 7.0}),
        ("東京 M6.5以上 津波警報", TOKYO | {"min_magnitude": 6.5, "min_tsunami": "warning"}),
        (
            "Tokyo intensity 5 upper or more, tsunami warning",
            TOKYO | {"min_intensity": "5+", "min_tsunami": "warning"},
        ),
        (
            "Tokyo intensity=5- lgint=2 volcano=506",
            TOKYO | SAKURAJIMA | {"min_intensity": "5-", "min_lgint": 2},
        ),
        ("intensity = 5 lower Tokyo", TOKYO | {"min_intensity": "5-"}),
        ("areas:Tokyo min_intensity:off", TOKYO | {"min_intensity": "off"}),
        ("震度＝４ 地域＝東京 訓練", TOKYO | {"min_intensity": "4", "drills": True}),
        ("東京 topics=tsunami,distant", TOKYO | {"topics": ["tsunami", "distant"]}),
        ("東京 津波", TOKYO),
        ("全国 @here", {"areas": "all", "mention": ["@here"]}),
        (
            "東京 <!here|@here> <@U01AB|a b> <!subteam^S01|@sre>",
            TOKYO | {"mention": ["@here", "user:U01AB", "role:S01"]},
        ),
        (
            "mention=<@U01|a b>, <!channel> mention_from=4",
            {"mention": ["user:U01", "@channel"], "mention_from": "4"},
        ),
    ],
)
def test_words(text, expected):
    assert rule(text) == expected


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("府中市", ["府中市（東京都）", "府中市（広島県）"]),
        ("石河県", ["石川県"]),
        ("Sakurazima2", ["Sakurajima"]),
        ("390", ["bare number"]),
        ("東京 震度9", ["震度9"]),
        ("震度4 震度5", ["single value"]),
        ("intensty=4", ["intensity"]),
        ("areas=", ["empty"]),
        ("areas=<!channel>", ["not found"]),
        ("areas=@everyone", ["not found"]),
        ("&lt;!channel&gt;", ["not found"]),
        ("東京 @sre", ["needs an id"]),
    ],
)
def test_wrong_words_are_refused_with_the_nearest_right_ones(text, said):
    with pytest.raises(SubscriptionError) as refusal:
        rule(text)
    assert [word for word in said if word not in str(refusal.value)] == []


def test_an_edit_changes_only_its_own_keys():
    old = ISHIKAWA | {"min_intensity": "4", "mention": ["@here"]}
    assert rule("震度5強", old) == old | {"min_intensity": "5+"}
    assert rule("intensity=reset mention=default", old) == ISHIKAWA
    assert rule("areas=reset", old).keys() == {"min_intensity", "mention"}
    assert rule("桜島", {})["topics"] == ["earthquake", "eew", "tsunami", "megaquake", "volcano"]
    assert rule("レベル3", SAKURAJIMA) == SAKURAJIMA | {"min_volcano_level": 3}


def test_any_text_gives_a_rule_that_reads_back_or_a_refusal():
    pieces = [*KEYS, *"=:,、<>@!M5弱-`\n\u200b  ", "震度", "東京", "桜島", "all", "reset", "以上", "津波"]
    chance = random.Random(4)
    read = 0
    for _ in range(400):
        try:
            values = rule("".join(chance.choices(pieces, k=chance.randint(1, 6))))
        except SubscriptionError:
            continue
        read += 1
        assert normalise(values) == values
    assert read


def test_the_manual_s_examples_can_be_read():
    manual = (ROOT / "docs/commands.md").read_text(encoding="utf-8")
    examples = re.findall(r"^\| `/yure (?:subscribe|edit 2) ([^`]+)`", manual, re.MULTILINE)
    assert len(examples) > 5
    assert all(rule(example) for example in examples)
