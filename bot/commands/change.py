"""What someone asked to have in a subscription, and the rule that results."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from bot.alerts.keys import JSON, normalise, read_subscription
from bot.alerts.keys.selection import edited
from bot.alerts.keys.words import fold
from bot.alerts.subscription import Topic

RESET = "reset"
_PLACES = ("areas", "volcanoes")  # whose old values may have left the tables
_RESETS = {RESET, "clear", "リセット"}
_DEFAULTS = {"default", "既定", "標準", "デフォルト"}  # under `topics` these name the usual five


def clears(key: str, value: object) -> bool:
    word = fold(value[0] if isinstance(value, list) and len(value) == 1 else str(value))
    return word in _RESETS or (word in _DEFAULTS and key != "topics")


def _listed(value: object) -> list[str]:
    return [str(each) for each in value] if isinstance(value, list | tuple) else [str(value)]


@dataclass
class Change:
    values: Mapping[str, object]  # as typed; `reset` takes a key back to its default
    more_topics: set[Topic] = field(default_factory=set)  # a bare 降灰 adds, so that it drops no warning
    loose_mention: bool = False  # given with no key, where a place could have been meant
    fewer_topics: set[Topic] = field(default_factory=set)  # 火山は不要
    whole: bool = False  # a form, which shows all the places that are to stay

    def __bool__(self) -> bool:
        return bool(self.values or self.more_topics or self.fewer_topics)

    def applied_to(self, old: Mapping[str, JSON] | None) -> dict[str, JSON]:
        """The rule as it is stored. Raises SubscriptionError. It looks places up, so call it off the loop."""
        merged = {
            key: value for key, value in {**(old or {}), **self.values}.items() if not clears(key, value)
        }
        for key in _PLACES:
            if old and not self.whole and key in old.keys() & merged.keys() & self.values.keys():
                merged[key] = edited(key, _listed(old[key]), _listed(merged[key]))
        topics = read_subscription(merged).topics
        wanted = topics | self.more_topics
        if old is not None and "topics" not in old and "topics" not in merged:
            # Naming a volcano would otherwise turn a rule for all Japan into one for that volcano alone.
            wanted |= read_subscription({key: "all" if key in _PLACES else old[key] for key in old}).topics
        wanted -= self.fewer_topics
        return normalise(merged if wanted == topics else merged | {"topics": wanted})
