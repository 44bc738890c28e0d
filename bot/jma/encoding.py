"""JMA sends UTF-8, but a file that someone has saved may be anything that their editor liked."""

import codecs
import re

_OPENING = 2_000  # bytes; a telegram's title, in Japanese, comes well within them
_DECLARATION = re.compile(rb"<\?xml[^<>]{0,200}\?>")


def as_utf8(raw: bytes) -> bytes:
    """The bytes decide, not the XML declaration: an editor changes the encoding and leaves that as it was."""
    encoding = _encoding_of(raw[:_OPENING])
    if encoding != "utf-8":
        try:
            raw = raw.decode(encoding).encode()
        except UnicodeError:
            return raw  # damaged; the parser will say where
    raw = raw.removeprefix(codecs.BOM_UTF8).lstrip()
    declaration = _DECLARATION.match(raw)
    if declaration is None or b"utf-8" in declaration[0].lower():
        return raw
    if encoding == "utf-8" and raw[:_OPENING].isascii():
        return raw  # nothing has contradicted the declaration
    return raw[declaration.end() :]


def _encoding_of(opening: bytes) -> str:
    if opening.startswith(codecs.BOM_UTF16_LE) or opening[1:2] == b"\0":
        return "utf-16-le"
    if opening.startswith(codecs.BOM_UTF16_BE) or opening[:1] == b"\0":
        return "utf-16-be"
    try:
        codecs.getincrementaldecoder("utf-8")().decode(opening)
    except UnicodeDecodeError:
        return "euc-jp" if b"euc-jp" in opening[:100].lower() else "cp932"
    return "utf-8"
