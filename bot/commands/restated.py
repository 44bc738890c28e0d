"""Reads a restatement back, so that one can be pasted into another channel.

Unlike other phrases it is a whole list: a topic or threshold that it does not name is off.
"""

import re

from bot.alerts.dead_ends import has_coast, on_land
from bot.alerts.keys import read_subscription, thresholds
from bot.alerts.keys.tokens import Role, scan
from bot.alerts.keys.words import fold, narrow
from bot.alerts.subscription import Language, Subscription, Topic
from bot.commands import sentence
from bot.commands.choices import TOPICS, Words

Values = dict[str, object]

_NUMBER = re.compile(r"^\[[0-9]+\]\s*")  # as `/yure list` shows it
_LATER = {
    sentence.DRILLS: (),
    sentence.PINGS_FROM: ("mention_from", "mention"),
    sentence.PINGS: ("mention",),
    sentence.COOLDOWN: ("mention_cooldown",),
    sentence.CHECKIN: ("checkin_from",),
}


def read_restatement(text: str) -> Values | None:
    """None unless all of the text is one. Raises SubscriptionError."""
    text = _NUMBER.sub("", narrow(text))
    return _read(text, "ja") or _read(text, "en")


def _pattern(words: Words, language: Language) -> str:
    """A sentence's full stop is not a decimal point, and the last may be left off."""
    pattern = re.escape(narrow(words.of(language))).replace(r"\{\}", "(.+?)")
    return re.sub(r"(?:\\\.|。)$", lambda _: r"(?:。|\.(?!\S)|$)\s*", pattern)


def _read(text: str, language: Language) -> Values | None:
    joint = Words("、", "; ").of(language)
    frame = _pattern(sentence.FRAME, language).replace(r":\ ", r"(?<!volcanoes):\ ")
    if not (found := re.match(frame, text)):
        return None
    values: Values = {}
    topics: set[Topic] = set()
    for part in found[2].split(joint):
        if not (topic := _part(part, language, values)):
            return None
        topics.add(topic)
    rest = text[found.end() :]
    for words, keys in _LATER.items():
        if later := re.match(_pattern(words, language), rest):
            values |= dict(zip(keys, later.groups(), strict=True)) if keys else {"drills": True}
            rest = rest[later.end() :]
    if rest:
        return None
    return _completed(_where(found[1], language) | values, topics)


def _part(text: str, language: Language, values: Values) -> Topic | None:
    for (topic, key), words in sentence.PARTS.items():
        if found := re.fullmatch(_pattern(words, language), text):
            values |= {key: found[1]} if key else {}
            return topic
    plain = (topic for topic in Topic if topic not in sentence.WITH_THRESHOLDS)
    return next((topic for topic in plain if narrow(TOPICS[topic].of(language)) == text), None)


def _where(text: str, language: Language) -> Values:
    every = sentence.EVERY_VOLCANO.of(language)
    if found := re.fullmatch(_pattern(sentence.WITH_VOLCANOES, language), text):
        return {"areas": found[1], "volcanoes": found[2].replace(every, "all")}
    first = next(scan(text), None)
    if text.startswith(every) or (first and first.role is Role.NAME and not first.meaning.areas):
        return {"volcanoes": text.replace(every, "all")}
    return {"areas": text}


def _completed(values: Values, topics: set[Topic]) -> Values:
    """What a restatement leaves unsaid is off if it could have mattered, and otherwise the default."""
    places = read_subscription({key: values[key] for key in ("areas",) if key in values})
    usual = Subscription()
    if topics & {Topic.EARTHQUAKE, Topic.EEW_FORECAST} and on_land(places):
        values = {"min_intensity": "off", "min_lgint": "off"} | values
    if Topic.VOLCANO in topics:
        values.setdefault("min_volcano_level", "off")
    if "mention" in values:
        values["mention"] = str(values["mention"]).replace("・", " ")
        least = thresholds.intensity(fold(str(values.get("min_intensity", ""))))
        if Topic.EARTHQUAKE in topics and on_land(places):
            said = thresholds.intensity(fold(str(values.setdefault("mention_from", "off"))))
            if said and least and usual.mention_from and said == max(least, usual.mention_from):
                del values["mention_from"]
    unsaid = {Topic.TSUNAMI: has_coast(places), Topic.EARTHQUAKE: on_land(places)}
    wanted = topics | {topic for topic, applies in unsaid.items() if not applies}
    return values | {"topics": sorted(wanted if wanted >= usual.topics else topics)}
