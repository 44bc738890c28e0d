"""Names, times and lists in a map's language. The English of the maps is model-written."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime

from bot import places
from bot.alerts.subscription import Language
from bot.jma.quake import Quake
from bot.places import Place
from bot.render.wording import values
from bot.render.wording.catalogue import say, within
from bot.render.wording.joining import joined

_LONGEST_LIST = 6


@dataclass(frozen=True)
class Words:
    language: Language

    def __call__(self, japanese: str, english: str) -> str:
        """For a name that our tables have in these two alone."""
        return values.pick(self.language, japanese, english)

    def say(self, message: str, /, **figures: object) -> str:
        return say(self.language, message, **figures)

    def name(self, place: Place) -> str:
        return self(place.name, place.english or place.name)

    def short_name(self, place: Place) -> str:
        english = place.english.replace(" Prefecture", "")
        for suffix in (" City", " Town", " Village"):
            english = english.removesuffix(suffix)
        return self(place.name, english or place.name)

    def time(self, moment: datetime) -> str:
        return values.date_and_time(moment, self.language)

    def about(self, moment: datetime | None) -> str:
        return self.say("Around %(time)s", time=self.time(moment)) if moment else ""

    def issued(self, moment: datetime) -> str:
        return self.say("Issued %(time)s", time=self.time(moment))

    def epicentre(self, quake: Quake) -> str:
        return self(quake.name, places.english("epicentre", quake.code) or quake.name)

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
