"""The text of a file that a person wrote, however their editor saved it."""

import codecs
import re
from contextlib import suppress

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",  # before UTF-16, whose mark begins this one
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
# Half-width kana and private characters are what one Japanese encoding looks like when read as the other.
_MOJIBAKE = re.compile("[\uff61-\uff9f\ue000-\uf8ff\x80-\x9f]")


def decode(data: bytes) -> str:
    """Raises UnicodeDecodeError if the encoding is not clear."""
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return data.decode(encoding)
    if b"\0" in data:  # UTF-16 with no mark: the zeros are the high bytes of ASCII
        return data.decode("utf-16-le" if data[1::2].count(0) > data[::2].count(0) else "utf-16-be")
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:
        readings = []
        for encoding in ("cp932", "euc_jp"):
            with suppress(UnicodeDecodeError):
                readings.append(data.decode(encoding))
        if len(readings) > 1:
            readings = [text for text in readings if not _MOJIBAKE.search(text)]
        if len(readings) != 1:
            raise
        return readings[0]
