"""A name that JMA has not translated, put together from those that it has and from our glossary."""

import csv
import re
from collections.abc import Iterator, Mapping
from pathlib import Path

from babel import Locale

from bot.languages import TABLE

KANA = re.compile("[ぁ-ゖァ-ヴー]{2}")
# A place inside another, which Japanese writes with nothing between them.
_INSIDE = re.compile(r"(北海道|東京都|.{2,3}県|.+?州|アリューシャン列島)(?!太平洋|日本海|瀬戸内海)(.+)")


def glossary(name: str) -> list[dict[str, str]]:
    _note, *lines = (Path(__file__).parent / f"{name}.tsv").read_text(encoding="utf-8").splitlines()
    return list(csv.DictReader(lines, delimiter="\t", quoting=csv.QUOTE_NONE, restval=""))


class Composer:
    def __init__(self, language: str, known: Mapping[str, str]) -> None:
        """`known` holds JMA's own translations, by Japanese name."""
        self._language = language
        self._forms = {row["ja"]: row.get(language) or row["en"] for row in glossary("forms")}
        countries = Locale.parse(language, sep="-").territories
        self._known = {name: countries[code] for code, name in Locale("ja").territories.items()}
        for row in glossary("words"):
            own = row.get(language) or self.reading(row["ja"], row["en"])
            if row["en"].startswith("@"):
                self._known[row["ja"]] = countries[row["en"][1:]]
            elif own != "-":
                self._known[row["ja"]] = own
        self._known |= known

    def reading(self, japanese: str, latin: str) -> str:
        return japanese if TABLE[self._language].kanji and not KANA.search(japanese) else latin

    def form(self, form: str, *parts: str) -> str:
        return self._forms[form].format(*parts)

    def name(self, japanese: str) -> str | None:
        return self._known.get(japanese) or next(self._composed(japanese), None)

    def _composed(self, japanese: str) -> Iterator[str]:
        if match := _INSIDE.fullmatch(japanese):
            yield from self._filled("{}、{}", match)
        for form in self._forms:
            if match := re.fullmatch(form.replace("{}", "(.+?)"), japanese):
                yield from self._filled(form, match)

    def _filled(self, form: str, match: re.Match[str]) -> Iterator[str]:
        parts = [self.name(part) or "" for part in match.groups()]
        if all(parts):
            yield self.form(form, *parts)
