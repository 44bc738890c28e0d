"""Keeps text as text. Slack has no switch that turns pings off, so escaping is the only guard."""

import html
import re
from typing import Any

from bot.render.text import head, units

_FULL_WIDTH = {ord(mark): ord(mark) + 0xFEE0 for mark in "&<>*_~`@:"}
_CONTROL = re.compile("[&<>]")
_EMOJI_NAME = r":(?!\d\d:)(?=[\w+'-]+:)"  # but not a time of day
# Every block of Unicode that holds an emoji.
_EMOJI = re.compile("[\xa9\xae\u203c\u2049\u20e3-\u2bff\u3030\u303d\u3297\u3299\ufe0f\U0001f000-\U0001faff]")
_MARKUP = re.compile(
    rf"""
    (?<![a-z0-9])[*_~`] | [*_~`](?![a-z0-9])  # emphasis; inside a word it does nothing
    | (?<![a-z0-9])@                          # a name
    | {_EMOJI_NAME}
    | ^>                                      # a quotation
    """,
    re.ASCII | re.IGNORECASE | re.MULTILINE | re.VERBOSE,
)


def escape(text: str, limit: int) -> str:
    """Escape `&<>`. Where entities would pass `limit`, full-width forms stand in: they add no length."""
    escaped = html.escape(text, quote=False)
    return escaped if units(escaped) <= limit else _CONTROL.sub(_widen, text)


def plain_text(text: str, limit: int) -> dict[str, Any]:
    """Slack may show an emoji as its :name: unless `emoji` is on, and then draws any :name: in the text."""
    emoji = bool(_EMOJI.search(text))
    if emoji:
        text = re.sub(_EMOJI_NAME, _widen, text, flags=re.ASCII)
    return {"type": "plain_text", "text": escape(text, limit), "emoji": emoji}


def section(text: str, limit: int) -> dict[str, Any]:
    """A block of plain text that does not fold behind "Show more"."""
    return {"type": "section", "text": plain_text(text, limit), "expand": True}


def defuse(text: str, limit: int) -> str:
    """Escape for a field that is read as mrkdwn, which has no escape for its own marks."""
    return escape(_MARKUP.sub(_widen, text), limit)


def split(text: str, size: int, separator: str) -> list[str]:
    """Pieces of at most `size` units, broken at `separator` where there is one. None is blank."""
    pieces = []
    while units(text) > size:
        start = head(text, size)
        piece = start.rpartition(separator)[0] or start or text[0]
        pieces.append(piece)
        text = text[len(piece) :].removeprefix(separator)
    return [piece for piece in [*pieces, text] if piece.strip()]


def _widen(match: re.Match[str]) -> str:
    return match[0].translate(_FULL_WIDTH)
