import json
import random
from datetime import timedelta

import pytest

from bot.alerts.keys import KEYS, SubscriptionError, mention_suits, normalise, read_subscription
from bot.alerts.subscription import DEFAULT_TOPICS, Subscription, Topic
from bot.jma.scales import Grade, Intensity
from bot.places import Kind, every, label

SPELLINGS = [
    (
        "min_intensity",
        Intensity.FIVE_LOWER,
        ["5-", "5弱", "震度５弱", "5 Lower", "5", 5, "５－", "5ー", "震度5弱以上"],
    ),
    ("min_intensity", Intensity.SIX_UPPER, ["6+", "６強", "6 upper", "震度六強", Intensity.SIX_UPPER]),
    ("min_intensity", Intensity.FOUR, [4, "震度4", ["4"], " 4 "]),
    ("min_intensity", None, ["off", "OFF", False, "なし"]),
    ("min_lgint", 2, [2, "階級2", "長周期地震動階級２", "class 2"]),
    ("min_magnitude", 6.5, [6.5, "M6.5", "Ｍ６．５", "マグニチュード6.5以上"]),
    ("min_tsunami", Grade.ADVISORY, ["advisory", "注意報", "津波注意報", Grade.ADVISORY]),
    ("min_tsunami", Grade.WARNING, ["Warning", "警報", "tsunami warning"]),
    ("min_tsunami", Grade.MAJOR, ["major", "大津波警報", "Major Tsunami Warning"]),
    ("min_volcano_level", 3, [3, "レベル3", "Level 3", "入山規制"]),
    ("mention_from", None, ["off"]),
    (
        "mention_cooldown",
        timedelta(minutes=30),
        ["30m", "３０分", "30 minutes", "0.5h", timedelta(minutes=30)],
    ),
    ("mention_cooldown", timedelta(minutes=90), ["1h30m", "1時間半", "90min", "1 hour 30 minutes"]),
    ("mention_cooldown", None, ["off", False]),
    ("checkin_from", Intensity.FIVE_LOWER, ["5-", "震度5弱以上"]),
    ("drills", True, [True, "true", "yes", "あり"]),
    ("drills", False, [False, "off", "なし"]),
    ("areas", (), ["all", "全国", ["すべて"], ["全国", "石川県"]]),
    ("volcanoes", "all", ["all", "すべて"]),
    (
        "topics",
        {Topic.EARTHQUAKE, Topic.TSUNAMI},
        ["地震、津波", ["Earthquake", "tsunami"], "earthquake tsunami"],
    ),
    ("topics", DEFAULT_TOPICS | {Topic.EEW_FORECAST}, ["default, eew-forecast"]),
    ("topics", set(Topic), ["all"]),
    ("mention", (), ["off", False, [], None]),
    ("mention", ("@here",), ["@here", "here", "＠ｈｅｒｅ", "<!here>", "<!here|here>", ["@here", "HERE"]]),
    ("mention", ("role:123",), ["<@&123>", "role:123", "role: 123"]),
    ("mention", ("role:123456789012345678",), [123456789012345678, "123456789012345678"]),
    ("mention", ("user:123",), ["<@123>", "<@!123>", "user:123"]),
    ("mention", ("user:U1",), ["<@U1|some one, esq>", "user:U1", "U1"]),
    (
        "mention",
        ("role:S1", "@channel"),
        ["<!subteam^S1|@x> @channel", ["S1", "channel"], "role:S1、@channel"],
    ),
]


def refusal(**values):
    with pytest.raises(SubscriptionError) as caught:
        read_subscription(values)
    return caught.value


def codes(key, value):
    return [place.key for place in getattr(read_subscription({key: value}), key)]


def test_no_keys_is_the_default():
    assert read_subscription({}) == Subscription()


@pytest.mark.parametrize(("key", "meant", "spellings"), SPELLINGS)
def test_spellings(key, meant, spellings):
    for spelling in spellings:
        assert getattr(read_subscription({key: spelling}), key) == meant, spelling


@pytest.mark.parametrize(
    "areas", ["青森、岩手", "Aomori, Iwate", "青森　岩手", ["青森県", "pref:03", "あおもり"], ["青森，岩手"]]
)
def test_lists_of_areas(areas):
    assert codes("areas", areas) == ["pref:02", "pref:03"]


def test_a_comma_never_narrows_a_prefecture_to_its_city():
    assert codes("areas", "石川県、輪島市") == ["pref:17", "city:1720400"]
    assert codes("areas", "広島県 府中市") == ["city:3420800"]


def test_volcanoes_by_code_or_name():
    assert codes("volcanoes", 506) == codes("volcanoes", "桜島") == ["volcano:506"]


@pytest.mark.parametrize("kind", Kind)
def test_every_place_that_may_be_suggested_can_be_typed_back(kind):
    key = "volcanoes" if kind is Kind.VOLCANO else "areas"
    for place in every(kind):
        for text in (label(place, "ja"), label(place, "en"), place.key):
            assert codes(key, text) == [place.key], text


def test_an_ambiguous_place_offers_each():
    error = refusal(areas="府中市")
    assert (error.key, error.value, error.problem) == ("areas", "府中市", "ambiguous")
    assert [codes("areas", text) for text in error.suggestions] == [["city:1320600"], ["city:3420800"]]
    assert "東京都" in error.describe("ja")
    assert "複数" in error.describe("ja")
    assert str(error) == error.describe("en")


@pytest.mark.parametrize(
    ("values", "topics"),
    [
        ({"volcanoes": "桜島"}, {Topic.VOLCANO}),
        ({"volcanoes": "all", "min_intensity": "off"}, {Topic.VOLCANO}),
        ({"volcanoes": "桜島", "min_tsunami": "警報"}, {Topic.VOLCANO, Topic.TSUNAMI}),
        ({"volcanoes": "桜島", "areas": "all"}, DEFAULT_TOPICS),
        ({"volcanoes": "桜島", "min_intensity": 3}, DEFAULT_TOPICS),
        ({"volcanoes": "桜島", "min_magnitude": 0}, DEFAULT_TOPICS),
        ({"volcanoes": "桜島", "topics": "降灰"}, {Topic.ASHFALL}),
    ],
)
def test_default_topics(values, topics):
    assert read_subscription(values).topics == topics


@pytest.mark.parametrize(
    ("key", "value", "problem", "suggestion"),
    [
        ("min_intensty", 4, "unknown_key", "min_intensity"),
        ("min_intensity", "4弱", "invalid", "4"),
        ("min_intensity", 5.5, "invalid", "5+"),
        ("min_intensity", 0, "invalid", "off"),
        ("min_intensity", None, "empty", "3"),
        ("min_intensity", [3, 4], "not_one", None),
        ("min_lgint", True, "invalid", "1"),
        ("min_magnitude", float("nan"), "invalid", "6.5"),
        ("min_magnitude", 65, "invalid", "6.5"),
        ("min_tsunami", "warn", "invalid", "warning"),
        ("mention_cooldown", 30, "invalid", "30m"),
        ("mention_cooldown", "8d", "invalid", "7d"),
        ("mention_cooldown", "3 months", "invalid", "off"),
        ("topics", "tsunamy", "invalid", "tsunami"),
        ("topics", [], "empty", "default"),
        ("areas", [], "empty", "all"),
        ("areas", " 、", "empty", "all"),
        ("areas", 17, "bare_number", "石川県"),
        ("areas", "石河県", "unknown_place", None),
        ("areas", {"a": "b"}, "invalid", None),
        ("mention", "@ops", "mention_name", None),
        ("mention", "SRE", "mention_name", None),
        ("mention", "@her", "invalid", "@here"),
        ("mention", 5, "invalid", "role:ID"),
    ],
)
def test_refusals(key, value, problem, suggestion):
    error = refusal(**{key: value})
    assert (error.key, error.problem) == (key, problem)
    assert suggestion is None or suggestion in error.suggestions
    assert error.describe("ja") != error.describe("en")


@pytest.mark.parametrize(
    "text",
    ["user:U1><!channel", "role:1@everyone", "<@U1|<!channel>>", "user:", "role:U1", "user:١٢٣", "<#C1>"],
)
def test_nothing_rides_along_with_an_id(text):
    assert refusal(mention=text).key == "mention"


def test_mentions_by_platform():
    mentions = ["@here", "@channel", "user:U1", "role:1"]
    assert [m for m in mentions if mention_suits(m, "slack")] == ["@here", "@channel", "user:U1"]
    assert [m for m in mentions if mention_suits(m, "discord")] == ["@here", "role:1"]
    assert all(mention_suits(m, "console") for m in mentions)


@pytest.mark.parametrize("key", KEYS)
def test_nonsense_gets_one_short_line(key):
    message = str(refusal(**{key: "ぬ\x1b{0}" * 1000}))
    assert len(message) < 400
    assert message.isprintable()


def test_normal_form():
    values = {"areas": "石川", "min_intensity": "震度５強", "min_lgint": False, "min_tsunami": "警報"}
    assert normalise(values) == {
        "areas": ["pref:17"],
        "min_intensity": "5+",
        "min_lgint": "off",
        "min_tsunami": "warning",
    }


def test_the_normal_form_survives_json_and_means_the_same():
    chance = random.Random(1)
    pairs = [(key, spelling) for key, _, spellings in SPELLINGS for spelling in spellings]
    pairs += [("areas", "輪島市、coast:360"), ("volcanoes", "桜島")] * 10
    for _ in range(500):
        values = dict(chance.sample(pairs, chance.randrange(6)))
        stored = json.loads(json.dumps(normalise(values)))
        assert stored.keys() == values.keys()
        assert read_subscription(stored) == read_subscription(values)
        assert normalise(stored) == stored
