"""A subscription from plain words: `石川県 震度4`, `Tokyo intensity=5- lgint=2 volcano=506`."""

import re
from collections.abc import Sequence

from bot.alerts.keys import KEYS
from bot.alerts.keys.errors import SubscriptionError
from bot.alerts.keys.lists import JAPANESE_TOPICS, leading_place, list_words, place_fault
from bot.alerts.keys.words import ALL, fold, narrow, nearest
from bot.alerts.subscription import Topic
from bot.commands.change import Change, clears
from bot.places import Place, PlaceError, find_area, find_volcano

_OTHER_NAMES = {
    "areas": "area place places 地域 場所",
    "min_intensity": "intensity shindo 震度",
    "min_lgint": "lgint 長周期 長周期地震動 階級",
    "min_magnitude": "magnitude mag m マグニチュード 規模",
    "min_tsunami": "tsunami 津波",
    "volcanoes": "volcano 火山",
    "min_volcano_level": "volcano_level level レベル 噴火警戒レベル",
    "topics": "topic トピック 種類",
    "drills": "drill 訓練",
    "mention": "mentions ping メンション",
    "mention_from": "ping_from メンション震度",
    "mention_cooldown": "cooldown ping_cooldown メンション間隔 クールダウン",
    "checkin_from": "checkin check_in check_in_from 安否確認 安否確認震度",
}
_KEYS = {name: key for key in KEYS for name in (key, *_OTHER_NAMES[key].split())}
_TOPICS = {
    word: topic
    for topic, words in JAPANESE_TOPICS.items()
    for word in (topic.value, f"{topic}s", *words, *(["volcanoes"] if topic is Topic.VOLCANO else []))
}
_FILLERS = {"and", "in", "at", "for", "or", "と", "で", "の", "以上"}

_HALF = r"(?:\s*[弱強]|[-+ー]|\s*(?:lower|upper)\b)"
_OR_MORE = r"(?:\s*(?:以上|or more|or higher|or worse))?"
_NUMBER = r"\s*[-0-9一二三四五六七][0-9.]*"
_MENTION = r"<[@!][^<>]*>|(?<!\S)(?:@[^\s,]+|(?:user|role):\w+)"
_ASSIGNMENT = re.compile(
    rf"""(?<![^\s,])(?: (?P<key>[^\s,=<>≧≥]+)\s*(?:>?=|[≧≥]) | (?P<known>{"|".join(_KEYS)}): )\s*
    (?P<value> (?:震度)?[56]{_HALF} | (?:major\s+)?(?:tsunami\s+)?(?:warning|advisory|forecast)\b
             | (?: <[^<>]*> | [,、]\s*(?=[<@]) | \S )* )""",
    re.VERBOSE | re.IGNORECASE,
)
# Thresholds that need no key. Japanese needs no space before them either: 石川県で震度4以上.
_PHRASES = {
    key: re.compile(
        rf"(?:(?<=[一-鿿])[でのは])?(?<![a-z0-9:])({pattern}){_OR_MORE}(?![a-z0-9])", re.IGNORECASE
    )
    for key, pattern in {
        "min_lgint": rf"(?:長周期(?:地震動)?\s*(?:階級)?|階級|lgint|class){_NUMBER}",
        "min_magnitude": rf"(?:マグニチュード|magnitude|m){_NUMBER}",
        "min_volcano_level": rf"(?:(?:噴火警戒)?レベル|level|lv\.?){_NUMBER}",
        "min_intensity": rf"(?:震度|intensity|shindo){_NUMBER}{_HALF}?|[56]{_HALF}|[1-7](?=以上)",
        "min_tsunami": r"大津波警報|津波(?:警報|注意報|予報(?!区))|major\s+tsunami(?:\s+warning)?"
        r"|tsunami\s+(?:major|warning|advisory|forecast(?!\s+area))",
    }.items()
}


def read_words(text: str) -> Change:
    """Raises SubscriptionError. It looks places up, so call it off the loop."""
    given: dict[str, list[str]] = {}
    change = Change(given)

    def assignment(found: re.Match[str]) -> str:
        name = fold(found["key"] or found["known"]).replace("-", "_")
        if name not in _KEYS:
            raise SubscriptionError(name, "", "unknown_key", nearest(name, _KEYS))
        key, value = _KEYS[name], found["value"]
        if key in ("areas", "volcanoes") and value and not clears(key, value):
            return f" , {key}={value} "  # a name may go on in the words that follow
        given.setdefault(key, []).append(value.rstrip(",、").removesuffix("以上"))
        return " , "

    # Quotation marks, and the backticks that come along with a pasted example.
    text = _ASSIGNMENT.sub(assignment, re.sub(r"[`\"“”「」]", "", narrow(text)))
    if mentions := re.findall(_MENTION, text):
        given.setdefault("mention", []).extend(mentions)
        change.loose_mention = True
        text = re.sub(_MENTION, " , ", text)
    for key, phrase in _PHRASES.items():
        for words in phrase.findall(text):
            given.setdefault(key, []).append(re.sub("(?i)^lgint", "", words))
        text = phrase.sub(" , ", text)
    _read_names(list_words(text.replace("&lt;", "<").replace("&gt;", ">")), given, change)
    return change


def _read_names(words: list[str], given: dict[str, list[str]], change: Change) -> None:
    last = "areas"
    while words:
        key, _, rest = words[0].partition("=")
        if key in ("areas", "volcanoes") and rest:
            last, words[0] = key, rest
        else:
            key = ""
        word, taken = fold(words[0].rstrip(",")), 1
        if word in ALL:
            given.setdefault("areas" if word == "全国" else last, []).append("all")
        elif word == "japan":
            given.setdefault("areas", []).append("all")
        elif not key and word in _TOPICS:
            change.more_topics.add(_TOPICS[word])
        elif not key and _KEYS.get(word) == "drills":
            given["drills"] = ["true"]
        elif key or word not in _FILLERS:
            first = "volcanoes" if not key and re.match(r"(mount|mt)\b", word) else last
            found, place, taken = _place(words, first, only=bool(key))
            given.setdefault(found, []).append(place.key)
        words = words[taken:]


def _place(words: Sequence[str], first: str, *, only: bool) -> tuple[str, Place, int]:
    """An area or a volcano. A bare number is a volcano's code only in a list of volcanoes."""
    finders = {"areas": find_area, "volcanoes": find_volcano}
    try:
        return first, *leading_place(words, finders.pop(first))
    except PlaceError as error:
        if only or error.problem != "unknown":
            raise place_fault(first, error) from None
        unknown = error
    ((other, find),) = finders.items()
    try:
        return other, *leading_place(words, find)
    except PlaceError as second:
        if second.problem == "ambiguous":
            raise place_fault(other, second) from None
        offers = [*unknown.candidates[:4], *second.candidates[:2]]
        raise place_fault(first, PlaceError(unknown.query, "unknown", offers)) from None
