"""The `channels` list."""

from collections.abc import Callable, Collection, Iterator, Mapping
from typing import TypeVar

from bot.alerts.keys import KEYS
from bot.alerts.subscription import Channel, Language, Subscription
from bot.config import values
from bot.config.destination import read_destination
from bot.config.errors import Fault, did_you_mean
from bot.config.known_keys import CHANNEL_KEYS, no_such_key
from bot.config.platforms import CONSOLE, FORMS, WEBHOOK_KINDS
from bot.config.subscriptions import SubscriptionReader
from bot.config.tree import Keys, Node
from bot.config.webhook import Webhook

__all__ = ["CHANNEL_KEYS", "read_channels", "unknown_webhook"]

T = TypeVar("T")

_MOST_CAUSES = 50  # each costs a search for what was meant, and nobody would read more


def read_channels(
    node: Node,
    language: Language,
    faults: list[Fault],
    warnings: list[Fault] | None = None,
    webhooks: Mapping[str, Webhook] | None = None,
) -> tuple[Channel, ...]:
    """Entries with the same `to` become one channel."""
    rules: dict[str, list[Subscription]] = {}
    languages: dict[str, Language] = {}
    warnings = [] if warnings is None else warnings
    reader = SubscriptionReader(faults, warnings)
    for index, entry in enumerate(node.items()):
        keys: Keys = ("channels", index)
        if len(reader.causes) >= _MOST_CAUSES:
            left = len(node.items()) - index
            faults.append(
                entry.fault(keys, f"too many faults: the {left:,} channels from here were not read.")
            )
            break
        given = entry.value if isinstance(entry.value, dict) else {"to": entry}
        faults += _unknown_keys(given, keys)
        target = given.get("to", Node(None, entry.origin))
        if target.value is None:
            cause = f"is missing. Write {FORMS}. (A name after # is a comment.)"
            faults.append(target.fault((*keys, "to"), cause))
        to = _read(target, (*keys, "to"), read_destination, faults) or CONSOLE
        if unknown := unknown_webhook(to, webhooks or {}):
            faults.append(target.fault((*keys, "to"), unknown))
        platform, _, name = to.partition(":")
        if platform == "webhook":
            platform = WEBHOOK_KINDS[webhooks[name].kind].pings if webhooks and not unknown else CONSOLE
        if "language" in given:
            own = _read(given["language"], (*keys, "language"), values.language, faults)
            if own and languages.setdefault(to, own) != own:
                cause = f"an earlier entry for {to} has another language."
                faults.append(given["language"].fault((*keys, "language"), cause))
        subscriptions = given.get("subscriptions", Node({}, entry.origin))
        if to in rules and "subscriptions" not in given:
            cause = "this second entry has no subscriptions, so it adds the default one, for all Japan."
            warnings.append(entry.fault(keys, cause))
        given_rules = reader.read(subscriptions, (*keys, "subscriptions"), platform)
        rules.setdefault(to, []).extend(given_rules)
    return tuple(Channel(to, languages.get(to, language), tuple(dict.fromkeys(rules[to]))) for to in rules)


def unknown_webhook(to: str, names: Collection[str]) -> str | None:
    """What to say if `to` names a webhook that is not there."""
    platform, _, name = to.partition(":")
    if platform != "webhook" or name in names:
        return None
    return "there is no such webhook. " + (
        did_you_mean(name, names) if names else "Give its URL under webhooks."
    )


def _unknown_keys(given: dict[str, Node], keys: Keys) -> Iterator[Fault]:
    for key, node in given.items():
        if key in KEYS:
            yield node.fault((*keys, key), "this key belongs in an item of subscriptions.")
        elif key not in CHANNEL_KEYS:
            yield no_such_key(node, keys, key, CHANNEL_KEYS)


def _read(node: Node, keys: Keys, read: Callable[[str], T], faults: list[Fault]) -> T | None:
    if isinstance(node.value, str):
        try:
            return read(node.value)
        except ValueError as error:
            faults.append(node.fault(keys, str(error)))
    elif node.value is not None:
        faults.append(node.fault(keys, "this takes a single value."))
    return None
