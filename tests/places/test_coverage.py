import pytest

from bot.places import Coverage, Kind, coverage, every, find_area, find_volcano, region_of_city


def of(name):
    return coverage(find_area(name))


def test_a_prefecture_covers_all_that_is_in_it():
    ishikawa = of("石川県")
    assert ishikawa.prefectures == {"17"}
    assert ishikawa.parent_regions == {"390", "391"}
    assert len(ishikawa.cities) == 19
    assert ishikawa.coasts == {"360", "361"}
    assert ishikawa.volcanoes == {"313"}


def test_a_municipality_lies_in_its_region_and_a_region_is_not_its_prefecture():
    assert of("輪島市").parent_regions == {"390"}
    assert of("奈良県（地域）").prefectures == set()


def test_a_city_covers_its_wards_and_parts():
    assert len(of("横浜市").cities) == 18
    assert of("横浜市").volcano_cities == of("横浜市鶴見区").volcano_cities == {"1410000"}
    assert of("横浜市鶴見区").cities == {"1410100"}
    assert of("川崎市").cities.isdisjoint(of("横浜市").cities | of("相模原市").cities)
    assert of("佐世保市").cities == {"4220201", "4220202"}
    assert len(of("薩摩川内市").parent_regions) == 2
    assert len(of("東京23区").cities) == 23


def test_retired_wards_of_hamamatsu_still_count():
    assert of("浜松市").cities == {f"{code}00" for code in range(22131, 22141)}
    assert of("浜松市天竜区").cities == {"2213700", "2214000"}
    assert region_of_city("2213100") == region_of_city("2213800") == "443"


def test_region_of_city():
    codes = ["1720400", "1410000", "4621500", "0169001", "9999999"]
    assert [region_of_city(code) for code in codes] == ["390", "360", None, None, None]


@pytest.mark.parametrize(
    ("names", "coasts"),
    [
        ("札幌市 京都市 大津市 新宿区 板橋区 一宮市 豊中市 久留米市 横浜市青葉区 東京都多摩東部", set()),
        ("横浜市 江東区 浦安市 東京23区", {"312"}),
        ("横須賀市", {"312", "330"}),
        ("金沢市", {"361"}),
        ("仙台市 石巻市", {"220"}),
        ("大阪市 大阪市西区", {"510"}),
        ("名古屋市 名古屋市南区 蟹江町", {"391"}),
        ("利島村 青ヶ島村", {"320"}),
        ("日吉津村", {"540"}),
        ("上島町", {"601"}),
        ("姫島村", {"750"}),
        ("粟国村 座間味村 渡名喜村", {"800"}),
        ("東京都", {"312", "320", "321"}),
    ],
)
def test_coasts(names, coasts):
    assert {name: of(name).coasts for name in names.split()} == dict.fromkeys(names.split(), coasts)


def test_the_eight_landlocked_prefectures_have_no_sea():
    landlocked = ["栃木県", "群馬県", "埼玉県", "山梨県", "長野県", "岐阜県", "滋賀県", "奈良県"]
    assert [p.name for p in every(Kind.PREFECTURE) if not coverage(p).coasts] == landlocked
    assert [p.name for p in every(Kind.PREFECTURE) if not coverage(p).marine_areas] == landlocked


def test_a_coast_covers_only_itself():
    assert of("coast:360") == Coverage(coasts=frozenset({"360"}))


def test_volcanoes_stand_in_a_place_or_on_its_border():
    assert "314" in of("山梨県").volcanoes & of("静岡県").volcanoes & of("富士吉田市").volcanoes
    assert of("神奈川県").volcanoes == {"315"}
    assert of("鹿児島市").volcanoes == {"506"}
    assert of("小田原市").volcanoes == of("札幌市").volcanoes == set()
    assert of("霧島市").volcanoes >= {"505", "551"}


def test_remote_volcanoes_belong_somewhere():
    assert of("小笠原村").volcanoes >= {"326", "329", "331"}
    assert "325" in of("東京都").volcanoes - of("八丈町").volcanoes
    assert "1340000" in of("東京都").volcano_cities
    assert of("沖縄県").volcanoes == {"601", "602"}
    standing = {code for prefecture in every(Kind.PREFECTURE) for code in coverage(prefecture).volcanoes}
    assert standing == {volcano.code for volcano in every(Kind.VOLCANO)}


@pytest.mark.parametrize(
    ("name", "codes"),
    [
        ("霧島山", {"505", "550", "551", "552", "553"}),
        ("新燃岳", {"505", "551"}),
        ("草津白根山", {"305", "350", "351"}),
        ("桜島", {"506"}),
    ],
)
def test_a_volcano_and_its_craters(name, codes):
    assert coverage(find_volcano(name)) == Coverage(volcanoes=frozenset(codes))


def test_marine_areas_include_the_wide_one_that_volcanic_warnings_use():
    assert of("鹿児島市").marine_areas == {"5200", "5220"}
