"""The values of `areas`, `volcanoes` and `topics`."""

from collections.abc import Callable
from contextlib import suppress

from bot.alerts.key_errors import SubscriptionError
from bot.alerts.key_words import ALL, fold, nearest, split_list
from bot.alerts.subscription import DEFAULT_TOPICS, Topic
from bot.places import Place, PlaceError, find_area, find_volcano, label

_JAPANESE_TOPICS = {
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
        word: frozenset({topic})
        for topic, words in _JAPANESE_TOPICS.items()
        for word in (topic.value, *words)
    },
    **dict.fromkeys(ALL - {"全国"}, frozenset(Topic)),
    **dict.fromkeys(["default", "標準", "既定", "デフォルト"], DEFAULT_TOPICS),
}


def read_topics(text: str) -> list[Topic]:
    topics: list[Topic] = []
    for word in " ".join(split_list(text)).split():
        name = fold(word).replace("-", "_")
        if name not in _TOPICS:
            raise SubscriptionError("topics", word, "invalid", nearest(name, _TOPICS) or map(str, Topic))
        topics += _TOPICS[name]
    return topics


def read_places(key: str, text: str) -> list[Place | None]:
    """The places that the text names under `areas` or `volcanoes`; None stands for all of them."""
    find = find_area if key == "areas" else find_volcano
    places: list[Place | None] = []
    for name in _names(text, find):
        try:
            places += [None] if fold(name) in ALL else _one_or_several(name, find)
        except PlaceError as error:
            in_english = name.isascii() and not name.isdigit()
            offers = [label(place, "en" if in_english else "ja") for place in error.candidates]
            problem = "unknown_place" if error.problem == "unknown" else error.problem
            raise SubscriptionError(key, name, problem, offers) from None
    return places


def _names(text: str, find: Callable[[str], Place]) -> list[str]:
    """Commas part a list, except in the English names that have one (`Kita Ward, Osaka City`)."""
    names = split_list(text)
    if len(names) > 1:
        with suppress(PlaceError):
            place = find(text)
            if fold(text) in (fold(place.english), fold(label(place, "en"))):
                return [text]
    return names


def _one_or_several(name: str, find: Callable[[str], Place]) -> list[Place]:
    """Spaces part a list (`青森 岩手`) only where they are not inside a name (`広島県 府中市`)."""
    try:
        return [find(name)]
    except PlaceError as error:
        if error.problem == "unknown" and " " in name:
            with suppress(PlaceError):
                return [find(word) for word in name.split()]
        raise
