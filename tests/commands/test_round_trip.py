"""Random subscriptions, written in varied wording and restated, read back the same."""

import random
from datetime import timedelta
from functools import cache

import pytest

from bot.alerts.dead_ends import can_fire
from bot.alerts.keys import SubscriptionError, normalise, read_subscription
from bot.alerts.subscription import DEFAULT_TOPICS, Topic
from bot.commands.sentence import restate
from bot.commands.words import read_words
from bot.jma import Intensity
from bot.places import Kind, coverage, every, label, prefecture_of
from bot.places.groups import area_label, every_group, members
from bot.places.subtraction import lies_in, overlaps

STEPS = [step for step in Intensity if step > Intensity.ZERO]
GRADES = {"advisory": "津波注意報", "warning": "津波警報", "major": "大津波警報"}
WIDE = str.maketrans({chr(code): chr(code + 0xFEE0) for code in range(0x21, 0x7F)} | {" ": "　"})
WORDINGS = {
    "ja": {
        "join": ["・", "、", "と", "/", "および"],
        "except": ["{} -{}", "{}（{}を除く）", "{}、ただし{}は除く", "{1}以外の{0}", "{}、{}以外"],
        "min_intensity": ["震度{}", "最大震度{}以上", "震度{}以上の地震", "震度{}〜", "震度≧{}", "震度={}"],
        "min_lgint": ["長周期{}", "長周期地震動階級{}以上", "階級{}〜"],
        "min_magnitude": ["M{}", "マグニチュード{}以上", "M{}+"],
        "min_tsunami": ["{}", "{}以上", "津波={}"],
        "min_volcano_level": ["レベル{}", "噴火警戒レベル{}以上"],
        "mention_cooldown": ["クールダウン{}分", "メンション間隔 {}分"],
        "checkin_from": ["震度{}以上で安否確認", "安否確認={}"],
        "part": [" ", "、", "。"],
    },
    "en": {
        "join": [" / ", " and ", " & "],
        "except": ["{} -{}", "{} except {}", "{} (excluding {})", "{}, but not {}"],
        "min_intensity": ["intensity {}", "shindo {} or more", "at least intensity {}", "intensity&gt;={}"],
        "min_lgint": ["lgint={}", "long-period class {}+", "class {} and above"],
        "min_magnitude": ["M{}+", "magnitude {} or higher", "M&gt;={}"],
        "min_tsunami": ["tsunami={}", "min_tsunami: {}"],
        "min_volcano_level": ["level {}", "alert level {} or above"],
        "mention_cooldown": ["cooldown {}m", "cooldown={} minutes"],
        "checkin_from": ["check-in from {}", "checkin={}"],
        "part": [" ", ", ", "; "],
    },
}


@cache
def cities_of(prefecture):
    return [city for city in every(Kind.CITY) if prefecture_of(city) == prefecture]


def cities_inside(area):
    first = members(area)[0]
    inside = [city for city in cities_of(prefecture_of(first)) if lies_in(city, [first])]
    return [city for city in inside if not lies_in(area, [city]) and coverage(city).cities]


def some_areas(chance):
    """Areas that lie apart, and perhaps a municipality to leave out of one."""
    kinds = [every(Kind.PREFECTURE), every_group(), every(Kind.REGION), every(Kind.CITY), every(Kind.COAST)]
    areas = []
    for area in (chance.choice(chance.choice(kinds)) for _ in range(chance.randint(1, 3))):
        areas += [] if overlaps(area, areas) else [area]
    inside = cities_inside(areas[0])
    return areas, chance.choice(inside) if inside and chance.random() < 0.5 else None


def some_settings(chance):
    values = {
        "min_intensity": chance.choice(STEPS),
        "min_lgint": chance.randint(1, 4),
        "min_magnitude": chance.choice([5, 6.5, 7.3]),
        "min_tsunami": chance.choice(list(GRADES)),
        "min_volcano_level": chance.randint(1, 5),
        "mention_cooldown": timedelta(minutes=chance.choice([5, 30, 90])),
        "checkin_from": chance.choice(STEPS),
    }
    return dict(chance.sample(sorted(values.items()), chance.randint(0, 4)))


def said(key, value, language):
    if isinstance(value, Intensity):
        return value.japanese if language == "ja" else value.english
    if isinstance(value, timedelta):
        return value.seconds // 60
    return GRADES[value] if (key, language) == ("min_tsunami", "ja") else value


@pytest.mark.parametrize("language", WORDINGS)
def test_a_subscription_in_any_wording_reads_back_the_same(language):
    chance, words = random.Random(14), WORDINGS[language]
    for _ in range(300):
        (areas, left_out), settings = some_areas(chance), some_settings(chance)
        where = chance.choice(words["join"]).join(area_label(area, language) for area in areas)
        if left_out:
            where = chance.choice(words["except"]).format(where, label(left_out, language))
        parts = [where, *(chance.choice(words[k]).format(said(k, v, language)) for k, v in settings.items())]
        chance.shuffle(parts)
        text = chance.choice(words["part"]).join(parts)
        text = text.translate(WIDE) if language == "ja" and chance.random() < 0.3 else text
        keys = [area.key for area in areas] + ([f"-{left_out.key}"] if left_out else [])
        try:
            assert read_words(text).applied_to(None) == normalise({"areas": keys} | settings), text
        except SubscriptionError as error:
            pytest.fail(f"{text}: {error}")


def some_subscription(chance, usual):
    """If `usual`, it has nothing without effect, which a restatement leaves unsaid."""
    (areas, left_out), values = some_areas(chance), some_settings(chance)
    if usual:
        areas = [*areas, every(Kind.PREFECTURE)[0]] if left_out is None else areas
    values["areas"] = [area.key for area in areas] + ([f"-{left_out.key}"] if left_out else [])
    extras = {
        "areas": chance.choice(["all", ["all", "-pref:47", "-city:1342100"]]),
        "volcanoes": chance.choice(["all", ["all", "-506"], *([v.key] for v in every(Kind.VOLCANO)[::9])]),
        "topics": DEFAULT_TOPICS | set(chance.sample(list(Topic), 2)),
        "drills": True,
        "mention": chance.sample(["@here", "user:U012", "role:S034"], 2),
    }
    if not usual:
        extras |= {"topics": chance.sample(list(Topic), 3), "mention_from": chance.choice([*STEPS, "off"])}
        extras |= dict.fromkeys(["min_intensity", "min_lgint", "min_tsunami", "min_volcano_level"], "off")
    rule = read_subscription(values | dict(chance.sample(sorted(extras.items()), chance.randint(0, 4))))
    if usual and not any(coverage(area).coasts for area in rule.areas):
        return read_subscription({key: value for key, value in values.items() if key != "min_tsunami"})
    return rule


@pytest.mark.parametrize("language", WORDINGS)
@pytest.mark.parametrize("usual", [True, False])
def test_every_restatement_reads_back_the_same(language, usual):
    chance = random.Random(41)
    for rule in filter(can_fire, (some_subscription(chance, usual) for _ in range(250))):
        sentence = restate(rule, language)
        back = read_subscription(read_words(sentence).applied_to(None))
        assert restate(back, language) == sentence
        assert set(back.areas) == set(rule.areas), sentence
        assert not usual or back == rule, sentence


@pytest.mark.parametrize("language", WORDINGS)
def test_a_volcano_that_shares_a_town_s_name_is_restated_as_a_volcano(language):
    for volcano in every(Kind.VOLCANO):
        rule = read_subscription({"volcanoes": volcano.key})
        assert read_subscription(read_words(restate(rule, language)).applied_to(None)) == rule
