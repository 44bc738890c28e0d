"""The languages of alerts. Each is one row here and one catalogue in `render/locales`."""

import unicodedata
from typing import TYPE_CHECKING, Literal, NamedTuple

Spoken = Literal["ja", "en"]  # what commands, the status page and the ops channel are written in


class Row(NamedTuple):
    name: str  # in the language itself
    japanese: str
    english: str
    spellings: str = ""  # beside the code and the three names, separated by commas
    names: str = ""  # its key in JMA's tables of place names
    kanji: bool = False  # whether a name that JMA has not translated stays in kanji
    answers: Spoken = "en"


TABLE = {
    "ja": Row("日本語", "日本語", "Japanese", "jp, jpn, にほんご, nihongo", kanji=True, answers="ja"),
    "en": Row("English", "英語", "English", "eng, えいご"),
    "ja-easy": Row(
        "やさしい日本語",
        "やさしい日本語",
        "Easy Japanese",
        "easy, easy-ja, ja-simple, simple japanese, plain japanese, yasashii, yasashii nihongo, やさしい, "
        "やさしいにほんご, 易しい日本語, 優しい日本語, 簡単な日本語, やさ日",
        answers="ja",
    ),
    "zh-Hans": Row(
        "简体中文",
        "中国語（簡体字）",
        "Simplified Chinese",
        "zh, zh-CN, zh-SG, cn, chinese, chinese simplified, simplified, mandarin, "
        "中文, 汉语, 简体, 简体字, 简中, 中文简体, 普通话, 中国語, 簡体字, 簡体, 簡体中文, 簡体字中国語",
        "chinese_zs",
        kanji=True,
    ),
    "zh-Hant": Row(
        "繁體中文",
        "中国語（繁体字）",
        "Traditional Chinese",
        "zh-TW, zh-HK, zh-MO, tw, chinese traditional, traditional, 繁體, 繁體字, 繁中, 中文繁體, 正體中文, "
        "繁体, 繁体字, 繁体中文, 繁体字中国語",
        "chinese_zt",
        kanji=True,
    ),
    "ko": Row("한국어", "韓国語", "Korean", "kr, kor, 한국말, 한글, 朝鮮語, ハングル", "korean"),
    "vi": Row("Tiếng Việt", "ベトナム語", "Vietnamese", "vn, vie, việt, việt nam", "vietnamese"),
    "pt": Row(
        "Português",
        "ポルトガル語",
        "Portuguese",
        "por, br, português do Brasil, português brasileiro, português Brasil, brazilian portuguese",
        "portuguese",
    ),
}

if TYPE_CHECKING:
    Language = str
else:
    Language = Literal[tuple(TABLE)]


def spoken(language: Language) -> Spoken:
    return TABLE[language].answers


def named(language: Language, reader: Language) -> str:
    """Its own name, and the one by which the reader knows it."""
    row = TABLE[language]
    if spoken(reader) == "ja":
        return row.name if row.name == row.japanese else f"{row.name}・{row.japanese}"
    return row.name if row.name == row.english else f"{row.name} ({row.english})"


def find_language(typed: str) -> Language | None:
    """From a code, a name or a locale, whatever its case or accents: `zh_TW`, `pt-BR`, `한국어`."""
    if language := _PLAIN.get(_plain(typed)):
        return language
    # A region that makes no difference to us, as in en-GB or zh-Hant-HK.
    start, _, region = typed.strip().replace("_", "-").partition(".")[0].rpartition("-")
    return _PLAIN.get(_plain(start)) if len(region) == 2 and region.isalpha() else None


def _plain(text: str) -> str:
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", text.casefold())))


SPELLINGS = {
    spelling.strip(): code
    for code, row in TABLE.items()
    for spelling in (code, *row[:3], *row.spellings.split(","), named(code, "ja"), named(code, "en"))
    if spelling
}
_PLAIN = {_plain(spelling): code for spelling, code in SPELLINGS.items()}
