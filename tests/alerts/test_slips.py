"""Subscriptions that cannot do what their authors meant."""

import pytest

from bot.alerts.dead_ends import can_fire, dead_ends
from bot.alerts.keys import SubscriptionError, place_faults, read_subscription

NO_SHAKING = {"min_intensity": "off", "min_lgint": "off"}


@pytest.mark.parametrize(
    ("values", "fires", "said"),
    [
        ({"areas": "長野県", "topics": "tsunami"}, False, "no coast"),
        ({"areas": "東京都 -23区 -島しょ部", "topics": "tsunami"}, False, "no coast"),
        ({"topics": "tsunami", "min_tsunami": "off"}, False, "min_tsunami is off"),
        ({"areas": "東京湾内湾", "topics": "earthquake, eew"}, False, "only tsunami coasts"),
        ({"topics": "earthquake", **NO_SHAKING}, False, "all off"),
        ({"areas": "長野県", "topics": "earthquake, tsunami"}, True, "no coast"),
        ({"areas": "長野県", "min_tsunami": "warning"}, True, "no coast"),
        ({"areas": "東京湾内湾", "min_intensity": 4}, True, "only tsunami coasts"),
        ({"volcanoes": "桜島", "topics": "earthquake"}, True, "volcanoes does nothing"),
        ({"min_intensity": 4, "topics": "tsunami"}, True, "min_intensity does nothing"),
        ({"mention_cooldown": "30m"}, True, "no mention"),
    ],
)
def test_dead_ends(values, fires, said):
    rule = read_subscription(values)
    assert can_fire(rule) == fires
    assert said in " ".join(dead_ends(rule))
    assert ("can never fire" in dead_ends(rule)[0]) != fires
    assert len(dead_ends(rule, "ja")) == len(dead_ends(rule))


@pytest.mark.parametrize(
    "values",
    [
        {},
        {"areas": "長野県"},
        {"areas": "東京湾内湾"},
        {"areas": "長野県、新潟県", "topics": "tsunami"},
        {"volcanoes": "桜島", "min_volcano_level": "off"},
        {"min_magnitude": 7, "topics": "earthquake", **NO_SHAKING},
    ],
)
def test_sound_subscriptions_get_no_warning(values):
    assert dead_ends(read_subscription(values)) == []


def refusal(values):
    with pytest.raises(SubscriptionError) as caught:
        read_subscription(values)
    return caught.value


@pytest.mark.parametrize(
    ("key", "meant"),
    [
        ("min_shindo", "min_intensity"),
        ("shindo", "min_intensity"),
        ("震度", "min_intensity"),
        ("volcano", "volcanoes"),
        ("city", "areas"),
        ("prefecture", "areas"),
        ("exclude", "areas"),
        ("min_magnitud", "min_magnitude"),
        ("cooldown", "mention_cooldown"),
    ],
)
def test_a_wrong_key_gets_the_one_that_was_meant(key, meant):
    assert refusal({key: "x"}).suggestions[0] == meant


@pytest.mark.parametrize("name", ["桜島", "富士山", "Mount Aso", "-桜島"])
def test_a_volcano_among_the_areas_is_sent_to_volcanoes(name):
    assert refusal({"areas": name}).cause("en").endswith("It belongs under volcanoes.")


def test_a_wrong_place_is_looked_up_once_however_often_it_is_repeated(monkeypatch):
    asked, search = [], place_faults.areas_like
    monkeypatch.setattr(place_faults, "areas_like", lambda *args: asked.append(args) or search(*args))
    for number in range(200):
        assert "石川県" in refusal({"areas": [f"pref:{number % 47 + 1}", "石皮県"]}).suggestions
    assert len(asked) == 1
