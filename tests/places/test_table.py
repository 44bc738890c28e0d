import pytest

from bot.places import (
    Kind,
    english,
    every,
    get,
    prefecture_of,
    region_named,
    station_city,
    station_position,
)


def test_counts():
    # 1,894 earthquake municipalities, with 20 designated cities and 2 split ones as wholes.
    assert [len(every(kind)) for kind in Kind] == [47, 188, 1894 + 22, 66, 117]


def test_a_code_means_something_only_with_its_kind():
    region, coast = get(Kind.REGION, "390"), get(Kind.COAST, "390")
    assert (region.name, coast.name) == ("石川県能登", "愛知県外海")
    assert len({region, coast}) == 2
    assert get(Kind.VOLCANO, "900") is None


def test_names_are_the_everyday_ones():
    places = [get(Kind.CITY, code) for code in ("0123300", "1410100", "2714100")]
    assert [(place.name, place.kana) for place in places] == [
        ("伊達市", "だてし"),
        ("横浜市鶴見区", "よこはましつるみく"),
        ("堺市堺区", "さかいしさかいく"),
    ]


def test_prefecture_of():
    assert prefecture_of(get(Kind.CITY, "1720400")).name == "石川県"
    assert prefecture_of(get(Kind.REGION, "359")).name == "東京都"  # Ogasawara
    assert prefecture_of(get(Kind.VOLCANO, "506")).name == "鹿児島県"
    assert prefecture_of(get(Kind.COAST, "312")) is None  # Tokyo Bay


@pytest.mark.parametrize(
    ("table", "code", "name"),
    [
        ("pref", "17", "Ishikawa"),
        ("region", "252", "Aizu, Fukushima Prefecture"),
        ("city", "2230400", "Minamiizu Town"),
        ("city", "3366600", "Misaki Town"),
        ("city", "0110000", "Sapporo City"),
        ("city", "2714000", "Sakai City"),
        ("city", "2714600", "Kita Ward, Sakai"),
        ("city", "0169001", "Kunashiri Island"),
        ("city", "2213100", "Naka Ward, Hamamatsu"),
        ("coast", "786", "Oita Prefecture"),
        ("volcano", "900", "Active volcanoes nationwide"),
        ("epicentre", "903", "Adjacent Sea of Torishima Island"),
        ("eew_area", "9170", "Ishikawa"),
        ("marine", "5210", "Hyuga Nada"),
        ("epicentre", "0", None),
    ],
)
def test_english(table, code, name):
    assert english(table, code) == name


def test_region_named_is_exact():
    assert region_named("東京都２３区").code == "350"
    assert region_named("能登") is None


def test_stations():
    assert (station_city("0123500"), station_position("0123500")) == ("0123500", (43.17, 141.32))
    assert station_city("1410199") == "1410100"  # a long-period station only
    assert (station_city("0"), station_position("0")) == (None, None)


def test_a_mark_is_on_the_island_where_people_live():
    tokyo, ogasawara = get(Kind.PREFECTURE, "13"), get(Kind.CITY, "1342100")
    assert (tokyo.latitude, tokyo.longitude) == pytest.approx((35.7, 139.5), abs=0.3)
    assert (ogasawara.latitude, ogasawara.longitude) == pytest.approx((27.07, 142.21), abs=0.05)
