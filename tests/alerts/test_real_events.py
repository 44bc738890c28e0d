"""JMA's own sequences through `replay`. Every expected value is in the telegram."""

import random
from datetime import UTC, datetime

import pytest
from lxml import etree

from tests import fixtures
from tests.replaying import replay
from tests.shared import event, telegrams

NOTO, TORISHIMA, FALSE_SEVEN = "20240101161010", "20231009052500", "20240101230402"


def test_the_threshold_is_for_the_subscribed_areas_not_the_national_maximum():
    assert replay(event(NOTO), {"areas": "東京都", "min_intensity": 4}) == []


def test_the_long_period_class_is_enough():
    card = replay(event(NOTO), {"areas": "東京都", "min_intensity": 4, "min_lgint": 2})[0]
    assert card.action == "card"
    assert "震度3" in card.headline
    assert "階級2" in card.headline


def test_kanazawa_reads_its_own_intensity_first_from_start_to_end():
    actions = replay(event(NOTO), {"areas": "金沢市"})
    assert actions.kinds.count("card") == 1
    assert all("金沢市 震度5強" in a.headline for a in actions if a.action in ("card", "edit"))


@pytest.mark.parametrize(("language", "words"), [("ja", "震度7"), ("en", "ntensity 7")])
@pytest.mark.parametrize("subscription", [{"areas": "region:390"}, {}])
def test_a_long_period_report_that_first_brings_intensity_seven_says_so(subscription, language, words):
    posts = replay(telegrams("20240101071341*", "20240101072336*"), subscription, language=language).posts
    assert posts.kinds == ["card", "announce"]
    assert words in posts[1].headline.partition("｜" if subscription else "\n")[0]


def test_an_inland_channel_has_only_the_tsunami_line_of_its_card_kept_true():
    files = event(NOTO)
    tsunami = {index for index, file in enumerate(files) if "VTSE" in file.name}
    actions = replay(files, {"areas": "長野県"})
    assert {action.action for action in actions if action.at in tsunami} == {"edit"}


def test_kochi_hears_of_torishima_at_the_third_telegram_and_then_of_the_lifting():
    files = event(TORISHIMA)
    posts = replay(files, {"areas": "高知県"}).posts
    assert [(post.at, post.action) for post in posts] == [
        (2, "card"),
        (3, "reply"),
        (5, "announce"),
    ]
    assert "<Title>津波予報</Title>" in files[5].read_text(encoding="utf-8")
    assert "解除" in posts[-1].headline
    assert replay(files, {"areas": "長野県"}) == []


def test_the_false_seven_is_withdrawn_and_a_later_report_revives_the_event():
    later = fixtures.detail(
        {"志賀町": "3"}, event_id=FALSE_SEVEN, at=datetime(2024, 1, 1, 14, 20, tzinfo=UTC)
    )
    actions = replay([*event(FALSE_SEVEN), later], {"min_intensity": "6+"})
    assert actions.kinds == ["card", "announce", "edit", "reply", "edit"]
    card, cancellation, withdrawn, _, revived = actions
    assert "震度7" in card.headline
    for action in (cancellation, withdrawn):
        assert all(word in action.headline for word in ("取消", "震度速報", "震度7"))
    assert "震度3" in revived.headline
    assert "取消" not in revived.headline


def test_a_channel_that_was_told_nothing_gets_no_cancellation():
    assert replay(event(FALSE_SEVEN), {"areas": "沖縄県"}) == []


def test_a_second_earthquake_joins_the_thread_of_the_tsunami():
    actions = replay(telegrams("38-39_02_*"))
    assert actions.posts.kinds == ["card", "reply", "reply", "announce"]
    assert {action.event_id for action in actions} == {"20151114055157"}


def test_a_flash_report_after_the_detailed_one_keeps_the_hypocentre():
    actions = replay(telegrams("32-35_04_0[2-5]*"))
    assert actions[-1].at == 3
    assert "大隅半島東方沖 M5.3" in actions.card


@pytest.mark.parametrize(
    ("event_id", "subscription"),
    [
        ("20100125161517", {}),
        ("20260427052408", {"areas": "北海道"}),
        (NOTO, {"areas": "金沢市"}),
        (TORISHIMA, {"areas": "高知県", "min_tsunami": "forecast"}),
    ],
)
def test_any_order_of_arrival_with_repeats_ends_in_the_same_card(event_id, subscription):
    files, dice = event(event_id), random.Random(event_id)
    expected = replay(files, subscription).card
    for _ in range(5):
        shuffled = [*files, *dice.choices(files, k=3)]
        dice.shuffle(shuffled)
        actions = replay(shuffled, subscription)
        assert (actions.kinds.count("card"), actions.card) == (1, expected), [file.name for file in shuffled]


def test_a_municipality_that_has_not_reported_counts_as_five_lower():
    (file,) = telegrams("32-35_06_03_*")
    silent = etree.parse(file).xpath(
        "//*[local-name()='City'][*[local-name()='Condition'] and not(*[local-name()='MaxInt'])]"
        "/*[local-name()='Code']/text()"
    )
    area = f"city:{silent[0]}"
    (card,) = replay([file], {"areas": area, "min_intensity": "5-"})
    assert "未入電" in card.text
    assert replay([file], {"areas": area, "min_intensity": "5+"}) == []


def test_over_m8_and_huge_are_shown_as_such():
    (card,) = replay(telegrams("32-39_11_02_*"), {"areas": "宮城県"})
    assert "M8を超える" in card.headline
    assert any("宮城県" in line and "巨大" in line for line in card.text.splitlines()[1:])


def test_over_m8_meets_any_magnitude():
    assert replay(telegrams("32-39_11_02_*"), {"areas": "長野県", "min_magnitude": 9.5}).kinds == ["card"]


@pytest.mark.parametrize(
    ("language", "eruption", "earthquake"), [("ja", "噴火", "地震"), ("en", "eruption", "quake")]
)
def test_an_eruption_abroad_is_not_called_an_earthquake(language, eruption, earthquake):
    actions = replay(event("20230410221000"), {"topics": "distant"}, language=language)
    assert actions.posts.kinds == ["card", "reply", "reply", "reply", "reply"]
    for action in actions:
        assert eruption in action.headline.lower()
        assert earthquake not in action.headline.lower()


@pytest.mark.parametrize("subscription", [{"volcanoes": 112}, {"volcanoes": "有珠山"}, {"areas": "壮瞥町"}])
def test_each_change_of_level_at_usu_interrupts(subscription):
    posts = replay(telegrams("43-46_01_*"), subscription | {"mention": "@here"}).posts
    loud = [post for post in posts if post.action != "reply" and post.at < 5]  # then 伊達市 is added
    assert [post.at for post in loud] == [0, 1, 3, 4]
    assert all(f"レベル{level}" in post.headline for level, post in zip("2345", loud, strict=True))
    assert [post.mention for post in loud] == [False, False, True, True]
    # The first card is 34 hours old by level 5.
    assert [post.action for post in loud] == ["card", "announce", "announce", "card"]


@pytest.mark.parametrize(
    "subscription", [{"volcanoes": 350}, {"volcanoes": "草津白根山"}, {"areas": "草津町"}]
)
def test_a_lifting_reaches_a_subscriber_whose_threshold_it_falls_from(subscription):
    (card,) = replay(telegrams("45_03_01_*"), subscription).posts
    assert "解除" in card.headline
    assert "レベル1" in card.headline


@pytest.mark.parametrize("order", [(0, 1, 2), (1, 0, 2)])
def test_a_nankai_notice_and_its_twin_make_one_card(order):
    files = telegrams("20240808080034*", "20240808080035*", "20240808101516*")
    posts = replay([files[index] for index in order], {"areas": "沖縄県", "mention": "@here"}).posts
    assert [(post.action, post.mention) for post in posts] == [("card", False), ("card", True)]
    assert "調査中" in posts[0].headline
    assert "巨大地震注意" in posts[1].headline


@pytest.mark.parametrize(("language", "mark"), [("ja", "訓練"), ("en", "DRILL")])
def test_a_drill_reaches_only_those_who_asked_says_so_first_and_pings_nobody(language, mark):
    files = event("20160901071000")
    assert replay(files, {"mention": "@here"}) == []
    actions = replay(files, {"drills": True, "mention": "@here"}, language=language)
    assert {action.at for action in actions} == set(range(len(files)))
    assert all(action.text.startswith(mark) and not action.mention for action in actions)


@pytest.mark.parametrize(
    ("subscription", "expected"),
    [
        ({"topics": ["eew", "eew_forecast"]}, [(0, "card"), (3, "announce"), (32, "announce")]),
        ({"areas": "高知県"}, [(3, "card"), (32, "announce")]),
        ({"areas": "北海道"}, []),
    ],
)
def test_thirty_three_serials_interrupt_only_to_warn_and_to_cancel(subscription, expected):
    posts = replay(telegrams("77_01_*"), subscription).posts
    assert [(post.at, post.action) for post in posts] == expected
    assert all("取消" in post.headline for post in posts[-1:])
