"""Mends the slips that people make in typing YAML. Every line keeps its number.

It goes token by token, so comments and quoted text are never taken for syntax.
"""

import re

from bot.config.platforms import PLATFORMS

# Goes before a word that starts with @, which YAML reserves, and is taken out of the value again.
SHIELD = "\u200b"
PREFIXES = ("pref", "region", "city", "coast", "volcano", "role", "user")

_MAX_NESTING = 100  # libyaml's stack would overflow on far more
_PREFIX = f"(?i:{'|'.join(PREFIXES)})"
_PLATFORM = f"(?i:{'|'.join(PLATFORMS)})"
# Most lines need nothing, and are passed over whole.
_ORDINARY_VALUE = r"""\w[\w:.+（）-]*+|\[(?:\w[\w（）]*+(?:, )?)*+\]|"[^"\\\n]*+"|'[^'\n]*+'"""
_ORDINARY_LINE = rf" *+(?:(?:- )?\w++:(?: (?:{_ORDINARY_VALUE}))?|- (?:\w[\w（）]*+|{_PREFIX}:\d++))\n"


def _tokens(*, key: bool, in_brackets: bool) -> re.Pattern[str]:
    """The blanks and comments before a token, and then the token, in a group that names its kind."""
    stop = r",\[\]{}" if in_brackets else ""
    word = rf"(?:[^\s:{stop}]++|:(?![\s{stop}]|\Z)|[^\S \t\n]|[ \t]++(?![#\s]))"
    # `pref:17` and `slack:C0123` are values, wherever they stand.
    value = rf"{_PREFIX}[:：](?:\d|[USW][A-Z0-9]|\$)|{_PLATFORM}[:：][\w#$]"
    kinds = {
        "key": key and rf"(?!{value})(?P<name>[\w-]++) *(?:：|:(?![/]))",
        "line": r"\n" if in_brackets else rf"\n(?:{_ORDINARY_LINE})*+",
        "item": r"[-－?](?=\s)",
        "open": r"[\[{]",
        "close": r"[\]}]",
        "comma": ",",
        "colon": ":" if in_brackets else r":(?=\s)",
        "quoted": r"""'(?:[^']|'')*+'?|"(?:[^"\\]|\\[\s\S])*+"?|[&*!][^\s,\[\]{}]*""",
        "curly": r"""[“”„＂][^“”＂"'\n]*[“”＂"]|[‘’＇][^‘’＇'\n]*[‘’＇']""",
        "block": not in_brackets and r"[|>].*(?:\n\s*?(?<=\n)(?P<indent> +)\S.*(?:\n(?P=indent).*|\n *$)*)?",
        "spaced": not key and rf"(?:{_PREFIX}[:：] +(?=\w)|{_PLATFORM}[:：] +(?=[\w$#])){word}+",
        # Between brackets, YAML would end a word at the braces of ${VAR} and at a URL's question mark.
        "unquoted": in_brackets and r"""(?=[^\s,\]}]*(?:\$\{|\?))(?:\$\{[^}'\n]*\}|[^\s,\[\]{}'"])+""",
        "plain": rf"{word}+|.",
    }
    choice = "|".join(f"(?P<{kind}>{pattern})" for kind, pattern in kinds.items() if pattern)
    return re.compile(rf"[ \t]*+(?:#.*+)?+(?:{choice})", re.MULTILINE)


_TOKENS = [[_tokens(key=key, in_brackets=within) for key in (False, True)] for within in (False, True)]


def mend(text: str) -> str:
    """Raises RecursionError if the text is nested beyond reason."""
    pieces: list[str] = []
    copied = at = brackets = items = 0
    key_may_follow = True
    while token := _TOKENS[brackets > 0][key_may_follow].match(text, at):
        kind, at, meant = token.lastgroup or "", token.end(), None
        if kind == "line":
            key_may_follow, items = key_may_follow or not brackets, 0
            continue
        key_may_follow = kind in ("item", "open", "comma")
        if kind == "key":
            if text[at - 1] != ":" or text[at : at + 1] not in " \n":
                meant = f"{token['name']}: "
        elif kind == "plain":
            if token[kind][0] == "@":
                meant = SHIELD + token[kind]
        elif kind in ("item", "open"):
            brackets, items = brackets + (kind == "open"), items + (kind == "item")
            if brackets + items > _MAX_NESTING:
                raise RecursionError
            if token[kind] == "－":
                meant = "-"
        elif kind == "close":
            brackets = max(brackets - 1, 0)
        elif kind == "curly":
            meant = f"'{token[kind][1:-1]}'"
        elif kind == "unquoted":
            meant = f"'{token[kind]}'"
        elif kind == "spaced":
            meant = re.sub("[:：] +", ":", token[kind], count=1)
        if meant:
            pieces += text[copied : token.start(kind)], meant
            copied = at
    return "".join([*pieces, text[copied:]])
