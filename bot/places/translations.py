"""Names in the languages of alerts. A language's table is read when it is first needed."""

import re
import unicodedata
from array import array
from bisect import bisect_left
from collections.abc import Sequence
from functools import cache
from importlib.resources import files
from typing import Literal

from bot.languages import Language
from bot.places.table import Table, english

# Tide gauges, and epicentres and volcanoes abroad, are known by their Japanese names.
Uncoded = Literal["gauge", "abroad", "volcano_abroad"]


def translated(table: Table, code: str, language: Language) -> str | None:
    """None where the Japanese has to serve. A language with no table of its own has the English names."""
    if language == "ja":
        return None
    if language != "en" and _rows(language):
        return _find(language, table, code)
    return _find("en", table, code) or english(table, code)


def translated_name(table: Uncoded, japanese: str, language: Language) -> str | None:
    if language == "ja":
        return None
    return _find(language if _rows(language) else "en", table, unicodedata.normalize("NFKC", japanese))


def _find(language: Language, table: str, key: str) -> str | None:
    rows, starts = _rows(language), _starts(language)
    wanted = f"{table}\t{key}\t".encode(errors="replace")
    index = bisect_left(starts, wanted, key=lambda start: rows[start : start + len(wanted)])
    if index == len(starts) or not rows.startswith(wanted, starts[index]):
        return None
    return rows[starts[index] + len(wanted) : rows.index(b"\n", starts[index])].decode().rstrip("\r")


@cache
def _rows(language: Language) -> bytes:
    """Sorted, and searched as they are: as a dictionary, each language would take a megabyte."""
    file = files(__package__) / "data" / "names" / f"{language}.tsv"
    return file.read_bytes().split(b"\n", 2)[2] if file.is_file() else b""


@cache
def _starts(language: Language) -> Sequence[int]:
    return array("I", (row.start() for row in re.finditer(b".+", _rows(language))))
