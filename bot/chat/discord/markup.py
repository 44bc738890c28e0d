"""Plain text that stays plain in Discord's Markdown. Only what would become markup is touched."""

import re

from bot.render.text import clip, units

_BREAK = "\u200b"  # zero-width space, for markup that a backslash does not stop
_TO_FULL_WIDTH = 0xFEE0

# Apart from `link`, each alternative matches the one ASCII character that makes the markup.
_MARKUP = re.compile(
    r"""
    (?P<link> https://(?:[a-z0-9-]+\.)*jma\.go\.jp/[\w./\#=&?%-]*
            | https://discord\.com/channels/(?:\d+|@me)/\d+/\d+ )
    | ^(?P<lead>[^\S\n]*)(?P<block> > | \#(?=\#{0,2}\s) | -(?=\#?\s) | \*(?=\s) )
    | ^(?P<number>[^\S\n]*\d+)(?P<dot>\.)(?=\s)
    | (?P<paired> [*_`] )
    | (?P<escaped> \\ | ~(?=~) | (?<=~)~ | \|(?=\|) | (?<=\|)\| )
    | (?P<broken> @(?=everyone|here)
                | <(?=[@\#/:+]|[\w.+-]{1,64}[:@])
                | \](?=\()
                | :(?=//|(?:\d*[a-z_+-][\w+-]{0,64}|100|1234):)
                | (?<=discord)\.(?=gg/|com/) )
    """,
    re.VERBOSE | re.MULTILINE | re.ASCII | re.IGNORECASE,
)


def escape(text: str) -> str:
    """The text as it must be sent to read the same. At most twice as long."""
    paired = {character for character in "*_`" if text.count(character) > 1}

    def defuse(match: re.Match[str]) -> str:
        if match.lastgroup == "link":
            return f"<{match[0]}>"  # or Japanese text after it would become part of the address
        if match.lastgroup == "broken":
            return match[0] + _BREAK
        if match.lastgroup == "paired" and match[0] not in paired:
            return match[0]
        return f"{match[0][:-1]}\\{match[0][-1]}"

    return _MARKUP.sub(defuse, text)


def escape_within(text: str, limit: int) -> str:
    """Where escapes would not fit, full-width look-alikes take their place: those add no length."""
    escaped = escape(text)
    if units(escaped) <= limit:
        return escaped
    return clip(_MARKUP.sub(_widen, text), limit)


def _widen(match: re.Match[str]) -> str:
    if match.lastgroup == "link":
        return match[0]
    return match[0][:-1] + chr(ord(match[0][-1]) + _TO_FULL_WIDTH)
