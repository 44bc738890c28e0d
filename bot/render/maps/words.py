"""Names, times and lists in a map's language."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime

from bot.jma.quake import Quake
from bot.languages import TABLE, Language, spoken
from bot.places import Kind, Place
from bot.render.wording import naming, values
from bot.render.wording.catalogue import say, within
from bot.render.wording.joining import joined

_LONGEST_LIST = 6
_DESIGNATORS = re.compile("(?:Província|Região) de ")  # with these, a label finds no room


@dataclass(frozen=True)
class Words:
    language: Language

    def __call__(self, japanese: str, english: str) -> str:
        """For a name that we have only in kanji and in Latin letters."""
        return japanese if TABLE[self._of_names].kanji else english

    @property
    def _of_names(self) -> Language:
        """A map has no room for the readings of Easy Japanese."""
        return "ja" if spoken(self.language) == "ja" else self.language

    def say(self, message: str, /, **figures: object) -> str:
        return say(self.language, message, **figures)

    def name(self, place: Place) -> str:
        return values.place_name(place, self._of_names)

    def short_name(self, place: Place) -> str:
        bare = place.kind is Kind.CITY and place.name[-1] in "市町村"
        if self.language != "en" and (TABLE[self._of_names].kanji or not bare):
            return _DESIGNATORS.sub("", self.name(place).replace(" da Província de", ","))
        english = place.english.replace(" Prefecture", "")
        for suffix in (" City", " Town", " Village"):
            english = english.removesuffix(suffix)
        return english or place.name

    def time(self, moment: datetime) -> str:
        return values.date_and_time(moment, self.language)

    def about(self, moment: datetime | None) -> str:
        return self.say("Around %(time)s", time=self.time(moment)) if moment else ""

    def issued(self, moment: datetime) -> str:
        return self.say("Issued %(time)s", time=self.time(moment))

    def epicentre(self, quake: Quake) -> str:
        return quake.name if self._of_names == "ja" else naming.epicentre(quake, self.language)

    def magnitude(self, quake: Quake) -> str:
        if quake.over_m8:
            return self.say("over M8")
        return "" if quake.magnitude is None else values.magnitude(quake, self.language)

    def line(self, *parts: str) -> str:
        return joined(parts, "facts", self.language)

    def listing(self, heading: str, names: Iterable[str]) -> str:
        unique = list(dict.fromkeys(names))
        shown, left = joined(unique[:_LONGEST_LIST], "list", self.language), len(unique) - _LONGEST_LIST
        if left > 0:
            shown = self.say(within("map", "%(places)s and %(count)s more"), places=shown, count=left)
        return joined([heading, shown], "field", self.language) if unique else ""

    def sentences(self, parts: Iterable[str]) -> str:
        stop = self.say(within("between the parts of a map's description", "%(a)s. %(b)s"), a="", b="")
        return stop.join(filter(None, parts))
