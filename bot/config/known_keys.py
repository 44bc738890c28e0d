"""What to say of a key that does not exist where it was written."""

from collections.abc import Collection, Iterator
from functools import lru_cache

from bot.alerts.keys import KEYS
from bot.alerts.keys.words import nearest
from bot.config.errors import Fault, did_you_mean
from bot.config.model import SECTIONS, SETTINGS, Config
from bot.config.tree import Keys, Node, key_path

CHANNEL_KEYS = ("to", "language", "subscriptions")


def unknown_keys(settings: dict[str, Node], section: Keys = ()) -> Iterator[Fault]:
    known = (SECTIONS[str(section[0])] if section else Config).model_fields
    for key, node in settings.items():
        if key not in known:
            yield no_such_key(node, section, key, known)
        elif not section and key in SECTIONS and isinstance(node.value, dict):
            yield from unknown_keys(node.value, (key,))


def no_such_key(node: Node, section: Keys, key: str, known: Collection[str]) -> Fault:
    """It says nothing of the value, so it is worded in full even where that is a secret."""
    return Fault(
        node.origin, key_path((*section, key)), f"there is no such key. {_advice(key, tuple(known))}"
    )


@lru_cache(maxsize=64)
def _advice(key: str, known: tuple[str, ...]) -> str:
    homes = [setting.partition(".")[0] for setting in SETTINGS if setting.endswith(f".{key}")]
    if key in Config.model_fields:
        return "It belongs at the top level, with no indentation."
    if key in (*CHANNEL_KEYS, *KEYS):
        homes.append("channels")
    if homes:
        return f"It belongs under {' or '.join(homes)}."
    if "to" in known and (near := nearest(key, [*known, *KEYS])) and near[0] in KEYS:
        return f"Did you mean {near[0]}, in an item of subscriptions?"
    return did_you_mean(key, known)
