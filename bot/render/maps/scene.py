"""Everything that a map shows, as plain values. Equal scenes give equal pictures."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

from bot.alerts.subscription import Language
from bot.render.maps.words import Words
from bot.render.wording.catalogue import phrase

Position = tuple[float, float]  # latitude first
Shape = Literal["circle", "square", "triangle", "hollow", "cross", "line", "patch", "ring"]

_LONGEST_ALT_TEXT = 900  # Slack takes 1,000 characters and Discord 1,024


class Symbol(NamedTuple):
    shape: Shape
    colour: str
    text: str = ""
    rank: int = 0  # the higher lies on top, and a line of higher rank is thicker


class Mark(NamedTuple):
    at: Position
    symbol: Symbol


class Label(NamedTuple):
    at: Position
    text: str


class Area(NamedTuple):
    """A tsunami coast or an earthquake region, by its code in our tables."""

    code: str
    symbol: Symbol


class Zone(NamedTuple):
    corners: tuple[Position, ...]
    symbol: Symbol


class Key(NamedTuple):
    """An entry in the legend."""

    symbol: Symbol | None
    text: str = ""


@dataclass(frozen=True)
class Scene:
    """The contents of one map, before it is drawn."""

    language: Language
    drill: bool
    title: str
    subtitle: str
    colour: str
    focus: tuple[Position, ...]  # what the frame must hold
    least_km: int = 260
    legend: tuple[Key, ...] = ()
    summary: str = ""  # for the alt text alone
    epicentres: tuple[Position, ...] = ()
    marks: tuple[Mark, ...] = ()
    labels: tuple[Label, ...] = ()  # the most important first
    coasts: tuple[Area, ...] = ()
    regions: tuple[Area, ...] = ()
    zones: tuple[Zone, ...] = ()

    @property
    def alt_text(self) -> str:
        words = Words(self.language)
        message = phrase("[DRILL] Map: %(description)s") if self.drill else phrase("Map: %(description)s")
        description = words.sentences([self.title, self.subtitle, self.summary])
        text = " ".join(words.say(message, description=description).split())
        return text if len(text) <= _LONGEST_ALT_TEXT else f"{text[: _LONGEST_ALT_TEXT - 1]}…"
