"""The design's rules, one by one, on telegrams of our own."""

import re

import pytest

from tests import fixtures
from tests.fixtures import cancel, detail, flash, tsunami, volcano_warning, warning
from tests.replaying import replay

NOTO, KAGA = "石川県能登", "石川県加賀"
HOUR = 3600


def told(telegrams, *subscriptions):
    return [post.action + "@" * post.mention for post in replay(telegrams, *subscriptions).posts]


def test_a_channel_is_told_once_however_many_subscriptions_match():
    assert told([detail()], {"areas": "石川県"}, {"areas": "輪島市"}, {}) == ["card"]


def test_each_threshold_belongs_to_its_own_areas():
    rules = {"areas": "金沢市", "min_intensity": "5-"}, {"areas": "福井市", "min_intensity": 1}
    assert told([detail({"金沢市": "4"})], *rules) == []


def test_a_municipality_takes_its_regions_value_in_a_flash_report_and_says_so():
    (card,) = replay([flash({KAGA: "4"})], {"areas": "金沢市", "min_intensity": 4})
    assert "地域の値" in card.headline


def test_a_designated_city_covers_its_wards():
    assert told([detail({"1410400": "4"})], {"areas": "横浜市", "min_intensity": 4}) == ["card"]


@pytest.mark.parametrize(
    ("values", "expected"),
    [
        (["3", "4"], ["card", "reply"]),
        (["4", "5-"], ["card", "announce@"]),
        (["5-", "5-", "6+"], ["card@", "announce@"]),
        (["6-", "2"], ["card@", "announce"]),
        (["4", "3"], ["card", "reply"]),
        (["2", "3"], ["card"]),
    ],
)
def test_only_a_change_in_strong_shaking_interrupts_and_only_a_rise_pings(values, expected):
    reports = [flash({NOTO: value}, at=90 + 60 * index) for index, value in enumerate(values)]
    assert told(reports, {"areas": NOTO, "mention": "@here"}) == expected


def test_crossing_mention_from_interrupts():
    reports = [flash({NOTO: "3"}), flash({NOTO: "4"}, at=150)]
    assert told(reports, {"mention": "@here", "mention_from": 4}) == ["card", "announce@"]


def test_a_downward_revision_follows_through_below_the_threshold():
    actions = replay([flash({NOTO: "5+"}), detail({"輪島市": "2"})], {"areas": "輪島市", "min_intensity": 5})
    assert actions.kinds == ["card", "announce", "edit"]
    assert "輪島市 震度2" in actions.card


def test_the_newest_control_time_wins_whatever_the_serial_or_the_order():
    newer, older = detail({"輪島市": "4"}, at=600, serial=1), detail({"輪島市": "6+"}, at=300, serial=2)
    assert replay([newer, older]).kinds == ["card"]


def test_a_cancellation_voids_its_own_type_alone():
    actions = replay([flash(), detail({"輪島市": "6-"}), cancel("VXSE51")])
    assert actions.posts.kinds[-1] == "announce"
    assert "最大震度6弱" in actions.card.partition("\n")[0]


def test_a_telegram_that_arrives_after_its_cancellation_starts_nothing():
    assert replay([cancel("VXSE51"), flash()]) == []


def test_a_drill_never_touches_a_real_event_of_the_same_id():
    telegrams = [flash({NOTO: "4"}), flash({NOTO: "7"}, at=120, status="drill"), cancel(status="drill")]
    actions = replay(telegrams, {"drills": True})
    assert actions.kinds == ["card", "card", "announce", "edit"]
    assert [action.text.startswith("訓練") for action in actions] == [False, True, True, True]


def test_different_ids_are_different_cards():
    assert told([flash(), detail(event_id="20310517122001")]) == ["card", "card"]


def test_a_card_shows_what_did_not_match():
    (card,) = replay([detail({"金沢市": "2"}, at=120), tsunami({KAGA: "warning"})], {"areas": "金沢市"})
    assert "震度2" in card.text
    assert "津波警報" in card.headline


@pytest.mark.parametrize(
    ("grades", "expected"),
    [
        (["forecast", "advisory", "advisory", "none"], ["card", "announce"]),
        (["advisory", "warning", "major", "warning"], ["card", "announce@", "announce@", "announce"]),
        (["warning", "forecast", "none"], ["card@", "announce", "reply"]),
    ],
)
def test_each_change_of_tsunami_grade_interrupts(grades, expected):
    steps = zip(["none", *grades], grades, strict=False)
    telegrams = [
        tsunami({KAGA: now}, before={KAGA: was}, at=180 + 60 * i) for i, (was, now) in enumerate(steps)
    ]
    assert told(telegrams, {"areas": "金沢市", "mention": "@here"}) == expected


def test_a_tsunami_that_was_told_is_followed_below_the_threshold():
    telegrams = [
        tsunami({KAGA: grade}, at=180 + 60 * i) for i, grade in enumerate(["warning", "advisory", "none"])
    ]
    assert told(telegrams, {"min_tsunami": "warning"}) == ["card", "announce", "announce"]


def test_a_cancelled_tsunami_warning_is_announced():
    actions = replay([tsunami(), cancel("VTSE41")])
    assert actions.kinds == ["card", "announce", "edit"]
    assert "取消" in actions.card.partition("\n")[0]


def test_a_tsunami_with_two_ids_joins_the_one_that_has_a_card():
    second = "20310517123000"
    both = tsunami(event_id=f"{fixtures.EVENT} {second}", quakes=(fixtures.QUAKE,) * 2, at=900)
    posts = replay([flash(event_id=second), both]).posts
    assert [(post.action, post.event_id) for post in posts] == [("card", second), ("announce", second)]
    assert [(post.action, post.event_id) for post in replay([both])] == [("card", fixtures.EVENT)]


def test_observed_shaking_after_an_early_warning_is_announced_on_the_same_card():
    assert told([warning(), flash({NOTO: "3"})], {"areas": NOTO}) == ["card", "announce"]


def test_weak_shaking_after_an_early_warning_is_a_reply():
    actions = replay([warning(), detail({"輪島市": "2"})], {"areas": "輪島市"})
    assert actions.kinds == ["card", "reply", "edit"]
    assert "震度2" in actions.card


@pytest.mark.parametrize(("span", "expected"), [(("3", "4"), ["card"]), (("3", "over"), [])])
def test_a_forecast_range_counts_by_its_upper_end_and_or_more_by_its_lower(span, expected):
    forecast = warning({}, forecast={KAGA: span}, type_code="VXSE45")
    assert told([forecast], {"areas": "金沢市", "topics": "eew_forecast", "min_intensity": 4}) == expected


def test_a_volcano_is_followed_down_to_level_one_on_a_new_card_after_a_day():
    changes = [(3, 1, 0), (2, 3, HOUR), (1, 2, 30 * HOUR)]
    telegrams = [volcano_warning(level, before, at=at) for level, before, at in changes]
    assert told(telegrams, {"volcanoes": "桜島", "min_volcano_level": 3}) == ["card", "announce", "card"]
    assert told(telegrams, {"volcanoes": "桜島", "min_volcano_level": 4}) == []
    assert told(telegrams, {"volcanoes": "浅間山"}) == told(telegrams, {"areas": "東京都"}) == []


def test_naming_only_a_volcano_leaves_out_earthquakes():
    assert told([detail(), tsunami()], {"volcanoes": "桜島"}) == []


@pytest.mark.parametrize(
    ("type_code", "topic"),
    [
        *((code, "earthquake") for code in ("VXSE51", "VXSE53", "VXSE62")),
        ("VXSE43", "eew"),
        *((code, "tsunami") for code in ("VTSE41", "VTSE51")),
        *((code, "megaquake") for code in ("VYSE50", "VYSE51", "VYSE60")),
        *((code, "volcano") for code in ("VFVO50", "VFVO56", "VFVO70", "VFSVii")),
        *((code, "eruptions") for code in ("VFVO52", "VFVO60")),
        *((code, "ashfall") for code in ("VFVO54", "VFVO55")),
        ("VFVO53", "ashfall_routine"),
        *((code, "commentary") for code in ("VXSE56", "VXSE60", "VYSE52", "VFVO51")),
        *((code, "notices") for code in ("VZSE40", "VZVO40", "VXSE42", "unknown")),
    ],
)
def test_each_type_comes_with_its_topic_and_no_other(type_code, topic):
    raw = fixtures.get(type_code)
    others = {"earthquake", "eew", "tsunami", "megaquake", "volcano", "distant", "eruptions", "ashfall"}
    others |= {"ashfall_routine", "commentary", "notices"}
    assert told([raw], {"topics": topic, "drills": True}) == ["card"]
    assert told([raw], {"topics": sorted(others - {topic}), "drills": True}) == []


@pytest.mark.parametrize(
    ("area", "telegrams", "words"),
    [
        ("沖縄県", [tsunami()], ["津波警報 石川県能登"]),
        ("高山市", [detail({"輪島市": "6-", "高山市": "4"}, at=120), tsunami()], ["津波警報", "石川県能登"]),
        ("福井市", [tsunami()], ["津波警報 石川県能登"]),
        ("金沢市", [tsunami()], ["津波注意報 石川県加賀"]),
        ("金沢市", [detail()], ["金沢市 震度4", "最大震度6弱"]),
        ("沖縄県", [detail()], ["🔴 最大震度6弱"]),
        ("沖縄県", [warning()], ["強い揺れに警戒", "石川県能登"]),
    ],
    ids=["far", "shaken inland", "only a forecast", "own coast", "own shaking", "far shaking", "far warning"],
)
def test_a_channel_that_also_follows_all_japan_reads_first_what_it_was_told_for(area, telegrams, words):
    actions = replay(telegrams, {"areas": area}, {"min_intensity": "6-"})
    for headline in (actions.posts[-1].headline, actions.card.partition("\n")[0]):
        assert all(word in headline for word in words), headline
    assert ("📍 震度4　高山市" in actions.card) == (area == "高山市")


SECOND = "20310517123000"
KANAZAWA = {"areas": "金沢市", "mention": "@here"}


def joined(grade, before, at):
    ids = f"{fixtures.EVENT} {SECOND}"
    return tsunami({KAGA: grade}, before={KAGA: before}, event_id=ids, quakes=(fixtures.QUAKE,) * 2, at=at)


def test_a_tsunami_over_two_cards_announces_each_change_once():
    telegrams = [flash({KAGA: "4"}), tsunami({KAGA: "warning"}, event_id=SECOND)]
    telegrams += [joined("advisory", "warning", 900), joined("advisory", "advisory", 1000)]
    telegrams += [joined("none", "advisory", 1100)]
    assert told(telegrams, KANAZAWA) == ["card", "card@", "announce", "announce"]


@pytest.mark.parametrize(("intensity", "more"), [("2", []), ("4", ["card"])])
def test_the_second_earthquakes_own_report_does_not_tell_the_tsunami_again(intensity, more):
    telegrams = [tsunami({KAGA: "warning"}), joined("warning", "warning", 900)]
    telegrams += [detail({"金沢市": intensity}, event_id=SECOND, at=1000), joined("none", "warning", 1100)]
    assert told(telegrams, KANAZAWA) == ["card@", *more, "announce"]


@pytest.mark.parametrize(
    ("last", "word"),
    [
        (tsunami({KAGA: "none"}, before={KAGA: "warning"}, event_id=SECOND, at=1100), "解除"),
        (cancel("VTSE41", event_id=SECOND, at=1100), "取消"),
    ],
    ids=["lifted", "cancelled"],
)
@pytest.mark.parametrize("intensity", ["2", "4"])
def test_the_end_of_a_tsunami_is_told_though_its_first_id_was_dropped(last, word, intensity):
    telegrams = [
        joined("warning", "none", 900),
        detail({"金沢市": intensity}, event_id=SECOND, at=1000),
        last,
    ]
    actions = replay(telegrams, KANAZAWA)
    post = actions.posts[-1]
    assert (post.at, post.action, word in post.headline) == (2, "announce", True)
    edited = {action.event_id: action.text for action in actions if (action.at, action.action) == (2, "edit")}
    assert word in edited[actions[0].event_id]
    assert replay(telegrams, {"areas": "沖縄県"}) == []


def test_a_warning_known_only_from_its_details_has_its_cancellation_announced():
    actions = replay([fixtures.get("VTSE51"), cancel("VTSE41")], KANAZAWA)
    assert actions.kinds == ["card", "announce", "edit"]
    assert "取消前：津波注意報 石川県加賀" in actions[1].headline


def test_after_a_lifting_a_volcanos_next_warning_must_meet_the_threshold_again():
    changes = [(4, 3, 0), (1, 4, HOUR), (2, 1, 100 * HOUR), (4, 2, 101 * HOUR)]
    telegrams = [volcano_warning(level, before, at=at) for level, before, at in changes]
    posts = replay(telegrams, {"volcanoes": "桜島", "min_volcano_level": 4, "mention": "@here"}).posts
    assert [(post.at, post.mention) for post in posts] == [(0, True), (1, False), (3, True)]


@pytest.mark.parametrize("cancelled", ["VXSE51", "VXSE52", "VXSE61", "VXSE62"])
def test_a_card_whose_intensity_stands_does_not_open_with_a_cancellation(cancelled):
    actions = replay([detail(), fixtures.get(cancelled), cancel(cancelled, at=9000)])
    headline, _, rest = actions.card.partition("\n")
    assert "取消" in actions.posts[-1].headline
    assert "取消" not in headline
    assert "取り消されました" in rest


def test_a_later_hypocentre_does_not_hide_that_the_intensity_was_withdrawn():
    card = replay([detail(), cancel("VXSE53"), fixtures.get("VXSE61")]).card
    assert "震源・震度情報 取消" in card.partition("\n")[0]


def renamed(raw, name):
    """Kaga under a code and a name that our table lacks."""
    return raw.replace(b">391<", b">399<").replace(KAGA.encode(), name.encode())


@pytest.mark.parametrize("raw", [flash({KAGA: "5+"}), warning({KAGA: "5+"})], ids=["flash", "warning"])
def test_a_municipality_finds_its_region_after_a_split(raw):
    raw = renamed(raw, "石川県加賀北部")
    assert told([raw], KANAZAWA) == ["card@"]
    assert told([raw], {"areas": "輪島市"}) == []


def test_an_early_warning_for_a_region_new_to_us_reaches_its_whole_prefecture():
    raw = renamed(warning({KAGA: "5+"}), "石川県南部")
    assert "石川県南部" in replay([raw], KANAZAWA).card
    assert told([raw], {"areas": "富山市"}) == []


def test_a_forecast_does_not_revive_the_early_warning_that_was_cancelled_after_it():
    withdrawal, earlier = cancel("VXSE43", at=20), warning(type_code="VXSE45", at=10)
    assert replay([withdrawal, warning(), earlier], KANAZAWA) == []
    assert "強い揺れに警戒" not in replay([warning(), earlier, withdrawal], KANAZAWA).card.partition("\n")[0]
    assert told([withdrawal, warning(type_code="VXSE45", at=30)], KANAZAWA) == ["card@"]


def test_an_ash_warning_that_has_left_a_channels_areas_is_followed_no_further():
    def elsewhere(minute):
        raw = fixtures.get("VFVO70").decode().replace("T03:45", f"T03:{minute}")
        return raw.replace("4621400", "4620300").replace("垂水市", "鹿屋市").encode()

    telegrams = [fixtures.get("VFVO70"), elsewhere(50), elsewhere(55)]
    telegrams = [re.sub(rb"<AshSources>.*</AshSources>", b"", raw) for raw in telegrams]
    assert told(telegrams, {"areas": "垂水市"}) == ["card", "announce"]


def test_grades_that_jma_states_after_a_cancellation_are_in_force():
    telegrams = [tsunami(at=100), cancel("VTSE41", at=150), fixtures.get("VTSE51")]
    actions = replay(telegrams, {"areas": "輪島市"})
    assert actions.posts.kinds == ["card", "announce", "announce"]
    assert actions.card.startswith("🔴 津波警報")
    assert replay([telegrams[0], telegrams[2], telegrams[1]], {"areas": "輪島市"}).card == actions.card
