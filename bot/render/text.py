"""JMA's text made fit for a phone, and lengths as the platforms count them."""

import re
import unicodedata
from functools import lru_cache

# Controls but the newline, invisible and direction-changing characters, and lone surrogates.
_UNSEEN = re.compile(
    "[\x00-\x09\x0b-\x1f\x7f-\x9f\xad\u061c\u200b-\u200f\u2028-\u202e\u2060-\u206f\ud800-\udfff\ufeff]"
)
_NARROW = {ord(c) + 0xFEE0: c for c in map(chr, range(0x21, 0x7F)) if c.isalnum() or c == "%"} | {9: " "}
_INNER_SIGN = re.compile(r"(?<=[0-9A-Za-z])[．／](?=[0-9A-Za-z])|(?<=\d)：(?=\d\d)|(?<=\d)，(?=\d{3}(?!\d))")
_ADDRESS = re.compile(r"https?[:：][/／]{2}[!-~！-＇＊-～]+")
_PADDING = re.compile(r"(?<=[和成年月時])[ 　](?=\d[年月日分])|[ 　]+(?=：)")
_GAP = re.compile(r"[ 　]{2,}")
# Some relays turn line breaks into spaces.
_LOST_BREAK = re.compile(r"(?<=[。］]) (?=[　［])")

_WRAPPED_COLUMNS = range(56, 75)  # JMA wraps at about 34 full-width characters
_OPENER = re.compile(
    r"[・※＊◆■●○＜［【]|[0-9０-９]{1,2}[．.](?![0-9０-９])|[（(](?:注[0-9０-９]?|[0-9０-９])[）)]"
)
_LABEL = re.compile(r"[^、。]{1,10}：")


def units(text: str) -> int:
    """Length in UTF-16 units, which is never less than either platform's count."""
    return len(text.encode("utf-16-le", "replace")) // 2


def head(text: str, limit: int) -> str:
    """As much of the start as fits, never half a character."""
    return text.encode("utf-16-le", "replace")[: 2 * max(limit, 0)].decode("utf-16-le", "ignore")


def clip(text: str, limit: int) -> str:
    return text if units(text) <= limit else head(text, limit - 1) + "…"


def visible(text: str) -> str:
    return _UNSEEN.sub("", text)


@lru_cache(maxsize=8192)
def tidy(name: str) -> str:
    """A name or a sentence, on one line."""
    return _tidy_line(name.replace("\n", " "))


def prose(text: str) -> str:
    """A line for each paragraph, where JMA wraps by hand."""
    paragraphs: list[str] = []
    previous = ""
    for line in map(str.rstrip, _LOST_BREAK.sub("\n", text).splitlines()):
        if line and previous and _continues(paragraphs[-1], previous, line):
            paragraphs[-1] += line.lstrip()
        else:
            paragraphs.append(line)
        previous = line
    return rows("\n".join(paragraphs))


def rows(text: str) -> str:
    """For text whose every line break is meant."""
    return "\n".join(filter(None, map(_tidy_line, text.splitlines())))


def _tidy_line(line: str) -> str:
    line = visible(line.translate(_NARROW)).strip()
    for pattern in (_ADDRESS, _INNER_SIGN):
        line = pattern.sub(lambda match: unicodedata.normalize("NFKC", match[0]), line)
    return _GAP.sub("　", _PADDING.sub("", line))


def _continues(paragraph: str, previous: str, line: str) -> bool:
    if previous.endswith("、"):
        return True
    if _columns(previous) not in _WRAPPED_COLUMNS or _columns(line) >= _WRAPPED_COLUMNS.stop:
        return False
    if line[0] in "。、）」":
        return True
    if previous.endswith(("。", "＞", "］", "】", "＊")) or _GAP.search(previous.strip()):
        return False
    if _OPENER.match(line.lstrip()) and not line.startswith(("・", "○")):
        return False
    item = _OPENER.match(paragraph.lstrip())
    if _indent(line):  # a new paragraph, unless it hangs under an item of a list
        return bool(item) and _indent(line) > _indent(paragraph) and not _OPENER.match(line.lstrip())
    return not (_LABEL.match(line) or (item and line[0] == item[0]))


def _indent(line: str) -> int:
    return _columns(line[: len(line) - len(line.lstrip())])


def _columns(line: str) -> int:
    return sum(1 if character.isascii() else 2 for character in line)
