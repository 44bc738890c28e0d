"""A subscription from the keys and values that people write, in the config file or in the chat."""

from collections.abc import Callable, Mapping
from dataclasses import fields
from datetime import timedelta
from functools import lru_cache
from typing import Any

from bot.alerts.keys import thresholds
from bot.alerts.keys.errors import SubscriptionError
from bot.alerts.keys.lists import read_topics
from bot.alerts.keys.mentions import mention_suits, read_mentions
from bot.alerts.keys.names import nearest_keys
from bot.alerts.keys.selection import Selection, read_selection, volcanoes_of
from bot.alerts.keys.spans import read_span, spell_span
from bot.alerts.keys.words import SWITCH, fold, is_off
from bot.alerts.subscription import Subscription, Topic
from bot.jma.scales import Grade, Intensity

__all__ = [
    "JSON",
    "KEYS",
    "LIST_KEYS",
    "SubscriptionError",
    "mention_suits",
    "nearest_keys",
    "normalise",
    "read_subscription",
]

JSON = str | int | float | bool | list[str]

KEYS = tuple(field.name for field in fields(Subscription))
LIST_KEYS = ("areas", "volcanoes", "topics", "mention")

_INTENSITIES = [str(intensity) for intensity in Intensity if intensity > Intensity.ZERO]
# Each threshold's reader, and the words to offer when it fails.
_THRESHOLDS: dict[str, tuple[Callable[[str], object], list[str]]] = {
    "min_intensity": (thresholds.intensity, _INTENSITIES),
    "min_lgint": (thresholds.lgint, ["1", "2", "3", "4"]),
    "min_magnitude": (thresholds.magnitude, ["5", "6.5", "8"]),
    "min_tsunami": (thresholds.grade, [grade.word for grade in Grade if grade]),
    "min_volcano_level": (thresholds.volcano_level, ["1", "2", "3", "4", "5"]),
    "mention_from": (thresholds.intensity, _INTENSITIES),
    "mention_cooldown": (read_span, ["10m", "30m", "2h", "7d"]),
    "checkin_from": (thresholds.intensity, _INTENSITIES),
}
_SHAKING = ("min_intensity", "min_lgint", "min_magnitude")


def read_subscription(values: Mapping[str, object]) -> Subscription:
    """Raises `SubscriptionError` for the first key that is wrong."""
    given = {key: _read(key, value) for key, value in values.items()}
    if isinstance(volcanoes := given.get("volcanoes"), Selection) and volcanoes.of_areas:
        given["volcanoes"] = volcanoes_of(given.get("areas", ()), volcanoes)
    elif "volcanoes" in given and "areas" not in given and all(given.get(key) is None for key in _SHAKING):
        # Whoever names a tsunami grade expects tsunami warnings, whatever else the rule is about.
        tsunami = {Topic.TSUNAMI} if given.get("min_tsunami") else set()
        given.setdefault("topics", frozenset({Topic.VOLCANO, *tsunami}))
    return Subscription(**given)


def normalise(values: Mapping[str, object]) -> dict[str, JSON]:
    """The keys given, each in the one spelling that is stored. It reads back as the same subscription."""
    subscription = read_subscription(values)
    return {key: _spell(key, getattr(subscription, key)) for key in KEYS if key in values}


def _read(key: str, value: object) -> Any:
    if key not in KEYS:
        raise SubscriptionError(key, value, "unknown_key", nearest_keys(str(key)))
    items = value if isinstance(value, list | tuple | set | frozenset) else [value]
    texts = [_text(key, item) for item in items]
    if key in LIST_KEYS:
        return _read_list(key, tuple(texts))
    if len(texts) > 1:
        raise SubscriptionError(key, value, "not_one")
    return _read_word(key, "".join(texts))


def _text(key: str, value: object) -> str:
    if isinstance(value, Grade):
        return value.word
    if isinstance(value, timedelta):
        return spell_span(value)
    if value is not None and not isinstance(value, str | int | float):
        raise SubscriptionError(key, value, "invalid")
    return "" if value is None else str(value)


@lru_cache(maxsize=256)  # a large config repeats a few thresholds
def _read_word(key: str, text: str) -> object:
    if key == "drills":
        value: object = SWITCH.get(fold(text))
        offers = ["true", "false"]
    elif is_off(text):
        return None
    else:
        read, words = _THRESHOLDS[key]
        value = read(fold(text))
        offers = [*words, "off"]
    if value is None:
        raise SubscriptionError(key, text, "invalid" if fold(text) else "empty", offers)
    return value


@lru_cache(maxsize=256)
def _read_list(key: str, texts: tuple[str, ...]) -> object:
    if key == "mention":
        return tuple(dict.fromkeys(read_mentions(" ".join(texts))))
    if key == "topics":
        if topics := read_topics(" ".join(texts)):
            return frozenset(topics)
        raise SubscriptionError(key, "", "empty", ["default", "all"])
    return read_selection(key, texts) or (() if key == "areas" else "all")


def _spell(key: str, value: Any) -> JSON:
    if value is None:
        return "off"
    if key in ("areas", "volcanoes"):
        return "all" if value in ((), "all") else Selection.of(value).keys()
    if key == "topics":
        return [topic.value for topic in Topic if topic in value]
    if isinstance(value, Grade):
        return value.word
    if isinstance(value, timedelta):
        return spell_span(value)
    if isinstance(value, Intensity):
        return str(value)
    return value if isinstance(value, int | float) else list(value)
