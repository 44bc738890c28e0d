"""What earthquake and early-warning messages say."""

from dataclasses import replace

import pytest

from bot.alerts.event import Event
from bot.jma.telegram import Comment
from tests import fixtures
from tests.fixtures import cancel, detail, flash, get, tsunami, warning
from tests.render.reading import RENDERER, audience, card, event_of, read, update

NOTO = ("20240101071341", "20240101072")
FALSE_SEVEN = "2024010114"


def test_kanazawa_reads_its_own_worst_first():
    message = card(*NOTO, to="金沢市")
    assert message.headline == "🔴 津波警報・金沢市 震度5強｜石川県能登地方 M7.6 最大震度7"
    assert message.colour == 0xFF2800
    assert "避難してください" in message.lines[0]
    assert "ごく浅い" in message.lines[1]
    assert all(words in message.lines[2] for words in ("石川県加賀", "3m", "16:50"))
    assert "長周期地震動階級3　金沢市（石川県加賀の値）" in message.text
    assert "津波警報等" not in message.text


def test_english_names_places_and_labels_the_time():
    message = card(*NOTO, to="金沢市", language="en")
    assert "Tsunami Warning · Intensity 5 Upper in Kanazawa" in message.headline
    assert "16:10 JST" in message.text


def test_a_tsunami_elsewhere_is_only_a_line():
    message = card(*NOTO, to="東京都")
    assert "津波" not in message.headline
    assert "東京都 震度3 長周期地震動階級2" in message.headline
    assert "他の地域の沿岸に大津波警報" in message.text
    assert "避難" not in message.text


def test_a_prefecture_lists_all_its_municipalities():
    (telegram,) = read("20240101072429")
    own = [city.name for city in telegram.shaking.cities if city.code.startswith("17")]
    assert len(own) == 19
    assert [name for name in own if name not in card(*NOTO, to="石川県").text] == []


@pytest.mark.parametrize(("language", "words"), [("ja", "地域の値"), ("en", "regional value")])
def test_a_flash_gives_a_municipality_its_regions_value_and_says_so(language, words):
    assert words in card(flash(), to="輪島市", language=language).headline
    assert words not in card(flash(), detail(), to="輪島市", language=language).text


@pytest.mark.parametrize(("language", "words"), [("ja", "未入電"), ("en", "not yet reported")])
def test_an_unreported_municipality_is_not_given_a_value(language, words):
    assert (
        words in card(detail({"輪島市": "6-", "珠洲市": "未入電"}), to="珠洲市", language=language).headline
    )


def test_a_later_flash_keeps_the_hypocentre_and_the_word_on_tsunami():
    later = flash(at=400, comments=[Comment("0217", "今後の情報に注意してください。")])
    assert all(words in card(detail(), later).headline for words in ("M6.4", "津波の心配なし"))


def test_the_false_seven_is_withdrawn_until_a_later_report():
    for message in (card(FALSE_SEVEN, to="石川県"), update(FALSE_SEVEN, to="石川県")):
        assert message.headline.startswith("❌ 【取消】震度速報")
        assert "石川県 震度7" in message.headline
    assert "CANCELLED" in card(FALSE_SEVEN, language="en").headline
    later = detail(
        {"輪島市": "3"}, event_id="20240101230402", at=read(FALSE_SEVEN)[-1].issued_at.replace(minute=30)
    )
    live = card(FALSE_SEVEN, later, to="石川県")
    assert "震度3" in live.headline
    assert "取消" not in live.text
    assert "震度7" not in live.text


def test_a_cancellation_of_one_type_leaves_the_rest_standing():
    series = (tsunami(), detail(comments=[]), cancel("VXSE53"))
    assert all(words in card(*series, to="輪島市").headline for words in ("取消", "津波警報"))
    assert "引き続き有効です：津波警報" in update(*series, to="輪島市").text


@pytest.mark.parametrize(
    ("name", "japanese", "english"),
    [
        ("VXSE53-over-m8", "M8を超える", "over M8"),
        ("VXSE53-deep", "700km以上", "700 km or more"),
        ("VXSE53-shallow", "ごく浅い", "very shallow"),
        ("VXSE53-unknown-depth", "深さ 不明", "depth unknown"),
        ("VXSE53-unknown-hypocentre", "規模不明", "magnitude unknown"),
        ("VXSE53-correction", "【訂正】", "[CORRECTION]"),
        ("VXSE43-assumed", "5弱程度以上", "5 Lower or greater"),
        ("VXSE45-final", "最終報", "final report"),
        ("VXSE47", "地表で観測された震度とは異なります", "not the intensity observed"),
    ],
)
def test_exceptions_are_said_as_such(name, japanese, english):
    assert japanese in card(get(name)).text
    assert english in card(get(name), language="en").text


@pytest.mark.parametrize("language", ["ja", "en"])
def test_no_magnitude_or_depth_with_a_warning_or_an_assumed_hypocentre(language):
    assumed = warning(type_code="VXSE45", quake=replace(fixtures.QUAKE, assumed=True, magnitude=1.0))
    for raw in (warning(), assumed):
        text = card(raw, language=language).text
        assert not any(words in text for words in ("M6.4", "M1.0", "km"))


def test_an_early_warning_is_a_warning_only_where_it_warns():
    raw = warning({"石川県能登": "5+"}, forecast={"福井県嶺北": "3"}, type_code="VXSE45")
    assert "（警報）輪島市 強い揺れに警戒" in card(raw, to="輪島市").headline
    assert "（予報）福井市 予想震度3" in card(raw, to="福井市").headline
    assert "強い揺れに警戒" not in card(raw, detail(), to="輪島市").headline


def test_a_plum_forecast_has_no_time_of_arrival():
    text = card(warning(plum=True), to="輪島市").text
    assert "周辺で観測された揺れからの予想" in text
    assert "到達予想" not in text


def test_an_early_warning_never_has_a_second_page():
    assert len(RENDERER.card(event_of("77_01_32"), audience("愛媛県 高知県 大分県", room=80), ()).pages) == 1


@pytest.mark.parametrize("prefix", ["20230410231623", "20230411050043"])
def test_an_eruption_abroad_is_not_an_earthquake(prefix):
    for write in (card, update):
        japanese = write(prefix)
        assert all(words in japanese.headline for words in ("噴火", "シベルチ火山"))
        assert "地震" not in japanese.text.replace("次の遠地地震に関する情報", "")
        assert "不明" not in japanese.headline
        assert not any(
            words in write(prefix, language="en").text.lower() for words in ("earthquake", "magnitude")
        )


def test_english_for_slight_sea_level_changes_says_that_no_damage_is_expected():
    raw = detail(comments=[Comment("0212", "若干の海面変動があるかもしれません。")])
    assert "no damage is expected" in card(raw, language="en").text


def test_codes_that_our_tables_lack_keep_the_telegrams_words():
    quake = replace(fixtures.QUAKE, code="001", name="新しい海域")
    text = card(detail(quake=quake, comments=[Comment("0999", "新しい文です。")]), language="en").text
    assert "新しい海域" in text
    assert "(Japanese) 新しい文です。" in text


def test_control_characters_in_a_name_cannot_reach_a_message():
    (telegram,) = read(detail())
    quake = replace(telegram.quakes[0], name="能\u202e登\x02\x1e9\x03\n沖")
    event = Event("normal/event/1", [replace(telegram, quakes=(quake,))])
    assert "能登9 沖 M6.4" in RENDERER.card(event, audience(), ()).pages[0].headline
