"""A subscription's thresholds. Each reader takes a folded word, and gives None for a bad one."""

import re

from bot.jma.scales import INTENSITY_BY_CODE, Grade, Intensity

_NUMERALS = str.maketrans("一二三四五六七", "1234567")
_HALVES = {
    **dict.fromkeys(["-", "ー", "弱", "lower", "low", "weak", "minus", "jaku", "じゃく"], "-"),
    **dict.fromkeys(["+", "強", "upper", "strong", "plus", "kyo", "きょう"], "+"),
}
_GRADES = {
    word: grade
    for grade, words in {
        Grade.FORECAST: ("forecast", "forecasts", "予報", "津波予報"),
        Grade.ADVISORY: ("advisory", "advisories", "注意報", "津波注意報"),
        Grade.WARNING: ("warning", "warnings", "警報", "津波警報"),
        Grade.MAJOR: ("major", "majorwarning", "majorwarnings", "大津波", "大津波警報"),
    }.items()
    for word in words
}
_VOLCANO_KEYWORDS = {"火口周辺規制": 2, "入山規制": 3, "高齢者等避難": 4, "避難": 5}

# The pieces of a threshold: [at least] [label] [at least] value [or more]. Phrases are made of them too.
AT_LEAST = r"(?:>|&gt;)\s*=|=(?:>|&gt;)|[≧≥]|at\s*least|from|min(?:imum)?\.?|最低"
OR_MORE = (
    r"以上|いじょう|から|[〜~↑+]|(?:or|and|&amp;|&)\s*(?:more|higher|above|over|greater|stronger|worse|up)"
)
HALF = "|".join(map(re.escape, _HALVES))
INTENSITY = r"(?:最大)?震度|しんど|(?:(?:jma|seismic|max(?:imum)?)\s*)*(?:intensity|shindo)"
LGINT = r"長周期(?:地震動)?\s*(?:階級)?|階級|lgint|class"
LGINT += r"|long[-\s]*period\s*(?:(?:ground\s*)?motion\s*)?(?:class)?"
MAGNITUDE = r"マグニチュード|規模|magnitude|mag\.?|m[jw]?"
LEVEL = r"(?:噴火)?(?:警戒)?レベル|(?:alert\s*)?level|lv\.?"


def _bare(word: str, label: str = "") -> str:
    """A folded word without spaces, its label (震度) or its "or more"."""
    word = re.sub(r"\s", "", word).translate(_NUMERALS)
    word = re.sub(rf"^(?:{AT_LEAST})?(?:(?:{label})(?:[はが:=]|of)?)?(?:{AT_LEAST})?", "", word)
    word = re.sub(r"(?:の(?:地震|揺れ))?[。.]?$", "", word, count=1)
    if label == INTENSITY and (step := re.match(r"[56]\+", word)):  # this + is 強
        return step[0] + re.sub(rf"(?:{OR_MORE})$", "", word[2:])
    return re.sub(rf"(?:{OR_MORE})$", "", word)


def intensity(word: str) -> Intensity | None:
    word = re.sub(r"^(lower|upper)([56])$", r"\2\1", _bare(word, INTENSITY))
    step, half = word[:1], re.sub("^-(?=[a-z])", "", word[1:])
    if step in ("5", "6"):
        return INTENSITY_BY_CODE.get(step + _HALVES.get(half or "-", ""))
    return None if word == "0" else INTENSITY_BY_CODE.get(word)


def lgint(word: str) -> int | None:
    word = _bare(word, LGINT)
    return int(word) if re.fullmatch("[1-4]", word) else None


def magnitude(word: str) -> float | None:
    word = _bare(word, MAGNITUDE)
    return float(word) if re.fullmatch(r"[0-9](\.[0-9]{1,2})?|10(\.0)?", word) else None


def grade(word: str) -> Grade | None:
    return _GRADES.get(_bare(re.sub("tsunamis?", "", word)))


def volcano_level(word: str) -> int | None:
    word = _bare(word, LEVEL)
    return int(word) if re.fullmatch("[1-5]", word) else _VOLCANO_KEYWORDS.get(word)
