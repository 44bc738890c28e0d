"""What a subscription asks for that can never happen."""

from collections.abc import Iterator

from bot.alerts.subscription import DEFAULT_TOPICS, Language, Subscription, Topic
from bot.places import Kind, coverage

_USUAL = Subscription()
_WHY = {
    "no_coast": (
        "海に面していない地域のため、津波情報は届きません。",
        "These areas have no coast, so no tsunami applies.",
    ),
    "no_grade": (
        "min_tsunami が off のため、津波情報は届きません。",
        "min_tsunami is off, so no tsunami applies.",
    ),
    "no_land": (
        "津波予報区だけの指定のため、揺れの情報は届きません。都道府県か市区町村も指定してください。",
        "These areas are only tsunami coasts, so no shaking applies. Name a prefecture or a city too.",
    ),
    "no_threshold": (
        "震度・長周期地震動・マグニチュードがすべて off のため、地震情報は届きません。",
        "min_intensity, min_lgint and min_magnitude are all off, so no earthquake applies.",
    ),
    "nobody": (
        "メンションする相手がいないため、{} は使われません。mention を指定してください。",
        "{} does nothing, because there is no mention.",
    ),
    "topic_off": (
        "情報の種類に {1} がないため、{0} は使われません。",
        "{0} does nothing, because {1} is not among the topics.",
    ),
    "never": ("この購読には何も届きません。", "This subscription can never fire."),
}
_SHAKING = (Topic.EARTHQUAKE, Topic.EEW_FORECAST)
# Each key, and the topics of which it needs one.
_SERVES = {
    "min_intensity": _SHAKING,
    "min_lgint": _SHAKING,
    "min_magnitude": (Topic.EARTHQUAKE,),
    "min_tsunami": (Topic.TSUNAMI,),
    "min_volcano_level": (Topic.VOLCANO,),
    "volcanoes": (Topic.VOLCANO, Topic.ERUPTIONS, Topic.ASHFALL, Topic.ASHFALL_ROUTINE, Topic.COMMENTARY),
}


def has_coast(rule: Subscription) -> bool:
    return not rule.areas or any(coverage(area).coasts for area in rule.areas)


def on_land(rule: Subscription) -> bool:
    return not rule.areas or any(area.kind is not Kind.COAST for area in rule.areas)


def can_fire(rule: Subscription) -> bool:
    return bool(rule.topics - _dead_topics(rule).keys() or (rule.checkin_from and on_land(rule)))


def dead_ends(rule: Subscription, language: Language = "en") -> list[str]:
    """A sentence for each slip. An inland area that merely keeps the usual topics has made none."""
    return [_WHY[why][language != "ja"].format(*words) for why, *words in dict.fromkeys(_found(rule))]


def out_of_reach(rule: Subscription, language: Language = "en") -> list[str]:
    """What these areas can never get, though that may well be as meant."""
    whys = [why for why in _dead_topics(rule).values() if why in ("no_coast", "no_land")]
    return [_WHY[why][language != "ja"] for why in dict.fromkeys(whys)]


def _dead_topics(rule: Subscription) -> dict[Topic, str]:
    """No area is safe from volcanoes, since their telegrams name whatever the ash may reach."""
    dead = {}
    if not has_coast(rule) or not rule.min_tsunami:
        dead[Topic.TSUNAMI] = "no_coast" if rule.min_tsunami else "no_grade"
    if not on_land(rule):
        dead |= dict.fromkeys([Topic.EEW, Topic.EEW_FORECAST], "no_land")
        if not rule.volcanoes:
            dead |= dict.fromkeys(set(_SERVES["volcanoes"]) - {Topic.COMMENTARY}, "no_land")
    if rule.min_magnitude is None and not (on_land(rule) and (rule.min_intensity or rule.min_lgint)):
        dead[Topic.EARTHQUAKE] = "no_threshold" if on_land(rule) else "no_land"
    return {topic: why for topic, why in dead.items() if topic in rule.topics}


def _found(rule: Subscription) -> Iterator[tuple[str, ...]]:
    if hopeless := not can_fire(rule):
        yield ("never",)
    for topic, why in _dead_topics(rule).items():
        asked = topic is Topic.TSUNAMI and rule.min_tsunami != _USUAL.min_tsunami
        asked |= topic is Topic.EARTHQUAKE and (
            _is_set(rule, "min_intensity") or _is_set(rule, "checkin_from")
        )
        chosen = not rule.topics >= DEFAULT_TOPICS
        if hopeless or (why in ("no_coast", "no_land") and (asked or chosen)):
            yield (why,)
    for key, topics in _SERVES.items():
        if _is_set(rule, key) and rule.topics.isdisjoint(topics):
            yield "topic_off", key, topics[0]
    for key in ("mention_from", "mention_cooldown"):
        if _is_set(rule, key) and not rule.mention:
            yield "nobody", key


def _is_set(rule: Subscription, key: str) -> bool:
    return getattr(rule, key) not in (None, getattr(_USUAL, key))
