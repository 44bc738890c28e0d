"""The values of `areas`, `volcanoes` and `topics`."""

import re
from collections.abc import Callable, Sequence
from contextlib import suppress

from bot.alerts.keys.errors import SubscriptionError
from bot.alerts.keys.place_faults import place_fault
from bot.alerts.keys.selection import read_selection
from bot.alerts.keys.words import ALL, fold, narrow, nearest, split_list
from bot.alerts.subscription import DEFAULT_TOPICS, Topic
from bot.places import Kind, Place, PlaceError

__all__ = ["JAPANESE_TOPICS", "leading_place", "list_words", "place_fault", "read_places", "read_topics"]

_LONGEST_NAME = 11  # in words

JAPANESE_TOPICS = {
    Topic.EARTHQUAKE: ("地震", "地震情報"),
    Topic.EEW: ("緊急地震速報", "緊急地震速報(警報)"),
    Topic.TSUNAMI: ("津波", "津波情報"),
    Topic.MEGAQUAKE: ("巨大地震", "南海トラフ", "後発地震"),
    Topic.VOLCANO: ("火山", "噴火警報"),
    Topic.EEW_FORECAST: ("緊急地震速報予報", "緊急地震速報(予報)"),
    Topic.DISTANT: ("遠地地震", "遠地", "海外"),
    Topic.ERUPTIONS: ("噴火", "火山観測報"),
    Topic.ASHFALL: ("降灰", "降灰予報"),
    Topic.ASHFALL_ROUTINE: ("定時降灰予報", "降灰予報(定時)"),
    Topic.COMMENTARY: ("解説", "解説情報"),
    Topic.NOTICES: ("お知らせ",),
}
_TOPICS: dict[str, frozenset[Topic]] = {
    **{
        word: frozenset({topic}) for topic, words in JAPANESE_TOPICS.items() for word in (topic.value, *words)
    },
    **dict.fromkeys(ALL - {"全国"}, frozenset(Topic)),
    **dict.fromkeys(["default", "標準", "既定", "デフォルト"], DEFAULT_TOPICS),
}


def read_topics(text: str) -> list[Topic]:
    topics: list[Topic] = []
    for word in " ".join(split_list(re.sub(r"[・/]|(?<=[一-鿿])と|\band\b", ",", narrow(text)))).split():
        name = fold(word).replace("-", "_")
        name = name if name in _TOPICS else re.sub("(?:e?s|のみ|だけ)$", "", name.replace("quakes", "quake"))
        if name not in _TOPICS:
            raise SubscriptionError("topics", word, "invalid", nearest(name, _TOPICS) or map(str, Topic))
        topics += _TOPICS[name]
    return topics


def read_places(key: str, text: str) -> list[Place | None]:
    """The places that the text names under `areas` or `volcanoes`; None stands for all of them."""
    return [*read_selection(key, [text])] or [None] if split_list(text) else []


def list_words(text: str) -> list[str]:
    """The words of a list. The last word of each item ends in a comma."""
    return [word for item in split_list(text) for word in f"{item},".split()]


def leading_place(words: Sequence[str], find: Callable[[str], Place]) -> tuple[Place, int]:
    """The one place that the words begin with, and how many of them it takes. Raises PlaceError."""
    for count in range(min(_LONGEST_NAME, len(words)), 1, -1):
        name = " ".join(words[:count]).rstrip(",")
        with suppress(PlaceError, SubscriptionError):
            place = find(name)
            if read_places("volcanoes" if place.kind is Kind.VOLCANO else "areas", name) == [place]:
                return place, count
    return find(words[0].rstrip(",")), 1
