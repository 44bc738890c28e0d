"""What tsunami messages say."""

import pytest

from bot.jma.telegram import Comment
from tests.fixtures import cancel, detail, get, tsunami
from tests.render.reading import card, update

NOTO, KAGA = "石川県能登", "石川県加賀"


@pytest.mark.parametrize(
    ("before", "now", "japanese", "english"),
    [
        ("none", "advisory", "津波注意報 発表", "Tsunami Advisory issued"),
        ("warning", "major", "大津波警報に引き上げ", "Upgraded to Major Tsunami Warning"),
        ("warning", "advisory", "津波注意報に切り替え（引き下げ）", "Downgraded to Tsunami Advisory"),
        ("advisory", "forecast", "津波注意報 解除", "Tsunami Advisory lifted"),
        ("warning", "none", "津波警報 解除", "Tsunami Warning lifted"),
        ("warning", "warning", "継続", "still in effect"),
    ],
)
def test_an_update_leads_with_the_change_on_the_channels_coast(before, now, japanese, english):
    raw = tsunami({NOTO: now, "岩手県": "major"}, before={NOTO: before})
    assert japanese in update(raw, to="輪島市").headline
    assert english in update(raw, to="輪島市", language="en").headline
    assert "岩手県" not in update(raw, to="輪島市").headline


def test_a_lifting_does_not_hide_a_warning_on_another_own_coast():
    raw = tsunami({NOTO: "warning", KAGA: "none"}, before={NOTO: "warning", KAGA: "advisory"})
    message = update(raw, to="石川県")
    assert message.headline.startswith("🔴 津波注意報 解除 石川県加賀／津波警報 継続 石川県能登")


def test_a_coast_that_has_dropped_out_is_said_to_be_clear():
    assert "津波警報・注意報は出ていません" in update(tsunami({"岩手県": "warning"}), to="輪島市").text


def test_torishimas_lifting_reads_as_one_though_titled_a_forecast():
    for write in (card, update):
        assert write("20231009", to="高知県").headline.startswith("🟢 津波注意報 解除 高知県")


def test_a_forecast_shows_when_it_ends():
    assert "1月2日 17:00 まで" in card("20240102010011", to="金沢市").text
    assert "until 2 Jan 17:00 JST" in card("20240102010011", to="金沢市", language="en").text


def test_words_for_size_are_kept():
    assert all(
        words in card("32-39_11_02", to="宮城県").text for words in ("M8を超える", "巨大　第1波 15:00")
    )
    assert "予想の高さ 高い" in card("32-39_11_02", to="茨城県").text
    assert all(words in card("32-39_11_02", language="en").text for words in ("over M8", "Huge", "High"))
    assert "10m超" in card(get("VTSE41-two-earthquakes")).text


def test_advice_is_for_the_channels_own_grade():
    assert "ただちに避難" in card("20240101072232", to="金沢市").text
    advisory = card("20240101072232", to="秋田県").text
    assert "海から上がって" in advisory
    assert "ただちに避難" not in advisory
    assert "解説" not in advisory


def test_observations_keep_their_qualifiers():
    text = update(get("VTSE51-observed"), to="輪島市").text
    assert all(words in text for words in ("1.4m以上", "観測中", "欠測"))
    assert "上昇中" in update("61_11_02").text


def test_observed_heights_come_with_jmas_caveat():
    text = card("20240101072232", "20240101072901", to="輪島市").text
    assert "輪島港 1.2m" in text
    assert "さらに大きな津波" in text


def test_a_cancelled_warning_takes_its_details_with_it():
    series = (tsunami(), get("VTSE51"), cancel("VTSE41", at=9000))
    assert card(*series, to="輪島市").headline.startswith("❌ 【取消】")
    assert "引き続き" not in update(*series, to="輪島市").text


def test_cancelled_details_do_not_read_as_a_cancelled_warning():
    series = (tsunami(), get("VTSE51"), cancel("VTSE51", at=9000))
    message = update(*series, to="輪島市")
    assert "津波警報" not in message.headline
    assert "引き続き有効です：津波警報" in message.text
    assert card(*series, to="輪島市").headline.startswith("🔴 津波警報")


def test_no_tsunami_threat_is_dropped_once_there_is_a_tsunami():
    assert "心配" not in card(detail(at=100), tsunami({NOTO: "warning"}), to="長野県").text


def test_word_of_a_warning_that_we_missed_is_kept():
    later = detail(at=900, comments=[Comment("0211", "津波警報等を発表中です。")])
    assert "津波警報等 発表中" in card(tsunami({NOTO: "forecast"}), later, to="輪島市").headline
