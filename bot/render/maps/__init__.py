"""The map on a card: which telegram it shows, when it changes, and the picture itself."""

from hashlib import sha256
from threading import Lock
from weakref import WeakKeyDictionary

from bot.alerts.event import Event
from bot.jma import Telegram
from bot.languages import Language, spoken
from bot.render.maps.page import draw_page, legible
from bot.render.maps.scenes import scene_of
from bot.render.maps.subject import subject_of
from bot.render.message import Picture

__all__ = ["draw_map", "map_key", "subject_of"]

_keys: WeakKeyDictionary[Event, dict[tuple[str, Language], str]] = WeakKeyDictionary()
_drawing = Lock()  # the fonts are shared, and one picture at a time bounds the memory


def map_key(event: Event, subject: Telegram, language: Language) -> str:
    """Equal when `draw_map` would give the same picture. Worked out once for each `Event` object."""
    known = _keys.setdefault(event, {})
    if (subject.digest, language) not in known:
        scene = scene_of(event, subject, language)
        known[subject.digest, language] = sha256(repr(scene).encode()).hexdigest()[:32]
    return known[subject.digest, language]


def draw_map(event: Event, subject: Telegram, language: Language) -> Picture:
    """`subject` is what `subject_of` chose. This blocks, so call it in a worker thread."""
    scene = scene_of(event, subject, language)
    with _drawing:
        lettered = spoken(language) == "ja" or language == "en" or legible(scene)
        png = draw_page(scene if lettered else scene_of(event, subject, "en"))
    return Picture(png, scene.alt_text, sha256(png).hexdigest())
