"""Whole events through `replay`, ours and JMA's. Every expected value is in the telegram."""

import random
from datetime import timedelta

import pytest
from lxml import etree

from bot.jma import read_telegram
from tests import fixtures
from tests.replaying import replay


def test_the_threshold_is_for_the_subscribed_areas_not_the_national_maximum(story):
    assert replay(story("great earthquake"), {"areas": "東京都", "min_intensity": 4}) == []


def test_the_long_period_class_is_enough(story):
    card = replay(story("great earthquake"), {"areas": "東京都", "min_intensity": 4, "min_lgint": 2})[0]
    assert card.action == "card"
    assert "震度3" in card.headline
    assert "階級2" in card.headline


def test_kanazawa_reads_its_own_intensity_first_from_start_to_end(story):
    actions = replay(story("great earthquake"), {"areas": "金沢市"})
    assert actions.kinds.count("card") == 1
    assert all("金沢市 震度5強" in a.headline for a in actions if a.action in ("card", "edit"))


@pytest.mark.parametrize(("language", "words"), [("ja", "震度7"), ("en", "ntensity 7")])
@pytest.mark.parametrize("subscription", [{"areas": "region:390"}, {}])
def test_a_long_period_report_that_first_brings_intensity_seven_says_so(story, subscription, language, words):
    posts = replay(story("great earthquake 0 2"), subscription, language=language).posts
    assert posts.kinds == ["card", "announce"]
    assert words in posts[1].headline.partition("｜" if subscription else "\n")[0]


def test_an_inland_channel_has_only_the_tsunami_line_of_its_card_kept_true(story):
    raws = story("great earthquake")
    tsunami = {index for index, raw in enumerate(raws) if read_telegram(raw).tsunami}
    actions = replay(raws, {"areas": "長野県"})
    assert {action.action for action in actions if action.at in tsunami} == {"edit"}


def test_kochi_hears_of_an_advisory_at_the_third_telegram_and_then_of_the_lifting(story):
    raws = story("spreading advisory")
    posts = replay(raws, {"areas": "高知県"}).posts
    assert [(post.at, post.action) for post in posts] == [
        (2, "card"),
        (3, "reply"),
        (5, "announce"),
    ]
    assert "<Title>津波予報</Title>" in raws[5].decode()
    assert "解除" in posts[-1].headline
    assert replay(raws, {"areas": "長野県"}) == []


def test_the_false_seven_is_withdrawn_and_a_later_report_revives_the_event(story):
    last = read_telegram(story("false alarm")[-1])
    at = last.issued_at + timedelta(minutes=6)
    later = fixtures.detail({"志賀町": "3"}, event_id=last.event_ids[0], at=at)
    actions = replay([*story("false alarm"), later], {"min_intensity": "6+"})
    assert actions.kinds == ["card", "announce", "edit", "reply", "edit"]
    card, cancellation, withdrawn, _, revived = actions
    assert "震度7" in card.headline
    for action in (cancellation, withdrawn):
        assert all(word in action.headline for word in ("取消", "震度速報", "震度7"))
    assert "震度3" in revived.headline
    assert "取消" not in revived.headline


def test_a_channel_that_was_told_nothing_gets_no_cancellation(story):
    assert replay(story("false alarm"), {"areas": "沖縄県"}) == []


def test_a_second_earthquake_joins_the_thread_of_the_tsunami(story):
    raws = story("two earthquakes")
    actions = replay(raws)
    assert actions.posts.kinds == ["card", "reply", "reply", "announce"]
    assert {action.event_id for action in actions} == set(read_telegram(raws[0]).event_ids)


def test_a_flash_report_after_the_detailed_one_keeps_the_hypocentre(story):
    actions = replay(story("late flash"))
    assert actions[-1].at == 3
    assert "大隅半島東方沖 M5.3" in actions.card


@pytest.mark.parametrize(
    ("name", "subscription"),
    [
        ("late flash", {}),
        ("strong earthquake", {"areas": "北海道"}),
        ("great earthquake", {"areas": "金沢市"}),
        ("spreading advisory", {"areas": "高知県", "min_tsunami": "forecast"}),
    ],
)
def test_any_order_of_arrival_with_repeats_ends_in_the_same_card(story, name, subscription):
    raws, dice = story(name), random.Random(name)
    expected = replay(raws, subscription).card
    for _ in range(5):
        shuffled = [*raws, *dice.choices(raws, k=3)]
        dice.shuffle(shuffled)
        actions = replay(shuffled, subscription)
        assert (actions.kinds.count("card"), actions.card) == (1, expected), list(map(raws.index, shuffled))


def test_a_municipality_that_has_not_reported_counts_as_five_lower(story):
    (raw,) = story("unreported")
    silent = etree.fromstring(raw).xpath(
        "//*[local-name()='City'][*[local-name()='Condition'] and not(*[local-name()='MaxInt'])]"
        "/*[local-name()='Code']/text()"
    )
    area = f"city:{silent[0]}"
    (card,) = replay([raw], {"areas": area, "min_intensity": "5-"})
    assert "未入電" in card.text
    assert replay([raw], {"areas": area, "min_intensity": "5+"}) == []


def test_over_m8_and_huge_are_shown_as_such(story):
    (card,) = replay(story("over M8"), {"areas": "宮城県"})
    assert "M8を超える" in card.headline
    assert any("宮城県" in line and "巨大" in line for line in card.text.splitlines()[1:])


def test_over_m8_meets_any_magnitude(story):
    assert replay(story("over M8"), {"areas": "長野県", "min_magnitude": 9.5}).kinds == ["card"]


@pytest.mark.parametrize(
    ("language", "eruption", "earthquake"), [("ja", "噴火", "地震"), ("en", "eruption", "quake")]
)
def test_an_eruption_abroad_is_not_called_an_earthquake(story, language, eruption, earthquake):
    actions = replay(story("eruption abroad"), {"topics": "distant"}, language=language)
    assert actions.posts.kinds == ["card", "reply", "reply", "reply", "reply"]
    for action in actions:
        assert eruption in action.headline.lower()
        assert earthquake not in action.headline.lower()


@pytest.mark.parametrize("subscription", [{"volcanoes": 112}, {"volcanoes": "有珠山"}, {"areas": "壮瞥町"}])
def test_each_change_of_level_at_usu_interrupts(story, subscription):
    posts = replay(story("rising volcano"), subscription | {"mention": "@here"}).posts
    loud = [post for post in posts if post.action != "reply" and post.at < 5]  # then 伊達市 is added
    assert [post.at for post in loud] == [0, 1, 3, 4]
    assert all(f"レベル{level}" in post.headline for level, post in zip("2345", loud, strict=True))
    assert [post.mention for post in loud] == [False, False, True, True]
    # The first card is 34 hours old by level 5.
    assert [post.action for post in loud] == ["card", "announce", "announce", "card"]


@pytest.mark.parametrize(
    "subscription", [{"volcanoes": 350}, {"volcanoes": "草津白根山"}, {"areas": "草津町"}]
)
def test_a_lifting_reaches_a_subscriber_whose_threshold_it_falls_from(story, subscription):
    (card,) = replay(story("volcano lifted"), subscription).posts
    assert "解除" in card.headline
    assert "レベル1" in card.headline


@pytest.mark.parametrize("order", [(0, 1, 2), (1, 0, 2)])
def test_a_nankai_notice_and_its_twin_make_one_card(story, order):
    raws = story("nankai")
    posts = replay([raws[index] for index in order], {"areas": "沖縄県", "mention": "@here"}).posts
    assert [(post.action, post.mention) for post in posts] == [("card", False), ("card", True)]
    assert "調査中" in posts[0].headline
    assert "巨大地震注意" in posts[1].headline


@pytest.mark.parametrize(("language", "mark"), [("ja", "訓練"), ("en", "DRILL")])
def test_a_drill_reaches_only_those_who_asked_says_so_first_and_pings_nobody(story, language, mark):
    raws = story("drill")
    assert replay(raws, {"mention": "@here"}) == []
    actions = replay(raws, {"drills": True, "mention": "@here"}, language=language)
    assert {action.at for action in actions} == set(range(len(raws)))
    assert all(action.text.startswith(mark) and not action.mention for action in actions)


@pytest.mark.parametrize(
    ("subscription", "expected"),
    [
        ({"topics": ["eew", "eew_forecast"]}, [(0, "card"), (3, "announce"), (32, "announce")]),
        ({"areas": "高知県"}, [(3, "card"), (32, "announce")]),
        ({"areas": "北海道"}, []),
    ],
)
def test_thirty_three_serials_interrupt_only_to_warn_and_to_cancel(story, subscription, expected):
    posts = replay(story("forecasts"), subscription).posts
    assert [(post.at, post.action) for post in posts] == expected
    assert all("取消" in post.headline for post in posts[-1:])
