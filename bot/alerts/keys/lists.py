"""The values of `areas`, `volcanoes` and `topics`."""

import re
from collections.abc import Callable, Sequence

from bot.alerts.keys.errors import SubscriptionError
from bot.alerts.keys.words import ALL, fold, nearest, split_list
from bot.alerts.subscription import DEFAULT_TOPICS, Topic
from bot.places import Kind, Place, PlaceError, find_area, find_volcano, label

_KEY = re.compile(r"[a-z]+:[0-9]+,?")
_LONGEST_NAME, _LONGEST_ADDRESS = 11, 3  # in words: in English, and in Japanese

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
    words = list_words(text)
    while words:
        try:
            place, taken = (None, 1) if fold(words[0].rstrip(",")) in ALL else leading_place(words, find)
        except PlaceError as error:
            raise place_fault(key, error) from None
        places.append(place)
        words = words[taken:]
    return places


def list_words(text: str) -> list[str]:
    """The words of a list. The last word of each item ends in a comma."""
    return [word for item in split_list(text) for word in f"{item},".split()]


def leading_place(words: Sequence[str], find: Callable[[str], Place]) -> tuple[Place, int]:
    """The place that the list begins with, and how many words its name takes. Raises PlaceError.

    Spaces part a list (`青森 岩手`) only where they are not inside a name (`広島県 府中市`), and commas
    everywhere but in the English names that have one (`Kita Ward, Osaka City`).
    """
    longest = 1 if _KEY.fullmatch(words[0]) else _LONGEST_NAME if words[0].isascii() else _LONGEST_ADDRESS
    for count in range(min(longest, len(words)), 1, -1):
        name = " ".join(words[:count]).rstrip(",")
        try:
            place = find(name)
        except PlaceError as error:
            if error.problem == "ambiguous" and "," not in name:
                raise
            continue
        if fold(name) in map(fold, (place.english, f"{place.english} City", label(place, "en"))):
            return place, count
        # 福島 石川 is two prefectures, although Fukushima has a town named Ishikawa.
        if "," not in name and not all(map(_is_prefecture, words[:count])):
            return place, count
    return find(words[0].rstrip(",")), 1


def place_fault(key: str, error: PlaceError) -> SubscriptionError:
    in_english = error.query.isascii() and not error.query.isdigit()
    offers = [label(place, "en" if in_english else "ja") for place in error.candidates]
    problem = "unknown_place" if error.problem == "unknown" else error.problem
    return SubscriptionError(key, error.query, problem, offers)


def _is_prefecture(word: str) -> bool:
    try:
        return find_area(word.rstrip(",")).kind is Kind.PREFECTURE
    except PlaceError:
        return False
