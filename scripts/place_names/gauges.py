"""Tide gauges, which JMA names only in Japanese, from their readings."""

import re
import unicodedata
from collections.abc import Iterator
from functools import cache

from bot import places
from bot.places import Kind
from bot.places.romaji import romaji
from place_names.composing import Composer

_OFFSHORE = re.compile(r"(.+?)((?:東方|南東)?沖)(?:(\d+)km([A-Z]?))?")
_READINGS = {"沖": "おき", "東方沖": "とうほうおき", "南東沖": "なんとうおき"}
# Islands and ports that begin a gauge's name, beside prefectures and municipalities.
_BEGINNINGS = {
    "利尻島": "りしりとう",
    "奥尻島": "おくしりとう",
    "伊豆大島": "いずおおしま",
    "三宅島": "みやけじま",
    "八丈島": "はちじょうじま",
    "神津島": "こうづしま",
    "父島": "ちちじま",
    "隠岐": "おき",
    "福江島": "ふくえじま",
    "対馬": "つしま",
    "壱岐島": "いきのしま",
    "種子島": "たねがしま",
    "与那国島": "よなぐにじま",
    "石垣島": "いしがきじま",
    "宮古島": "みやこじま",
    "気仙沼": "けせんぬま",
    "苫小牧": "とまこまい",
    "伏木": "ふしき",
    "渡島": "おしま",
    "むつ": "むつ",
    "三田尻": "みたじり",
    "石狩湾": "いしかりわん",
    "富山港": "とやまこう",
    "下関港": "しものせきこう",
    "北九州港": "きたきゅうしゅうこう",
    "長崎港": "ながさきこう",
}


def plain(text: str) -> str:
    return unicodedata.normalize("NFKC", text)


def gauge_name(name: str, kana: str, composer: Composer) -> str:
    if composer.reading(name, "") == name:
        return name
    kana = kana.replace("ひゆうが", "ひゅうが")  # a slip in JMA's table
    if offshore := _OFFSHORE.fullmatch(name):
        place, side, kilometres, letter = offshore.groups()
        latin = " ".join(_words(place, kana.rpartition(_READINGS[side])[0]))
        said = composer.form("{}" + side, latin)
        return f"{said} ({kilometres} km{letter and ', ' + letter})" if kilometres else said
    for ending, reading in (("漁港", "ぎょこう"), ("新港", "しんこう"), ("港", "こう")):
        if name.endswith(ending):
            words = _words(name.removesuffix(ending), kana.removesuffix(reading))
            return composer.form("{}港", " ".join(dict.fromkeys(words)))
    return " ".join(_words(name, kana))


def _words(name: str, kana: str) -> Iterator[str]:
    for start, reading, latin in _beginnings():
        if name.startswith(start) and name != start and kana.startswith(reading):
            yield latin
            yield from _words(name.removeprefix(start), kana.removeprefix(reading))
            return
    yield romaji(kana)


@cache
def _beginnings() -> list[tuple[str, str, str]]:
    found = [(name, kana, romaji(kana)) for name, kana in _BEGINNINGS.items()]
    found += [
        (c.name, c.kana, re.sub(" (City|Town|Village).*", "", c.english)) for c in places.every(Kind.CITY)
    ]
    found += [
        (p.name[:-1], re.sub("(けん|ふ|と)$", "", p.kana), p.english) for p in places.every(Kind.PREFECTURE)
    ]
    return sorted(found, key=lambda entry: -len(entry[0]))
