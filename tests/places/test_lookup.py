import random

import pytest

from bot.places import Kind, PlaceError, every, find_area, find_volcano, get, label, search

AREAS = {
    "pref:01": ["北海道", "pref:1", "pref:01", "Hokkaidō", "ほっかいどう"],
    "pref:13": ["東京", "Tokyo", "Tōkyō", "toukyou", "Tokyo-to", "Tokyo Metropolis", "ＴＯＫＹＯ"],
    "pref:17": ["石川県", "石川", "イシカワケン", "Ishikawa", "ishikawa-ken", "ｐｒｅｆ：１７", " Pref: 17 "],
    "pref:02": ["青森", "青森県", "Aomori Prefecture"],
    "pref:26": ["京都", "Kyoto"],
    "pref:29": ["奈良県", "Nara Prefecture"],
    "region:350": ["東京23区", "東京都２３区", "23区"],
    "region:375": ["佐渡"],
    "region:390": ["石川県能登", "能登", "region:390", "Noto"],
    "coast:360": ["coast:360", "石川県能登（津波予報区）"],
    "coast:312": ["東京湾内湾", "Tokyo Bay"],
    "city:0110000": ["札幌", "city:0110000", "city:110000", "Sapporo-shi"],
    "city:0123300": ["胆振伊達市", "北海道伊達市"],
    "city:0721300": ["福島伊達市", "Date, Fukushima"],
    "city:1310300": ["東京都港区", "東京港区", "Minato-ku, Tokyo"],
    "city:1320600": ["東京都府中市", "東京府中市", "府中市（東京都）", "Fuchu City, Tokyo"],
    "city:3420800": ["広島県 府中市", "広島県　府中市", "Hiroshima Fuchu-shi"],
    "city:1410000": ["横浜市", "横浜", "Yokohama"],
    "city:1410100": ["横浜市鶴見区", "横浜鶴見区", "神奈川県横浜市鶴見区", "Yokohama-shi Tsurumi-ku"],
    "city:1413000": ["川崎"],
    "city:1420700": ["茅ヶ崎市", "茅ケ崎", "茅が崎市", "ちがさき"],
    "city:1720100": ["金沢", "ｶﾅｻﾞﾜ", "かなざわし", "KANAZAWA CITY"],
    "city:1738400": ["志賀町", "石川県羽咋郡志賀町", "しかまち", "Shika-machi"],
    "city:2610000": ["京都市", "Kyoto City", "Kyoto-shi"],
    "city:2714600": ["堺市北区", "大阪堺市北区"],
    "city:3940500": ["檮原町", "梼原町"],
    "city:4220200": ["佐世保市", "Sasebo"],
    "city:4621500": ["薩摩川内市"],
    "city:4621502": ["薩摩川内市甑島"],
}
VOLCANOES = {
    "506": ["桜島", "506", "５０６", "volcano:506", "Sakurajima", "サクラジマ"],
    "312": ["御嶽山", "御岳山", "Ontake", "木曽御岳山"],
    "314": ["富士", "Mt. Fuji", "Mount Fuji", "Fuji-san"],
    "212": ["蔵王", "ざおうさん", "ざおうざん", "Zaō"],
    "505": ["霧島山", "霧島"],
    "551": ["新燃岳", "霧島山(新燃岳)", "Shinmoedake"],
    "513": ["鶴見岳", "伽藍岳"],
    "317": ["伊豆大島", "三原山"],
}


def refusal(text, find=find_area):
    with pytest.raises(PlaceError) as caught:
        find(text)
    return caught.value


@pytest.mark.parametrize(("key", "texts"), AREAS.items())
def test_areas_are_found_however_they_are_written(key, texts):
    assert {text: find_area(text).key for text in texts} == dict.fromkeys(texts, key)


@pytest.mark.parametrize(("code", "texts"), VOLCANOES.items())
def test_volcanoes_are_found_however_they_are_written(code, texts):
    assert {text: find_volcano(text).code for text in texts} == dict.fromkeys(texts, code)


@pytest.mark.parametrize("kind", Kind)
def test_every_key_and_label_finds_its_place(kind):
    find = find_volcano if kind is Kind.VOLCANO else find_area
    for place in every(kind):
        assert {find(text) for text in (place.key, label(place, "ja"), label(place, "en"))} == {place}


def test_labels_tell_namesakes_apart():
    assert label(get(Kind.CITY, "1320600"), "ja") == "府中市（東京都）"
    assert label(get(Kind.CITY, "3420800"), "en") == "Fuchu City (Hiroshima)"
    assert label(get(Kind.REGION, "390"), "ja") == "石川県能登"
    assert label(get(Kind.COAST, "360"), "ja") == "石川県能登（津波予報区）"


@pytest.mark.parametrize(
    ("text", "codes"),
    [
        ("府中市", {"1320600", "3420800"}),
        ("伊達", {"0123300", "0721300"}),
        ("草津", {"1042600", "2520600"}),
        ("港区", {"1310300", "2311100", "2710700"}),
        ("Shiroishi", {"0110400", "0420600", "1223200", "4142500"}),
    ],
)
def test_an_ambiguous_name_is_refused_with_its_rivals(text, codes):
    error = refusal(text)
    assert (error.problem, {place.code for place in error.candidates}) == ("ambiguous", codes)


def test_the_message_shows_each_rival_with_prefecture_and_key():
    message = str(refusal("府中市"))
    assert "東京都, city:1320600" in message
    assert "広島県, city:3420800" in message


def test_a_bare_number_is_refused_with_each_table_that_has_it():
    error = refusal("３９０")
    assert error.problem == "bare_number"
    assert [place.name for place in error.candidates] == ["石川県能登", "愛知県外海"]


@pytest.mark.parametrize(
    ("text", "nearest"),
    [("石河県", "石川県"), ("Ishikwa", "石川県"), ("金択市", "金沢市"), ("東京湾", "東京湾内湾")],
)
def test_a_wrong_name_gets_the_nearest(text, nearest):
    error = refusal(text)
    assert (error.problem, error.candidates[0].name) == ("unknown", nearest)


@pytest.mark.parametrize(
    "text",
    ["", " ", "県", "pref:48", "volcano:506", "桜島", "大阪府金沢市", "東北", "山梨県南部", "<!channel>"],
)
def test_what_is_no_area_is_not_guessed_at(text):
    assert refusal(text).problem == "unknown"


@pytest.mark.parametrize("text", ["900", "石川県", "pref:17", "駒ヶ岳"])
def test_what_is_no_volcano_is_not_guessed_at(text):
    error = refusal(text, find_volcano)
    assert error.problem == "unknown"
    assert {place.kind for place in error.candidates} <= {Kind.VOLCANO}


def test_nonsense_of_any_length_gets_one_short_line():
    chance = random.Random(1)
    for length in [4000, 121, 120, *range(30, 60)]:
        text = "".join(chance.choices("あ市県郡ケx9:（ \n\0\ud800@", k=length))
        message = str(refusal(text))
        assert message.isprintable()
        assert len(message) < 400
    assert refusal("9" * 5000).problem == "bare_number"


@pytest.mark.parametrize(
    ("text", "first"),
    [("かなざ", "金沢市"), ("kanaz", "金沢市"), ("輪", "輪島市"), ("石川", "石川県"), ("sakuraj", "桜島")],
)
def test_search_puts_the_best_first(text, first):
    assert search(text)[0].name == first


def test_search_keeps_to_kinds_and_limit():
    assert [place.key for place in search("能登", [Kind.COAST])] == ["coast:360"]
    assert [place.key for place in search("390")] == ["region:390", "coast:390"]
    assert [place.name for place in search("", limit=2)] == ["北海道", "青森県"]
    assert len(set(search("市"))) == 25
    assert search("あ" * 4000) == search("!!") == []
