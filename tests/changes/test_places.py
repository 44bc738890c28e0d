"""A place that is new to us reaches the channels that it could concern, and no others."""

import re

import pytest

from bot.alerts.novelties import novelties
from bot.jma import read_telegram
from tests import fixtures
from tests.changes.rig import changed, reached
from tests.fixtures import detail, flash, tsunami, volcano_warning, warning
from tests.replaying import replay
from tests.shared import shared, telegrams

COASTS = {"石川県能登": "major", "石川県加賀": "advisory", "富山県": "advisory"}
TOWNS = "輪島市", "金沢市", "富山市", "高知市", "長野市"
NEW_COAST = "石川県能登</Name><Code>360", "能登半島沿岸</Name><Code>362"


@pytest.fixture(params=["ours", "JMA's"])
def whose(request):
    return lambda ours, name: ours if request.param == "ours" else telegrams(f"{name}*")[0]


def test_a_new_coast_is_placed_by_its_name(whose):
    raw = changed(
        whose(tsunami(COASTS), "20240101072232"), ">360<", ">362<", ">石川県能登<", ">能登半島沿岸<"
    )
    assert reached(raw, *TOWNS, min_tsunami="major", min_intensity="off") == ["輪島市"]


@pytest.mark.parametrize("name", ["新しい沿岸", "能登・若狭"])
def test_a_coast_with_no_sure_clue_may_be_any_that_the_telegram_lacks(name):
    raw = changed(tsunami(COASTS), NEW_COAST[0], f"{name}</Name><Code>362")
    assert reached(raw, *TOWNS, "小浜市", min_tsunami="major") == ["輪島市", "高知市", "小浜市"]


def test_a_coast_cut_out_of_another_reaches_that_one():
    raw = changed(tsunami({"石川県能登": "advisory", "佐渡": "major"}), "佐渡</Name><Code>341", NEW_COAST[1])
    assert reached(raw, "輪島市", "高知市", min_tsunami="major") == ["輪島市"]


def test_the_warning_on_a_new_coast_is_followed_to_its_lifting():
    lifted = tsunami({"石川県能登": "none"}, before=COASTS, at=4000)
    posts = replay([changed(raw, *NEW_COAST) for raw in (tsunami(COASTS), lifted)], {"areas": "輪島市"}).posts
    assert posts.kinds == ["card", "announce"]
    assert "解除" in posts[1].headline


def test_a_new_town_may_be_any_in_its_region_that_the_report_lacks(whose):
    ours = detail({"輪島市": "6+", "中能登町": "6-", "金沢市": "5+"})
    raw = changed(whose(ours, "20240101072429"), ">輪島市<", ">奥能登市<", ">1720400<", ">1729900<")
    assert reached(raw, "輪島市", "中能登町", "金沢市", "高知市", min_intensity="6+", min_lgint="off") == [
        "輪島市"
    ]


def test_a_town_with_only_a_new_code_is_still_itself():
    raw = changed(detail({"中能登町": "5+"}), "1740700", "1729900")
    assert reached(raw, "中能登町", "輪島市") == ["中能登町"]


def test_a_new_town_is_not_taken_for_a_neighbour_with_a_like_name():
    raw = changed(detail({"七尾市": "6+", "能登町": "4"}), "七尾市", "能登市", "1720200", "1729900")
    assert reached(raw, "七尾市", "能登町", min_intensity="6+") == ["七尾市"]


@pytest.mark.parametrize("write", [flash, warning])
def test_a_new_region_may_be_any_in_its_prefecture_that_the_telegram_lacks(write):
    raw = changed(write({"石川県能登": "5+"}), "石川県能登</Name><Code>390", "半島部</Name><Code>399")
    assert reached(raw, *TOWNS) == ["輪島市", "金沢市"]


def test_a_new_prefecture_is_told_by_its_regions():
    raw = changed(flash({"石川県能登": "5+"}), "石川県</Name><Code>17", "北陸州</Name><Code>48")
    assert reached(raw, "石川県", "富山県") == ["石川県"]


def test_a_new_volcano_is_placed_by_its_position():
    raw = changed(volcano_warning(), "桜島</Name><Code>506", "北岳</Name><Code>599")
    assert reached(raw, "桜島", "阿蘇山", "霧島山", key="volcanoes") == ["桜島"]


def test_a_new_town_under_a_volcanos_warning_is_one_near_those_that_we_know():
    raw = changed(
        volcano_warning(cities=("鹿児島市", "姶良市")),
        "姶良市</Name><Code>4622500",
        "錦市</Name><Code>4629900",
    )
    assert reached(raw, "姶良市", "奄美市", "熊本市") == ["姶良市"]


def test_a_subprefecture_reaches_its_municipalities():
    raw = volcano_warning(volcano="ベヨネース列岩", cities=("新宿区",))
    raw = changed(raw, "新宿区</Name><Code>1310400", "東京都八丈支庁</Name><Code>1340000")
    assert reached(raw, "八丈町", "青ヶ島村", "三宅村", "新宿区") == ["八丈町", "青ヶ島村"]


def test_jmas_own_warning_for_a_subprefecture():
    raw = shared("cases/subprefecture_VFVO50.xml").read_bytes()
    assert reached(raw, "八丈町", "小笠原村", "新宿区") == ["八丈町"]


def test_an_island_that_is_no_municipality_is_not_taken_for_a_new_town():
    raw = changed(
        fixtures.get("VFVO54"), "鹿児島県垂水市</Name><Code>4621400", "北海道国後島</Name><Code>0169001"
    )
    assert reached(raw, "札幌市", "鹿児島市", topics=["ashfall"]) == ["鹿児島市"]


def test_a_merged_coast_that_keeps_a_code_reaches_the_coast_that_it_took_in(whose):
    raw = changed(whose(tsunami(COASTS), "20240101072232"), "石川県加賀", "石川県能登・加賀")
    raw = re.sub(r"(?s)<Item>\s*<Area>\s*<Name>石川県能登<.*?</Item>", "", raw.decode()).encode()
    assert reached(raw, "輪島市", "金沢市", "高知市", min_intensity="off") == ["輪島市", "金沢市"]
    assert [str(new) for new in novelties(read_telegram(raw))] == ["coast 361 石川県能登・加賀"]
    [post] = replay([raw], {"areas": "輪島市"}, language="en").posts
    assert "石川県能登・加賀" in post.headline
    assert "new to yurebot" in post.text


@pytest.mark.parametrize(
    ("name", "also"),
    [
        ("石川県能登・加賀", ["輪島市"]),
        ("石川県", ["輪島市"]),
        ("石川県能登", ["輪島市"]),
        ("石川県加賀及び富山県", ["富山市"]),
        ("石川県加賀北部", []),
        ("あたらしい名前", []),
    ],
)
@pytest.mark.parametrize(("write", "value"), [(tsunami, "major"), (warning, "6-"), (flash, "6-")])
def test_a_known_code_under_another_name_also_reaches_what_that_name_speaks_of(write, value, name, also):
    raw = changed(write({"石川県加賀": value}), "石川県加賀", name)
    assert set(reached(raw, *TOWNS)) == {"金沢市", *also}
    assert [new.words for new in novelties(read_telegram(raw))] == [name]


def test_a_name_does_not_take_in_a_coast_that_is_listed_for_itself():
    raw = changed(
        tsunami({"石川県加賀": "major", "石川県能登": "advisory"}), "石川県加賀", "石川県能登・加賀"
    )
    assert reached(raw, *TOWNS, min_tsunami="major") == ["金沢市"]


def test_a_former_name_is_nothing_new():
    coast = changed(tsunami({"奄美群島・トカラ列島": "warning"}), "群島", "諸島")
    region = changed(flash({"石狩地方北部": "5+"}), "石狩地方", "石狩支庁")
    assert [novelties(read_telegram(raw)) for raw in (coast, region)] == [(), ()]


@pytest.mark.parametrize(
    ("old", "new", "town"),
    [
        ("兵庫県瀬戸内海沿岸</Name><Code>521", "大阪湾北部", "神戸市"),
        ("石川県能登</Name><Code>360", "富山湾西部", "七尾市"),
        ("北海道太平洋沿岸西部</Name><Code>102", "津軽海峡", "函館市"),
    ],
)
def test_a_coast_named_after_water_may_be_on_any_of_its_shores(old, new, town):
    raw = changed(tsunami({old.partition("<")[0]: "major"}), old, f"{new}</Name><Code>999")
    assert reached(raw, town, "高知市", "那覇市") == [town]


@pytest.mark.parametrize("element", ["City", "Int"])
def test_a_region_with_no_readable_town_gives_its_towns_its_own_value(whose, element):
    raw = changed(whose(detail({"輪島市": "7", "能登町": "未入電", "金沢市": "5+"}), "20240101072429"))
    if element == "City":
        raw = changed(raw, "City>", "Municipality>")
    else:
        raw = re.sub(rb"(?s)<City>.*?</City>", lambda city: city[0].replace(b"Int>", b"Level>"), raw)
    assert reached(raw, "輪島市", "珠洲市", "金沢市", "那覇市", min_intensity="6-") == ["輪島市", "珠洲市"]
    assert [new.what for new in novelties(read_telegram(raw))] == ["layout"]
    assert "輪島市（石川県能登の値）" in replay([raw], {"areas": "輪島市"}).card
    assert "震度7\u3000石川県能登" in replay([raw]).card.split("\n")
