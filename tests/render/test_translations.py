"""What a reader of another language needs beyond the same facts: terms, names, advice and legible maps."""

from dataclasses import replace

import pytest

from bot import places
from bot.alerts.event import Event
from bot.config import values
from bot.jma.volcano import Kind
from bot.languages import TABLE, find_language
from bot.places.romaji import romaji
from bot.places.translations import translated
from bot.render import Marks
from bot.render.maps import draw_map
from bot.render.maps.lettering import drawable, fitted
from bot.render.wording import naming, terms
from bot.render.wording.catalogue import say, translations
from bot.render.wording.comments import ENGLISH
from bot.render.wording.siren_terms import TERMS, siren_terms
from tests import fixtures
from tests.fixtures import detail, tsunami, volcano_warning, warning
from tests.render.reading import RENDERER, audience, card, event_of, read
from tests.replaying import replay
from tests.shared import shared, telegrams

FOREIGN = [language for language, row in TABLE.items() if row.answers != "ja"]


@pytest.mark.parametrize(
    ("language", "spellings"),
    {
        "ja": "ja,JP,ja-JP,日本語,Japanese",
        "en": "en,en_US.UTF-8,en-GB,英語",
        "ja-easy": "ja-easy,JA_EASY,やさしい日本語,easy Japanese",
        "zh-Hans": "zh,zh-CN,zh_hans,zh-Hans-CN,简体中文,中国語,Chinese (Simplified)",
        "zh-Hant": "zh-TW,zh_HK,ZH-HANT,zh-Hant-TW,繁體中文,中国語（繁体字）,ｚｈ－ｔｗ",
        "ko": "ko,ko-KR,한국어,韓国語",
        "vi": "vi-VN,Tiếng Việt,tieng viet,ベトナム語",
        "pt": "pt-BR,pt_PT,Português,portugues",
    }.items(),
)
def test_a_language_is_found_as_people_type_it(language, spellings):
    for spelling in spellings.split(","):
        assert find_language(spelling) == values.language(spelling) == language, spelling


@pytest.mark.parametrize("typed", ["", "fr", "fr-FR", "klingon", "-"])
def test_another_language_is_refused_with_those_on_offer(typed):
    assert find_language(typed) is None
    with pytest.raises(ValueError, match="zh-Hant, ko"):
        values.language(typed)


@pytest.mark.parametrize("language", FOREIGN)
def test_the_japanese_term_is_in_the_second_line_whatever_marks_it_has(language):
    for raw, term in [
        (tsunami(), "津波警報"),
        (tsunami(status="drill"), "津波警報"),
        (warning(), "緊急地震速報"),
        (volcano_warning(5, 3), "噴火警報"),
    ]:
        rendered = RENDERER.card(event_of(raw), audience("", language), (), Marks(replay=True))
        assert f"= {term}" in rendered.pages[0].lines[0]
    assert " = " not in card(detail(), language=language).text


@pytest.mark.parametrize("language", FOREIGN)
def test_every_level_and_grade_of_a_volcanos_warning_has_its_japanese_term(language):
    levels = [Kind(code, "", "level") for code in ["12", "13", "14", "15", "22", "23", "24", "25", "36"]]
    for kind in *levels, Kind("14", "レベル４（避難準備）", "level"):
        assert "噴火警報" in siren_terms(terms.kind(kind, language), language), kind
    top = Kind("03", "一段強い呼びかけ（仮）", "ash")
    assert top.name in siren_terms(terms.kind(top, language), language)
    assert siren_terms(terms.kind(Kind("11", "", "level"), language), language) == ""


@pytest.mark.parametrize("language", ["en", "vi"])
@pytest.mark.parametrize("whose", ["ours", "JMA's"])
def test_a_standing_volcanic_warning_that_leads_another_card_has_its_japanese_term(whose, language):
    if whose == "ours":
        raws, town = [volcano_warning(5, 3), detail({"鹿児島市": "4"}, at=9000)], "鹿児島市"
    else:
        raws, town = [telegrams(f"43-46_01_0{number}*")[0] for number in (6, 7)], "壮瞥町"
    posts = replay(raws, {"areas": town, "topics": "all"}, language=language).posts
    assert [post.text.split("\n")[1].count("= 噴火警報") for post in posts] == [1, 1]


@pytest.mark.parametrize("language", FOREIGN)
@pytest.mark.parametrize(
    "term", ["Earthquake Early Warning", "Eruption Notice", "Near-crater Warning", "Volcanic Warning"]
)
def test_a_catalogue_names_a_warning_in_one_way(language, term):
    """Else the first line would go without its Japanese."""
    own = {english: text for english, text in translations(language).items() if english not in TERMS}
    assert [
        text for english, text in own.items() if term in english and say(language, term) not in text
    ] == []


@pytest.mark.parametrize("language", [language for language in TABLE if language != "ja"])
def test_what_to_do_is_said_outside_the_japanese_prose(language):
    def ours(raw, **changes):
        event = Event("normal/event/1", [replace(read(raw)[0], **changes)])
        text = RENDERER.card(event, audience("", language), ()).pages[0].text
        return text.partition(say(language, "JMA's text (Japanese):"))[0]

    evacuate = say(language, "Evacuate now from the residential areas that are in danger.")
    assert evacuate in ours(volcano_warning(5, 3))
    assert evacuate not in ours(volcano_warning(3, 5))
    assert say(language, "Keep away from the crater.") in ours(volcano_warning(2, 1))
    assert say(language, ENGLISH["0122"]) in ours(tsunami(), comments=())


@pytest.mark.parametrize("language", [language for language, row in TABLE.items() if row.names])
def test_every_place_has_a_name_and_jmas_own_comes_first(language):
    every = [place for kind in places.Kind for place in places.every(kind)]
    assert [place for place in every if not translated(place.kind.value, place.code, language)] == []
    wajima = {"zh-Hans": "轮岛市", "zh-Hant": "輪島市", "ko": "와지마 시", "vi": "thành phố Wajima"}
    assert wajima.get(language, "cidade de Wajima") in card(detail(), to="輪島市", language=language).headline


@pytest.mark.parametrize(
    ("language", "words"),
    [
        ("pt", ("M6,4", "17 de mai., 12:20 JST")),
        ("vi", ("M6,4", "ngày 17 tháng 5")),
        ("ko", ("M6.4", "5월 17일 12:20 JST")),
    ],
)
def test_dates_and_numbers_follow_the_language(language, words):
    assert all(each in card(detail(), language=language).text for each in words)


@pytest.mark.parametrize(
    ("kana", "latin"),
    [
        ("ちょうし", "Choshi"),
        ("よっかいち", "Yokkaichi"),
        ("まつうら", "Matsuura"),
        ("シェベルチ", "Sheberuchi"),
        ("フィジー", "Fiji"),
    ],
)
def test_kana_in_latin_letters(kana, latin):
    assert romaji(kana) == latin


def test_places_abroad_are_as_exact_as_the_japanese():
    def place(code, name, detailed="", language="en"):
        return naming.epicentre(
            replace(fixtures.QUAKE, code=code, name=name, detailed_name=detailed), language
        )

    assert place("946", "南米西部", "チリ中部沿岸") == "Coast of central Chile"
    assert place("946", "南米西部", "チリ中部沿岸", "zh-Hans") == "智利中部沿岸"
    assert place("964", "中国中部", "中国、ユンナン（雲南）省", "pt") == "Yunnan, China"
    assert place("941", "カムチャツカ半島付近") == "Near the Kamchatka Peninsula"
    assert place("285", "青森県東方沖") == "Off eastern Aomori"
    assert naming.volcano_abroad("シベルチ火山", "en") == "Sheveluch volcano"
    assert naming.volcano_abroad("タンボラ火山", "en") == "Tanbora volcano (タンボラ火山)"


def test_the_english_of_jmas_own_telegrams():
    assert "Sheveluch" in card("20230410231623", language="en").headline
    assert "central Chile" in card("32-39_05_01", language="en").headline
    assert (
        "Kashiwazaki Kujiranami" in card("20240101072232", "20240101072901", to="新潟県", language="en").text
    )
    assert "(Potential for increased activity), the lowest level" in card("45_03_01", language="en").headline
    top = card(shared("cases/ash_top_grade_VFVO70.xml").read_bytes(), to="鹿児島市", language="en")
    assert "Highest ash alert" in top.headline
    assert "sea areas" not in top.text


def test_a_map_is_in_english_where_the_font_lacks_the_script():
    event = event_of(tsunami())
    pictures = {
        language: draw_map(event, event.telegrams[0], language) for language in ("en", "ko", "zh-Hans", "vi")
    }
    assert pictures["ko"].png == pictures["zh-Hans"].png == pictures["en"].png != pictures["vi"].png
    assert "지진해일 경보" in pictures["ko"].alt_text


def test_no_text_is_drawn_as_an_empty_box():
    assert drawable("Cảnh báo sóng thần · Erupção · 大津波警報　ō")
    assert not any(map(drawable, "한啸"))
    assert fitted("能登한", 900, 30, 30)[0] == "能登?"
