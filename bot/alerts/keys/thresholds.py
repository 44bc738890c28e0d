"""A subscription's thresholds. Each reader takes a folded word, and gives None for a bad one."""

import re

from bot.jma.scales import INTENSITY_BY_CODE, Grade, Intensity

_NUMERALS = str.maketrans("一二三四五六七", "1234567")
_HALVES = {
    **dict.fromkeys(["-", "ー", "弱", "lower", "low", "weak", "minus"], "-"),
    **dict.fromkeys(["+", "強", "upper", "strong", "plus"], "+"),
}
_GRADES = {
    word: grade
    for grade, words in {
        Grade.FORECAST: ("forecast", "予報", "津波予報"),
        Grade.ADVISORY: ("advisory", "注意報", "津波注意報"),
        Grade.WARNING: ("warning", "警報", "津波警報"),
        Grade.MAJOR: ("major", "majorwarning", "大津波", "大津波警報"),
    }.items()
    for word in words
}
_VOLCANO_KEYWORDS = {"火口周辺規制": 2, "入山規制": 3, "高齢者等避難": 4, "避難": 5}


def _bare(word: str, label: str = "") -> str:
    """A folded word without spaces, its label (震度) or its "or more"."""
    word = re.sub(r"\s", "", word).translate(_NUMERALS)
    return re.sub(f"^(?:>=|≧|≥)?(?:{label})?|(?:以上|ormore)$", "", word)


def intensity(word: str) -> Intensity | None:
    word = _bare(word, "震度|intensity|shindo")
    step, half = word[:1], word[1:]
    if step in ("5", "6"):
        return INTENSITY_BY_CODE.get(step + _HALVES.get(half or "-", ""))
    return None if word == "0" else INTENSITY_BY_CODE.get(word)


def lgint(word: str) -> int | None:
    word = _bare(word, "(?:長周期(?:地震動)?)?(?:階級|class)?")
    return int(word) if re.fullmatch("[1-4]", word) else None


def magnitude(word: str) -> float | None:
    word = _bare(word, "マグニチュード|magnitude|m[jw]?")
    return float(word) if re.fullmatch(r"[0-9](\.[0-9]{1,2})?|10(\.0)?", word) else None


def grade(word: str) -> Grade | None:
    return _GRADES.get(_bare(word).replace("tsunami", ""))


def volcano_level(word: str) -> int | None:
    word = _bare(word, r"(?:噴火警戒)?レベル|level|lv\.?")
    return int(word) if re.fullmatch("[1-5]", word) else _VOLCANO_KEYWORDS.get(word)
