"""A value that is new to us passes every threshold, and is shown in JMA's words, marked as new."""

import pytest

from bot.alerts.novelties import novelties
from bot.jma import read_telegram
from tests import fixtures
from tests.changes.rig import changed, reached
from tests.changes.test_places import COASTS, NEW_COAST, whose  # noqa: F401
from tests.fixtures import detail, flash, tsunami, volcano_warning, warning
from tests.replaying import replay

WAJIMA = {"areas": "輪島市", "mention": "@here"}
NEW_TERM, NEW_PLACE = "yurebot が知らない表現", "yurebot が知らない地名"
NEW_GRADE = "<Name>津波警報<", "<Name>特別津波警報<", "<Code>51<", "<Code>54<"
NEW_LEVEL = "レベル４（高齢者等避難）</Name><Code>14", "レベル６（広域避難）</Name><Code>16"


def card(raw, subscription, **settings):
    [post] = replay([raw], subscription, **settings).posts
    return post


@pytest.mark.parametrize(("language", "note"), [("ja", NEW_TERM), ("en", "new to yurebot")])
def test_a_new_grade(whose, language, note):  # noqa: F811
    raw = changed(whose(tsunami({"石川県加賀": "warning"}), "20240101072232"), *NEW_GRADE)
    post = card(raw, WAJIMA | {"areas": "金沢市", "min_tsunami": "major"}, language=language)
    assert "特別津波警報" in post.headline
    assert "大津波" not in post.headline
    assert "Major" not in post.headline
    assert post.mention
    assert note in post.text
    assert reached(raw, "高知市", "長野市") == []


def test_a_new_grade_is_lifted_under_its_own_name():
    lifted = tsunami({"石川県能登": "none"}, before={"石川県能登": "warning"}, at=4000)
    posts = replay([changed(raw, *NEW_GRADE) for raw in (tsunami(), lifted)], WAJIMA).posts
    assert posts.kinds == ["card", "announce"]
    assert "特別津波警報" in posts[1].headline
    assert "解除" in posts[1].headline
    assert "大津波" not in posts[1].text


@pytest.mark.parametrize(
    ("first", "then", "said"),
    [
        (
            tsunami({"石川県能登": "major"}),
            changed(tsunami({"石川県能登": "warning"}, at=900), *NEW_GRADE),
            "特別津波警報",
        ),
        (changed(flash(), "Int>5+<", "Int>烈震<"), detail({"輪島市": "7"}), "震度7"),
        (volcano_warning(5, 4), changed(volcano_warning(4, 5, at=900), *NEW_LEVEL), "レベル6"),
    ],
    ids=["grade", "intensity", "level"],
)
def test_a_step_between_a_new_value_and_the_top_of_its_scale_is_announced(first, then, said):
    posts = replay([first, then], WAJIMA | {"volcanoes": "桜島"}).posts
    assert posts.kinds == ["card", "announce"]
    assert said in posts[1].headline


def test_a_grade_that_is_only_renamed_keeps_its_rank():
    raw = changed(tsunami(), "<Name>津波警報</Name>", "<Name>津波危険警報</Name>")
    assert reached(raw, "輪島市", min_tsunami="major") == []
    assert "津波危険警報" in card(raw, WAJIMA).headline
    assert "Tsunami Warning (津波危険警報)" in card(raw, WAJIMA, language="en").headline
    assert NEW_TERM not in card(raw, WAJIMA).text
    assert [str(new) for new in novelties(read_telegram(raw))] == ["grade 51 津波危険警報"]


@pytest.mark.parametrize(("name", "code"), [("巨大津波警報", 71), ("津波危険警報", 62), ("津波特別警報", 51)])
def test_a_new_name_that_sounds_graver_than_its_code_is_a_new_grade(name, code):
    raw = changed(tsunami(), "津波警報</Name><Code>51", f"{name}</Name><Code>{code}")
    post = card(raw, WAJIMA | {"min_tsunami": "major"})
    assert name in post.headline
    assert NEW_TERM in post.text


@pytest.mark.parametrize("written", ["6強", "６強", "震度６＋", "6 Upper"])
def test_an_intensity_in_another_spelling_is_read(whose, written):  # noqa: F811
    raw = changed(whose(flash({"石川県能登": "6+"}), "20240101071341"), "<MaxInt>6+", f"<MaxInt>{written}")
    post = card(raw, WAJIMA)
    assert "震度6強" in post.headline
    assert NEW_TERM not in post.text


@pytest.mark.parametrize(("written", "shown"), [("烈震", "烈震"), ("8", "8"), ("", "?")])
@pytest.mark.parametrize(
    "raw",
    [flash({"石川県能登": "6+", "富山県東部": "4"}), detail({"輪島市": "6+", "富山市": "4"})],
    ids=["flash", "detail"],
)
def test_an_unreadable_intensity_is_never_taken_for_no_shaking(raw, written, shown):
    raw = changed(raw, "Int>6+<", f"Int>{written}<")
    assert reached(raw, "輪島市", "石川県", "富山市", min_intensity=7) == ["輪島市", "石川県"]
    for subscription in WAJIMA, {}:
        post = card(raw, subscription)
        assert f"震度「{shown}」" in post.headline
        assert NEW_TERM in post.text
        assert "震度7" not in post.text


def test_a_later_report_in_known_terms_takes_the_note_off_the_card():
    text = replay([changed(flash(), "Int>5+<", "Int>烈震<"), detail()], WAJIMA).card
    assert "烈震" not in text


def test_a_new_long_period_class():
    raw = changed(fixtures.get("VXSE62"), "LgInt>3<", "LgInt>5<")
    post = card(raw, WAJIMA | {"min_intensity": "off", "min_lgint": 4})
    assert "階級「5」" in post.headline
    assert NEW_TERM in post.text


def test_a_new_kind_of_early_warning_warns():
    raw = warning({}, forecast={"石川県能登": "4"}, type_code="VXSE45")
    raw = changed(raw, "緊急地震速報（予報）</Name><Code>00", "緊急地震速報（特別）</Name><Code>20")
    assert reached(raw, "輪島市", "金沢市") == ["輪島市"]
    assert "「緊急地震速報（特別）」" in card(raw, WAJIMA).text


def test_a_new_forecast_intensity():
    raw = changed(warning({}, forecast={"石川県能登": "4"}, type_code="VXSE45"), "<To>4<", "<To>烈震<")
    assert "「烈震」" in card(raw, WAJIMA | {"topics": ["eew_forecast"], "min_intensity": 7}).headline


@pytest.mark.parametrize("language", ["ja", "en"])
def test_a_new_volcano_level(language):
    raw = changed(
        volcano_warning(3, 2), "レベル３（入山規制）</Name><Code>13", "レベル６（広域避難）</Name><Code>16"
    )
    post = card(raw, {"volcanoes": "桜島", "min_volcano_level": 5, "mention": "@here"}, language=language)
    assert "レベル6（広域避難）" in post.headline
    assert post.mention
    assert reached(raw, "阿蘇山", key="volcanoes") == []


def test_a_new_measure_is_announced_as_an_evacuation_is():
    later = changed(
        volcano_warning(3, 3, at=600), "火口周辺警報：入山規制等</Name><Code>43", "屋内退避</Name><Code>40"
    )
    posts = replay([volcano_warning(3, 2), later], {"areas": "鹿児島市"}).posts
    assert posts.kinds == ["card", "announce"]
    assert "屋内退避" in posts[1].headline
    assert NEW_TERM in posts[1].text


@pytest.mark.parametrize("language", ["ja", "en"])
def test_a_new_grade_of_ash(language):
    raw = changed(fixtures.get("VFVO70"), "火山灰警報</Name><Code>02", "降灰特別警報</Name><Code>04")
    post = card(raw, {"areas": "垂水市"}, language=language)
    assert "降灰特別警報" in post.headline
    assert "yurebot" in post.text.split("\n")[1]


@pytest.mark.parametrize("language", ["ja", "en"])
def test_a_new_megaquake_keyword(language):
    raw = changed(fixtures.get("VYSE50-investigating"), "調査中", "巨大地震切迫", ">111<", ">140<")
    post = card(raw, {"mention": "@here"}, language=language)
    assert "巨大地震切迫" in post.headline
    assert post.mention


def test_a_renamed_megaquake_keyword_is_known_by_its_code():
    post = card(changed(fixtures.get("VYSE50-ended"), "調査終了", "評価終了"), {"mention": "@here"})
    assert not post.mention
    assert NEW_TERM not in post.text


@pytest.mark.parametrize(
    ("raw", "name"),
    [
        (changed(tsunami(COASTS), *NEW_COAST), "能登半島沿岸"),
        (changed(detail(), "輪島市", "奥能登市", "1720400", "1729900"), "奥能登市"),
        (changed(flash(), "石川県能登</Name><Code>390", "半島部</Name><Code>399"), "半島部"),
        (changed(warning(), "石川県能登</Name><Code>390", "半島部</Name><Code>399"), "半島部"),
    ],
    ids=["coast", "town", "region", "early warning"],
)
def test_a_new_place_goes_under_jmas_name_and_is_said_to_be_new(raw, name):
    post = card(raw, WAJIMA)
    assert name in post.headline
    assert "輪島市" not in post.text
    assert f"「{name}」は {NEW_PLACE}" in post.text
    assert "new to yurebot" in card(raw, WAJIMA, language="en").text
    assert NEW_PLACE not in card(raw, {"areas": "金沢市"}).text
