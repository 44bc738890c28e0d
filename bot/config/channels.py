"""The `channels` list."""

from collections.abc import Callable, Iterator
from typing import TypeVar

from bot.alerts.keys import KEYS, LIST_KEYS, SubscriptionError, mention_suits, read_subscription
from bot.alerts.subscription import Channel, Language, Subscription
from bot.config import values
from bot.config.errors import Fault, did_you_mean
from bot.config.tree import Keys, Node

T = TypeVar("T")

CHANNEL_KEYS = ("to", "language", "subscriptions")
_MENTIONS = {
    "slack": "@here, @channel, @everyone, user:U0123ABCD or role:S0123ABCD",
    "discord": "@here, @everyone, or user:ID or role:ID with a numeric id",
}


def read_channels(node: Node, language: Language, faults: list[Fault]) -> tuple[Channel, ...]:
    """Entries with the same `to` become one channel."""
    rules: dict[str, list[Subscription]] = {}
    languages: dict[str, Language] = {}
    for index, entry in enumerate(node.items()):
        keys: Keys = ("channels", index)
        given = entry.value if isinstance(entry.value, dict) else {"to": entry}
        faults += _unknown_keys(given, keys)
        target = given.get("to", Node(None, entry.origin))
        if target.value is None:
            cause = "is missing. Write slack:ID, discord:ID or console. (A name after # is a comment.)"
            faults.append(target.fault((*keys, "to"), cause))
        to = _read(target, (*keys, "to"), values.destination, faults) or "console"
        if "language" in given:
            own = _read(given["language"], (*keys, "language"), values.language, faults)
            if own and languages.setdefault(to, own) != own:
                cause = f"an earlier entry for {to} has another language."
                faults.append(given["language"].fault((*keys, "language"), cause))
        subscriptions = given.get("subscriptions", Node({}, entry.origin))
        rules.setdefault(to, []).extend(_subscriptions(subscriptions, (*keys, "subscriptions"), to, faults))
    return tuple(Channel(to, languages.get(to, language), tuple(dict.fromkeys(rules[to]))) for to in rules)


def _unknown_keys(given: dict[str, Node], keys: Keys) -> Iterator[Fault]:
    for key, node in given.items():
        if key in KEYS:
            yield node.fault((*keys, key), "this key belongs in an item of subscriptions.")
        elif key not in CHANNEL_KEYS:
            yield node.fault((*keys, key), f"there is no such key. {did_you_mean(key, CHANNEL_KEYS)}")


def _read(node: Node, keys: Keys, read: Callable[[str], T], faults: list[Fault]) -> T | None:
    if isinstance(node.value, str):
        try:
            return read(node.value)
        except ValueError as error:
            faults.append(node.fault(keys, str(error)))
    elif node.value is not None:
        faults.append(node.fault(keys, "this takes a single value."))
    return None


def _subscriptions(node: Node, keys: Keys, to: str, faults: list[Fault]) -> Iterator[Subscription]:
    if node.value is None:
        faults.append(
            node.fault(keys, "is empty. Write [] for none, or leave the key out for the default one.")
        )
        return
    for index, rule in enumerate(node.items()):
        if not isinstance(rule.value, dict):
            shape = "a subscription is keys and values, such as {areas: [石川県], min_intensity: 4}."
            faults.append(rule.fault((*keys, index), shape))
            continue
        # Each key and list item is tried alone, so that every fault is found and has its own line.
        wrong = [
            item.fault((*keys, index, key), cause)
            for key, value in rule.value.items()
            for item in (value.items() if key in LIST_KEYS and value.value else [value])
            if (cause := _refusal(key, item, to.partition(":")[0]))
        ]
        faults += wrong
        if not wrong:
            try:
                yield read_subscription({key: value.plain() for key, value in rule.value.items()})
            except SubscriptionError as error:
                faults.append(rule.value[error.key].fault((*keys, index, error.key), error.cause("en")))


def _refusal(key: str, node: Node, platform: str) -> str | None:
    try:
        mentions = read_subscription({key: node.plain()}).mention
    except SubscriptionError as error:
        return error.cause("en")
    for mention in mentions:
        if not mention_suits(mention, platform):
            return f"{mention} cannot be pinged on {platform.title()}. Use {_MENTIONS[platform]}."
    return None
