"""Words as people type them, for every setting."""

import re
import unicodedata
from collections.abc import Iterable
from difflib import get_close_matches

from bot.alerts.subscription import Language
from bot.languages import SPELLINGS

OFF = frozenset({"off", "false", "no", "none", "なし", "無し", "オフ", "無効", "いいえ"})
ON = frozenset({"on", "true", "yes", "あり", "有り", "オン", "有効", "はい"})
ALL = frozenset({"all", "すべて", "全て", "全部", "全国"})
SWITCH = dict.fromkeys(OFF | {"0"}, False) | dict.fromkeys(ON | {"1"}, True)

_DASHES = str.maketrans(dict.fromkeys("‐‑‒–—―−", "-"))
_INVISIBLE = re.compile("[\u200b-\u200f\u2060\ufeff]")
_TOKEN = re.compile(r"(?:xox[a-z]|xapp)-\S*|(?=[\w.-]*\d)[\w.-]{28,}|(?<=://)\S*(?=@)|https?:/\S*", re.ASCII)
_LONGEST_SHOWN = 40


def narrow(text: str) -> str:
    """The text in ordinary width, trimmed, with plain dashes and no invisible characters."""
    return _INVISIBLE.sub("", unicodedata.normalize("NFKC", text)).translate(_DASHES).strip()


def fold(text: str) -> str:
    return narrow(text).casefold()


def is_off(value: object) -> bool:
    return value is False or (isinstance(value, str) and fold(value) in OFF)


def split_list(text: str) -> list[str]:
    """The items of `青森、岩手` or `Aomori, Iwate`."""
    return [item.strip() for item in re.split(r"[,、;\n]", narrow(text)) if item.strip()]


def nearest(word: str, known: Iterable[str], cutoff: float = 0.6) -> list[str]:
    """Up to three known words like this one, best first."""
    return get_close_matches(fold(word), sorted(known), cutoff=cutoff)


def shown(value: object) -> str:
    """A value as an error may repeat it: one short line, without anything that looks like a secret."""
    line = "".join(char if char.isprintable() else " " for char in str(value)[: _LONGEST_SHOWN * 10])
    line = _TOKEN.sub("***", line)
    return line if len(line) <= _LONGEST_SHOWN else line[:_LONGEST_SHOWN] + "…"


# Released; `languages.find_language` knows more ways to type them.
LANGUAGES: dict[str, Language] = {fold(spelling): code for spelling, code in SPELLINGS.items()}
