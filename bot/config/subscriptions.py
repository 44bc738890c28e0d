"""A channel's `subscriptions`. Ten thousand channels may repeat the same ones, and the same faults."""

from collections.abc import Iterator, Mapping
from itertools import pairwise

from bot.alerts.keys import LIST_KEYS, SubscriptionError, mention_suits, read_subscription
from bot.alerts.keys.words import fold
from bot.alerts.subscription import Subscription, Topic
from bot.config.errors import Fault
from bot.config.platforms import NOBODY, PLATFORMS
from bot.config.slips import PREFIXES
from bot.config.tree import Keys, Node
from bot.places import Kind, prefecture_of

_OTHER_HOOKS = PLATFORMS["webhook"], "this kind of webhook"
_PLACE_KEYS = {"areas", "volcanoes"}
_OF_NO_PLACE = {Topic.DISTANT, Topic.MEGAQUAKE, Topic.NOTICES}
_SPLIT = (
    "each - starts a new subscription, so this one covers all Japan. To make it part of its neighbour, "
    "remove the dash between them. If all Japan is meant, add areas: all."
)


class SubscriptionReader:
    def __init__(self, faults: list[Fault], warnings: list[Fault]) -> None:
        self._faults = faults
        self._warnings = warnings
        self._read: dict[str, Subscription | SubscriptionError] = {}
        self._refused: set[str] = set()  # single keys and list items
        self.causes: set[str] = set()

    def read(self, node: Node, keys: Keys, platform: str) -> Iterator[Subscription]:
        if node.value is None:
            cause = "is empty. Write [] for none, or leave the key out for the default one."
            self._faults.append(node.fault(keys, cause))
            return
        written = [rule.value if isinstance(rule.value, dict) else {} for rule in node.items()]
        for index, rule in enumerate(node.items()):
            if not isinstance(rule.value, dict):
                shape = "a subscription is keys and values, such as {areas: [石川県], min_intensity: 4}."
                self._faults.append(rule.fault((*keys, index), shape))
            elif subscription := self._one(rule.value, (*keys, index), platform):
                neighbours = written[max(index - 1, 0) : index] + written[index + 1 : index + 2]
                if _split_off(subscription, rule.value, neighbours):
                    self._warnings.append(rule.fault((*keys, index), _SPLIT))
                if advice := _parted_address(subscription, rule.value.get("areas")):
                    self._warnings.append(rule.value["areas"].fault((*keys, index, "areas"), advice))
                if subscription.mention and platform == NOBODY:
                    cause = "this kind of webhook cannot ping, so its messages come without a mention."
                    self._warnings.append(rule.value["mention"].fault((*keys, index, "mention"), cause))
                yield subscription

    def _one(self, rule: dict[str, Node], keys: Keys, platform: str) -> Subscription | None:
        items = [
            (key, item)
            for key, value in rule.items()
            for item in (_list_items(value) if key in LIST_KEYS and value.value else [value])
        ]
        whole = None
        # To fail is slow, because of the search for what was meant.
        if not (self._refused and any(repr((key, item.plain())) in self._refused for key, item in items)):
            whole = self._attempt({key: value.plain() for key, value in rule.items()})
            if isinstance(whole, Subscription) and not _refusal(whole, platform):
                return whole
        # Each key and list item is tried alone, so that every fault is found and has its own line.
        wrong = []
        for key, item in items:
            alone = self._attempt({key: item.plain()})
            if (
                isinstance(alone, SubscriptionError)
                and alone.problem != "unknown_place"
                and _excludes(key, item)
            ):
                continue  # what it leaves out may be clear only beside the other items
            if cause := _refusal(alone, platform):
                self._refused.add(repr((key, item.plain())))
                wrong.append(item.fault((*keys, key), cause))
        if not wrong:
            whole = self._attempt({key: value.plain() for key, value in rule.items()})
            if isinstance(whole, Subscription):
                return whole
            where = rule.get(whole.key, items[0][1])
            wrong.append(where.fault((*keys, whole.key), whole.cause("en")))
        self._faults += wrong
        self.causes.update(fault.cause for fault in wrong)
        return None

    def _attempt(self, values: Mapping[str, object]) -> Subscription | SubscriptionError:
        if (written := repr(values)) not in self._read:
            try:
                self._read[written] = read_subscription(values)
            except SubscriptionError as error:
                self._read[written] = error
        return self._read[written]


def _list_items(node: Node) -> list[Node]:
    """Also turns `pref: 17`, which YAML takes for a key and a value, into the `pref:17` that was meant."""
    for item in node.items():
        if isinstance(item.value, dict) and len(item.value) == 1:
            [(prefix, code)] = item.value.items()
            if prefix in PREFIXES and isinstance(code.value, str):
                item.value = f"{prefix}:{code.value}"
    return node.items()


def _excludes(key: str, item: Node) -> bool:
    return key in _PLACE_KEYS and fold(str(item.value)).startswith(("-", "except"))


def _refusal(outcome: Subscription | SubscriptionError, platform: str) -> str | None:
    if isinstance(outcome, SubscriptionError):
        return outcome.cause("en")
    for mention in outcome.mention:
        if not mention_suits(mention, platform):
            row, where = (PLATFORMS[platform], platform.title()) if platform in PLATFORMS else _OTHER_HOOKS
            return f"{mention} cannot be pinged on {where}. Use {row.mentions}."
    return None


def _parted_address(subscription: Subscription, areas: Node | None) -> str | None:
    """`[Shibuya, Tokyo]` reads as one address, but YAML makes it two places."""
    names = [item.value for item in areas.items()] if areas else []
    if len(names) == len(subscription.areas):
        for (part, first), (whole, second) in pairwise(zip(subscription.areas, names, strict=True)):
            if (
                part.kind is Kind.CITY
                and (written := f"{first}, {second}").isascii()
                and ":" not in written  # codes make no address
                and prefecture_of(part) == whole
            ):
                return f'this follows all of {second}. For {first} alone, put quotes around "{written}".'
    return None


def _split_off(subscription: Subscription, rule: dict[str, Node], neighbours: list[dict[str, Node]]) -> bool:
    """Whether it looks like keys that a stray dash has cut off from the item before or after."""
    if not rule or rule.keys() & _PLACE_KEYS or subscription.topics <= _OF_NO_PLACE:
        return False
    return any(other and not other.keys() & rule.keys() for other in neighbours)
