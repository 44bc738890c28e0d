"""Phrases as people type them. Each row is what is meant, then ways to say it, parted by ` | `."""

import pytest

from bot.alerts.keys import SubscriptionError, read_subscription
from bot.commands.words import read_words
from bot.places import find_area

KANTO = "茨城県 栃木県 群馬県 埼玉県 千葉県 東京都 神奈川県"
MAINLAND = "region:350 region:351 region:352"
IZU = "伊豆大島 新島 神津島 三宅島 八丈島"

PLACES = {
    KANTO: "関東 | 関東地方 | かんとう | 関東全域 | Kanto | Kanto region | the Kantō area | 北関東と南関東",
    "埼玉県 千葉県 東京都 神奈川県": "南関東 | 一都三県 | Greater Tokyo | 関東 -北関東"
    " | 関東（茨城・栃木・群馬を除く）"
    " | Kanto except Gunma, Tochigi and Ibaraki | 関東 茨城・栃木・群馬以外 | 関東 -群馬 -栃木・茨城",
    f"{KANTO} 山梨県": "首都圏 | Shutoken",
    "青森県 岩手県 宮城県 秋田県 山形県 福島県": "東北 | 東北地方 | Tohoku | Tōhoku Region",
    "新潟県 山梨県 長野県": "甲信越 | Koshinetsu",
    "新潟県 富山県 石川県 福井県": "北陸 | Hokuriku region",
    "岐阜県 静岡県 愛知県 三重県": "東海 | 東海地方 | Tokai",
    "新潟県 富山県 石川県 福井県 山梨県 長野県 岐阜県 静岡県 愛知県 三重県": "中部 | Chubu",
    "滋賀県 京都府 大阪府 兵庫県 奈良県 和歌山県": "近畿 | 関西 | 関西地方 | 関西圏 | Kansai | Kinki region",
    "鳥取県 島根県 岡山県 広島県 山口県 徳島県 香川県 愛媛県 高知県": "中国・四国地方 | Chugoku and Shikoku",
    "福岡県 佐賀県 長崎県 熊本県 大分県 宮崎県 鹿児島県": "九州 | Kyūshū",
    "region:351 region:352": "多摩 | 多摩地区 | 東京 多摩 | Tama | 東京都（23区と島しょ部を除く）",
    "region:350": "東京23区 | 東京23区内 | 東京（23区のみ） | Tokyo 23 wards | 23 wards",
    IZU: "伊豆諸島 | Izu Islands | 東京都島しょ部 -小笠原",
    "region:359": "小笠原諸島 | Ogasawara Islands",
    "region:778 region:779": "奄美群島 | Amami Islands",
    "region:805 region:806 region:807": "八重山 | 八重山地方 | Yaeyama Islands",
    "region:160 region:161": "釧路地方 | 釧路総合振興局 | 北海道釧路地方 | 釧路管内 | Kushiro Subprefecture",
    "region:800 region:801": "沖縄本島 | 沖縄県（離島を除く） | 沖縄県から離島を除いた地域"
    " | 沖縄県 ※離島を除く",
    "region:358": "八丈支庁 | 東京都八丈支庁",
    "region:740": "阿蘇地方",
    "region:804": "宮古地方",
    "宮崎県 region:770 region:771 region:775 region:776 region:777": "南九州地方",
    "台東区": "東京都台東区上野",
    "文京区": "東京都文京区白山",
    "小平市": "東京都小平市小川町",
    "八丈町 青ヶ島村": "東京都八丈町青ヶ島村",
    "大阪市北区 京都府": "大阪市北区京都",
    "横浜市鶴見区": "横浜市鶴見区生麦",
    f"{MAINLAND} {IZU}": "東京都 -小笠原村 | 東京都-小笠原村 | 東京都　ー小笠原村 | 東京都 小笠原村以外"
    " | 東京都の小笠原村以外"
    " | 小笠原村以外の東京都 | 東京都、ただし小笠原は除く | Tokyo except Ogasawara | Tokyo -Ogasawara"
    " | Tokyo (excluding Ogasawara Village)",
    MAINLAND: "東京都（島しょ部を除く） | 島しょ部を除く東京都 | 東京都（除く島しょ部） | 東京都 離島以外"
    " | 東京都（伊豆諸島・小笠原諸島を除く） | Tokyo except the islands | 東京23区と多摩",
    f"大阪府 {MAINLAND} {IZU}": "東京 大阪 小笠原以外 | 大阪 東京都 小笠原村以外"
    " | Tokyo except Ogasawara, Osaka",
    "region:770 region:771 region:775 region:776 region:777": "鹿児島県 -奄美群島・トカラ列島",
    "東京都 神奈川県": "東京・神奈川 | 東京と神奈川 | 東京/神奈川 | 東京や神奈川 | 東京および神奈川"
    " | 東京都神奈川県"
    " | Tokyo and Kanagawa | Tokyo &amp; Kanagawa | Tokyo, Kanagawa | とうきょうとかながわ",
    "福島県 石川県": "福島/石川 | 福島・石川 | Ishikawa, Fukushima",
    "ときがわ町 いの町": "ときがわ町といの町",
    "coast:330 coast:391": "相模湾・三浦半島と伊勢・三河湾 | 相模湾・三浦半島・伊勢・三河湾"
    " | Sagami Bay and Miura Peninsula and Ise Bay and Mikawa Bay",
    "region:412 東京都": "山梨県東部・富士五湖・東京",
    "石川県 輪島市": "石川県・輪島市 | 石川県、輪島市 | Ishikawa, Wajima",
    "渋谷区": "Shibuya, Tokyo | Shibuya-ku, Tokyo, Japan | Shibuya (Tokyo) | Shibuya in Tokyo"
    " | 2-21-1 Shibuya, Shibuya-ku, Tokyo",
    "東京都港区": "Minato-ku, Tokyo | 東京・港区 | 東京の港区 | 東京都港区六本木 | 東京都 港区 六本木 6-10-1"
    " | 東京都港区六本木6-10-1 六本木ヒルズ森タワー 18F | 東京都港区虎ノ門3-6-9",
    "東京都港区 東京都中央区": "東京都港区・中央区 | 東京の港区と中央区",
    "横浜市中区": "Naka-ku, Yokohama | Naka Ward, Yokohama City, Kanagawa, Japan",
    "大阪市北区": "Kita-ku, Osaka | 大阪市北区中津 | 大阪府大阪市北区梅田1-1-3",
    "長野市": "Nagano, Nagano",
    "渋谷区 那覇市": "Shibuya, Tokyo and Naha, Okinawa",
    "千代田区": "東京都千代田区丸の内1-9-1 | 〒100-0005 東京都千代田区丸の内1-9-1"
    " | 100-0005 東京都千代田区丸の内1-9-1"
    " | 日本、〒100-0005 東京都千代田区丸の内１丁目９−１ | 東京都千代田区霞が関一丁目3番2号"
    " | 1-9-1 Marunouchi, Chiyoda-ku, Tokyo 100-0005 | Marunouchi 1-9-1, Chiyoda-ku, Tokyo"
    " | 1 Chome-9-1 Marunouchi, Chiyoda City, Tokyo 100-0005, Japan",
    "千代田区 函館市": "千代田区丸の内1-9-1 函館 | 千代田区丸の内1-9-1と北海道函館市東雲町4番13号",
    "札幌市中央区": "北海道札幌市中央区北1条西2丁目",
    "京都市中京区": "京都市中京区寺町通御池上る上本能寺前町488番地",
    "志賀町": "石川県羽咋郡志賀町末吉千古1番地1 | 石川県 羽咋郡 志賀町",
    "四日市市": "三重県四日市市諏訪町1-5",
}

USUAL = ["earthquake", "eew", "tsunami", "megaquake", "volcano"]
# Each is for Tokyo.
SETTINGS = [
    (
        {"min_intensity": "4"},
        "東京 最大震度4 | 東京 震度4以上の地震 | 東京 震度4。 | 東京 震度4〜 | 東京 震度４～"
        " | 東京 震度&gt;=4"
        " | 東京 震度≧4 | 東京震度4 | 東京（震度4以上） | 東京は震度4から | 東京 震度4+ | 東京 震度4以上のみ"
        " | 東京で震度4以上の地震があったら通知してください | Tokyo intensity 4+ | Tokyo shindo 4 and above"
        " | earthquakes in Tokyo of intensity 4 or higher | Tokyo at least intensity 4"
        " | Tokyo - intensity: 4",
    ),
    (
        {"min_intensity": "5-"},
        "東京 震度5〜 | 東京 震度 &gt;= 5弱 | Tokyo shindo lower 5 | Tokyo shindo 5-lower",
    ),
    ({"min_intensity": "5+"}, "東京 最大震度5強以上の揺れ | 東京 震度5+ | Tokyo intensity 5+ or more"),
    (
        {"min_magnitude": 6.0},
        "Tokyo M6+ | Tokyo M6. | Tokyo M&gt;=6 | Tokyo above M6 | 東京 マグニチュード6〜",
    ),
    (
        {"topics": ["tsunami"]},
        "東京 津波のみ | 東京の津波情報だけ | Tokyo tsunami only | only tsunamis for Tokyo",
    ),
    ({"min_tsunami": "warning", "topics": ["tsunami"]}, "東京 津波警報のみ | Tokyo tsunami warnings only"),
    (
        {"min_intensity": "4", "min_tsunami": "warning"},
        "東京 震度4 津波警報のみ | 東京 震度4以上または津波警報",
    ),
    ({"topics": ["earthquake", "tsunami"]}, "東京 地震と津波のみ | Tokyo, just earthquakes and tsunamis"),
    ({"topics": USUAL[:-1]}, "東京 火山は不要 | 東京 火山なし | 東京 -火山 | Tokyo without volcanoes"),
    ({"topics": ["earthquake", "eew", "megaquake"]}, "東京 火山・津波以外 | Tokyo no tsunami or volcano"),
    (
        {"min_intensity": "4", "mention": ["@here"], "mention_from": "6-"},
        "東京 震度4 震度6弱以上で@here | Tokyo intensity 4, ping @here from 6-"
        " | 東京 震度4 震度6弱以上だけ@here | 東京 震度4 @here（震度6弱以上）"
        " | Tokyo intensity 4 @here (intensity 6 lower)",
    ),
    (
        {"min_intensity": "4", "mention": ["@here"]},
        "東京 震度4 @here | 東京 震度4以上で通知 @here | 東京 震度4以上のみ @here",
    ),
    ({"min_tsunami": "warning", "mention": ["@here"]}, "東京 津波警報 @here | 東京 @here 津波警報"),
    (
        {"mention": ["@here"], "mention_cooldown": "30m"},
        "東京 @here クールダウン30分 | Tokyo @here cooldown 30 minutes | Tokyo @here mention_cooldown=30m",
    ),
    ({"checkin_from": "5-"}, "東京 震度5弱以上で安否確認 | 東京 安否確認 震度5弱 | Tokyo check-in from 5-"),
]

REFUSED = {
    "unknown_place": "東京 ほげ | 東京 震度4程度 | 東京から大阪 | 大阪府金沢市 | 金沢市周辺"
    " | 東京都港区振度4 | Tokyo near"
    " | Tokyo-Ogasawara | 愛知県の中部 | 東京都港区ほげほげ | 神奈川県横浜市鶴身区 | 東京都港区芝5-7-1 ほげ"
    " | Tokyo 4+",
    "ambiguous": "東日本 | 島しょ部 | 大島支庁 | 日高 | 鹿児島県 -奄美 | 府中市宮西町2-24 | Minato-ku"
    " | 渋谷区 港区",
    "outside": "東京 -横浜 | Tokyo except Osaka | 九州 沖縄以外 | 東京都 -桜島",
    "in_or_out": "関東 -群馬 栃木 | Tokyo - Shibuya | Tokyo no tsunami, volcano | 東京 津波 津波なし",
    "dangling": "東京 - | 以外 | Tokyo except | 東京 震度4以外 | 東京 津波注意報は不要 | Tokyo except M6",
    "named_and_excluded": "東京 -東京 | 北関東 -茨城 -栃木 -群馬 | 東京都 八丈町、東京都（島しょ部を除く）",
    "nothing_left": "東京 -全国",
    "inseparable": "千葉県 -東京湾内湾",
    "address": "〒100-0005 | Tokyo 100-0005 | Osaka, Tokyo 4-5, M6",
    "unclear": "東京 震度&gt;4 | Tokyo over intensity 4 | Tokyo all earthquakes | only Kochi tsunami"
    " | 東京 震度3 全国 M7 | 岩手県 M7以上のみ | Tokyo M7+ only",
    "ping_condition": "山形県 大津波警報で@here | 高知県 津波警報のときは@here | 浅間山 レベル4で@here"
    " | 東京 M7以上で@here | 東京 長周期4だけ@here | Kochi ping @here for tsunami warnings"
    " | Kochi, @here on major tsunami warning | 高知 @here（津波警報） | 高知 津波のときだけ@here",
    "one_place": "山形県、高知（津波のみ） | Tokyo, Kochi (tsunami only) | 東京（震度5弱以上）、大阪"
    " | 東京 火山なし 鹿児島 | 東京は震度4、大阪は津波のみ",
    "drills_only": "Iwate drills only | 東京 訓練のみ | Tokyo, only drills",
    "upper_limit": "東京 震度4以下 | 東京 震度4〜5 | Tokyo M&lt;6",
    "not_one": "東京 震度4 大阪 震度3",
    "empty": "東京 areas= | 東京 安否確認 | 東京 メンション",
}


def stored(text, old=None):
    return read_words(text).applied_to(old)


@pytest.mark.parametrize(("meant", "texts"), PLACES.items())
def test_places_mean_the_same_in_a_phrase_an_option_and_the_config(meant, texts):
    expected = set(map(find_area, meant.split()))
    for text in texts.split(" | "):
        assert set(read_subscription({"areas": text}).areas) == expected, text
        assert set(read_subscription(stored(text)).areas) == expected, text
        assert stored(f"{text} 震度4") == stored(text) | {"min_intensity": "4"}, text


@pytest.mark.parametrize(("meant", "texts"), SETTINGS)
def test_settings(meant, texts):
    for text in texts.split(" | "):
        assert stored(text) == {"areas": ["pref:13"]} | meant, text


@pytest.mark.parametrize(("problem", "texts"), REFUSED.items())
def test_nothing_is_ignored_or_guessed(problem, texts):
    for text in texts.split(" | "):
        with pytest.raises(SubscriptionError) as refusal:
            stored(text)
        assert refusal.value.problem == problem, text
        if problem in ("ambiguous", "unclear"):
            assert len(refusal.value.suggestions) > 1, text
            assert all(map(stored, refusal.value.suggestions)), text


@pytest.mark.parametrize(
    ("key", "text", "meant"),
    [
        ("min_intensity", "最大震度4", "4"),
        ("min_intensity", "震度4以上の地震", "4"),
        ("min_intensity", "4〜", "4"),
        ("min_intensity", ">=5+", "5+"),
        ("min_magnitude", "M6+", 6),
        ("topics", "津波のみ", "tsunami"),
        ("topics", "地震と津波", ["earthquake", "tsunami"]),
        ("topics", "earthquakes and volcanoes", ["earthquake", "volcano"]),
        ("areas", ["東京都", "-府中市"], ["pref:13", "-city:1320600"]),
    ],
)
def test_an_option_takes_the_same_wording(key, text, meant):
    assert read_subscription({key: text}) == read_subscription({key: meant})


@pytest.mark.parametrize(
    "text",
    [
        "東京・神奈川（震度4以上）",
        "東京 震度4 神奈川",
        "高知と徳島（津波のみ）",
        "高知、徳島 津波のみ",
        "鹿児島県と宮崎県で震度4以上、桜島はレベル3",
        "東京と千葉で震度4以上 小笠原村を除く",
    ],
)
def test_a_condition_that_is_plainly_for_every_place_is_taken(text):
    assert len([area for area in stored(text)["areas"] if area[0] != "-"]) == 2


def test_exclusions_are_stored_as_such():
    assert stored("東京都 -小笠原村") == {"areas": ["pref:13", "-city:1342100"]}
    assert stored("沖縄以外") == stored("all Japan except Okinawa") == {"areas": ["all", "-pref:47"]}
    assert stored("鹿児島県 -桜島") == {"areas": ["pref:46"], "volcanoes": ["-volcano:506"]}
    assert stored("すべての火山（桜島を除く）") == {"volcanoes": ["all", "-volcano:506"]}
    assert stored("東京都（島しょ部を含む）")["areas"][0] == "pref:13"


def test_an_edit_that_only_excludes_keeps_the_areas():
    old = {"areas": ["pref:13", "-city:1340100"]}
    assert stored("-小笠原村", old) == {"areas": ["pref:13", "-city:1340100", "-city:1342100"]}
    assert stored("-東京", {"areas": ["pref:14", *old["areas"]]}) == {"areas": ["pref:14"]}
    assert stored("沖縄以外", {"areas": "all"}) == {"areas": ["all", "-pref:47"]}
    with pytest.raises(SubscriptionError, match="nothing is left"):
        stored("-東京", old)
    assert stored("東京都 -小笠原村", old) == {"areas": ["pref:13", "-city:1342100"]}


def test_a_name_with_volcano_after_it_is_the_volcano_and_not_the_town():
    assert stored("Fuji volcano") == stored("富士火山") == {"volcanoes": ["volcano:314"]}
    assert stored("Kagoshima volcano") == {"areas": ["pref:46"]}


def test_a_postcode_that_slack_took_for_a_telephone_number():
    assert stored("<tel:100-0005|100-0005> 東京都千代田区丸の内1-9-1") == {"areas": ["city:1310100"]}
