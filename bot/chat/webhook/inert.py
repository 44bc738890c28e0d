"""Text that stays text where markup has no sure escape: full-width look-alikes stand in."""

import re

_TO_FULL_WIDTH = 0xFEE0
# Apart from `link`, each alternative ends in the one ASCII character that makes the markup.
_MARKUP = re.compile(
    r"""
    (?P<link> https://(?:[a-z0-9-]+\.)*jma\.go\.jp/(?:[a-z0-9./\#=&?%-]|(?<=[a-z0-9])_(?=[a-z0-9]))* )
    | [*_~`<>@\\|$\#]
    | &(?=\#?\w+;)                       # an entity
    | \](?=[(\[:])                       # a link or a picture
    | :(?=//) | (?<=www)\.               # a bare address
    | :(?!\d\d:)(?=[\w+-]+:)             # an emoji, but not a time of day
    | ^[^\S\n]*(?: [-+=] | \d+[.)](?=\s) )  # a list, a rule or a heading
    """,
    re.VERBOSE | re.MULTILINE | re.ASCII | re.IGNORECASE,
)


def look_alikes(text: str) -> str:
    return _MARKUP.sub(_widen, text)


def _widen(match: re.Match[str]) -> str:
    if match.lastgroup == "link":
        return match[0]
    return match[0][:-1] + chr(ord(match[0][-1]) + _TO_FULL_WIDTH)
