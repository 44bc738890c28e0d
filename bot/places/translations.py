"""Names in the languages of alerts. A language's table is read when it is first needed."""

import unicodedata
from functools import cache
from importlib.resources import files
from typing import Literal

from bot.languages import Language
from bot.places.table import Table, english, read

# Tide gauges, and epicentres and volcanoes abroad, are known by their Japanese names.
Uncoded = Literal["gauge", "abroad", "volcano_abroad"]


def translated(table: Table, code: str, language: Language) -> str | None:
    """None where the Japanese has to serve. A language with no table of its own has the English names."""
    if language == "ja":
        return None
    own = _names(language)
    if own and language != "en":
        return own.get(f"{table}:{code}")
    return _names("en").get(f"{table}:{code}") or english(table, code)


def translated_name(table: Uncoded, japanese: str, language: Language) -> str | None:
    if language == "ja":
        return None
    return (_names(language) or _names("en")).get(f"{table}:{unicodedata.normalize('NFKC', japanese)}")


@cache
def _names(language: Language) -> dict[str, str]:
    if not (files(__package__) / "data" / "names" / f"{language}.tsv").is_file():
        return {}
    return {f"{row['table']}:{row['key']}": row["name"] for row in read(f"names/{language}")}
