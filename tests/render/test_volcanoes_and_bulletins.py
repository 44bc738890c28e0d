"""What volcano, Nankai and prose messages say."""

from dataclasses import replace

import pytest

from bot.alerts.event import Event
from bot.jma.salvage import salvage
from tests.fixtures import START, cancel, detail, get, tsunami, volcano_warning
from tests.render.reading import RENDERER, audience, card, event_of, read, update


@pytest.mark.parametrize(
    ("before", "level", "japanese", "english"),
    [
        (3, 5, "レベル5（避難）に引き上げ", "raised to Level 5"),
        (4, 3, "レベル3（入山規制）に引き下げ", "lowered to Level 3"),
        (2, 1, "警報解除", "warning lifted"),
        (3, 3, "継続", "still Level 3"),
    ],
)
def test_a_warning_leads_with_its_change(before, level, japanese, english):
    assert japanese in update(volcano_warning(level, before)).headline
    assert english in update(volcano_warning(level, before), language="en").headline


def test_usu_tells_each_municipality_what_applies_to_it():
    assert "洞爺湖町 噴火警報：避難等" in update("43-46_01_05", to="洞爺湖町").headline
    assert "伊達市 噴火警報：入山規制等" in update("43-46_01_05", to="city:0123300").headline


def test_a_card_leads_with_the_gravest_of_its_slots():
    series = (get("VFVO50"), get("VFVO51"), get("VFVO53"))
    assert "レベル4" in card(*series, slots=["VFVO53", "VFVO50"]).headline
    assert "降灰予報（定時）" in card(*series, slots=["VFVO53"]).headline


def test_a_card_with_nothing_left_is_withdrawn_though_untold_telegrams_follow():
    later = replace(read(get("VFVO53"))[0], issued_at=read(cancel(at=99_000))[0].issued_at)
    event = event_of(get("VFVO50"), cancel("VFVO50", event_id="506", at=9000)).plus(later)
    headline = RENDERER.card(event, audience(), ()).pages[0].headline
    assert all(words in headline for words in ("【取消】", "レベル4"))


def test_a_scheduled_ash_forecast_does_not_read_as_an_eruption():
    assert "噴火した場合" in card("66_01_01").headline
    assert "if it erupted" in card("66_01_01", language="en").headline


def test_ash_is_told_by_place_amount_and_time():
    assert "少量の降灰 鹿児島県阿久根市（17:00までに降り始め）" in card("66_01_03", to="阿久根市").headline


def test_an_ash_warning_is_not_named_by_the_codes_of_volcanic_warnings():
    assert "Volcanic Ash Warning (3 cm or more" in card("93_01_01", language="en").headline


def test_a_nankai_twin_reads_as_the_notice_itself():
    assert card("20240808080034").headline == card("20240808080035").headline
    assert "南海トラフ地震臨時情報（調査中）" in card("20240808080034").headline


@pytest.mark.parametrize(
    ("source", "asked"), [("20240808080034", True), ("20240808080035", True), ("74_01_02_200512", False)]
)
def test_an_analysis_asks_people_to_protect_themselves_only_where_jma_does(source, asked):
    assert any("act to protect yourself" in line for line in card(source, language="en").lines) == asked


def test_english_labels_jmas_own_text():
    message = card("20240808101516", language="en")
    assert "Megathrust Earthquake Attention" in message.headline
    label = message.lines.index("JMA's text (Japanese):")
    assert "マグニチュード7.1" in message.lines[label + 1]


def test_long_prose_continues_in_further_pages_and_loses_nothing():
    (whole,) = RENDERER.card(event_of("20240808101516"), audience(room=10**6), ()).pages
    pages = RENDERER.card(event_of("20240808101516"), audience(room=150), ()).pages
    assert "".join(line for page in pages for line in page.lines) == "".join(whole.lines)
    assert pages[1].headline.startswith(f"（続き 2/{len(pages)}）")
    assert pages[0].footer.endswith("続きはスレッドか気象庁のサイトで")
    assert pages[1].footer.endswith("続きはスレッドに")


def test_a_retired_type_gets_the_plain_message():
    assert "大津波警報：青森県太平洋沿岸、岩手県、宮城県" in card("32-39_05_10").text


@pytest.mark.parametrize(
    ("language", "words"), [("ja", "読み取れませんでした"), ("en", "could not be read whole")]
)
def test_a_damaged_telegram_says_so_and_points_to_jma(language, words):
    damaged = replace(read(tsunami())[0], damaged=True, tsunami=None, quakes=())
    message = RENDERER.card(Event("normal/damaged-1/", [damaged]), audience("", language), ["damaged"]).pages[
        0
    ]
    assert words in message.headline
    assert "https://www.jma.go.jp/" in message.text


def test_what_was_salvaged_of_the_intensity_is_not_passed_off_as_jmas_text():
    raw = salvage(detail({"輪島市": "6-"})[:-20], now=START)
    ours, _, jmas = card(raw, language="en").text.partition("JMA's text")
    assert "could be read: 6 Lower" in ours
    assert "震度" not in jmas
    assert "読み取れた範囲の最大震度：6弱" in card(raw).text


@pytest.mark.parametrize(("language", "words"), [("ja", "訓練・試験かの区別"), ("en", "from a drill")])
def test_a_damaged_telegram_says_when_it_could_be_a_drill(language, words):
    whole = tsunami()
    assert words in card(salvage(whole[whole.index(b"<Head") :], now=START), language=language).text
    assert words not in card(salvage(whole[:-20], now=START), language=language).text
