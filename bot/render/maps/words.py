"""Names, times and lists in a map's language. The English of the maps is model-written."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime

from bot import places
from bot.alerts.subscription import Language
from bot.jma.quake import Quake
from bot.places import Place
from bot.render.wording.values import date_and_time

_LONGEST_LIST = 6


@dataclass(frozen=True)
class Words:
    language: Language

    def __call__(self, japanese: str, english: str) -> str:
        return japanese if self.language == "ja" else english

    def name(self, place: Place) -> str:
        return self(place.name, place.english or place.name)

    def short_name(self, place: Place) -> str:
        english = place.english.replace(" Prefecture", "")
        for suffix in (" City", " Town", " Village"):
            english = english.removesuffix(suffix)
        return self(place.name, english or place.name)

    def time(self, moment: datetime) -> str:
        return date_and_time(moment, self.language)

    def about(self, moment: datetime | None) -> str:
        return self.time(moment) + self("ごろ", "") if moment else ""

    def issued(self, moment: datetime) -> str:
        return self(f"{self.time(moment)} 発表", f"Issued {self.time(moment)}")

    def epicentre(self, quake: Quake) -> str:
        return self(quake.name, places.english("epicentre", quake.code) or quake.name)

    def magnitude(self, quake: Quake) -> str:
        if quake.over_m8:
            return self("M8超", "over M8")
        return "" if quake.magnitude is None else f"M{quake.magnitude:.1f}"

    def line(self, *parts: str) -> str:
        return self("　", " · ").join(filter(None, parts))

    def listing(self, heading: str, names: Iterable[str]) -> str:
        unique = list(dict.fromkeys(names))
        shown, left = self("、", "; ").join(unique[:_LONGEST_LIST]), len(unique) - _LONGEST_LIST
        more = self(f" ほか{left}", f" and {left} more") if left > 0 else ""
        return f"{heading}{self('：', ': ')}{shown}{more}" if unique else ""

    def sentences(self, parts: Iterable[str]) -> str:
        return self("。", ". ").join(filter(None, parts))
