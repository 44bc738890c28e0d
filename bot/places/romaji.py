"""Kana in Latin letters, as Japan's road signs write them: Hepburn, with no marks for long vowels."""

import re
import unicodedata

_SMALL = "'"  # stands before the sound of a small kana until it is joined to the one before
_HEPBURN = {"si": "shi", "ti": "chi", "tu": "tsu", "hu": "fu", "zi": "ji", "di": "ji", "du": "zu", "wo": "o"}
_JOINS = (
    (r"(sh|ch|j)i'y?", r"\1"),
    (r"i'y", "y"),
    (r"'tsu(ch)", r"t\1"),
    (r"'tsu(.?)", r"\1\1"),
    (r"\bu'", "w"),
    (r"[aiueo]?'", ""),
    (r"o[ou](?!ra\b)", "o"),  # a final 浦 begins a word of its own
    (r"uu(?!ra\b)", "u"),
)


def romaji(kana: str) -> str:
    text = "".join(map(_sound, kana))
    for pattern, joined in _JOINS:
        text = re.sub(pattern, joined, text)
    return text.title()


def _sound(character: str) -> str:
    name = unicodedata.name(character, "").lower().split()
    if name[:2] not in (["hiragana", "letter"], ["katakana", "letter"]):
        return {"ー": "", "・": " ", "＝": " "}.get(character, character)
    return _SMALL * ("small" in name) + _HEPBURN.get(name[-1], name[-1])
