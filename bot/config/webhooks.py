"""The `webhooks` section. Its causes never quote a value, so they are given in full even for a secret."""

import re
from collections.abc import Callable

from pydantic import SecretStr

from bot.alerts.keys.words import is_off
from bot.config import values, webhook
from bot.config.errors import Fault, did_you_mean
from bot.config.platforms import WEBHOOK_KINDS, WEBHOOK_NAME
from bot.config.tree import Keys, Node, key_path
from bot.config.webhook import Webhook

_READERS: dict[str, Callable[[str], str]] = {
    "url": webhook.read_url,
    "kind": webhook.read_kind,
    "secret": webhook.read_secret,
    "token": values.token,
}

_SHAPE = "give each webhook a name, as in `webhooks: {office: {url: …}}` or YUREBOT_WEBHOOKS__OFFICE__URL."
_NAME = "a webhook's name is up to 40 letters, digits, - and _."


def read_webhooks(node: Node | None, faults: list[Fault], *, need_secrets: bool) -> dict[str, Webhook]:
    """One that is at fault is there all the same, so that its channels are not blamed too."""
    if node is None or is_off(node.value):
        return {}
    if not isinstance(node.value, dict) or isinstance(
        node.value.get("url", Node({}, node.origin)).value, str
    ):
        faults.append(_fault(node, ("webhooks",), _SHAPE))
        return {}
    found = {}
    for name, entry in node.value.items():
        if re.fullmatch(WEBHOOK_NAME, name):
            found[name] = _read(entry, ("webhooks", name), faults, need_secrets)
        else:
            faults.append(_fault(entry, ("webhooks",), _NAME))
    return found


def _read(entry: Node, keys: Keys, faults: list[Fault], need_secrets: bool) -> Webhook:
    nodes = entry.value if isinstance(entry.value, dict) else {"url": entry}  # a URL alone will do
    given = {}
    for key, node in nodes.items():
        try:
            if key not in _READERS:
                raise ValueError(f"there is no such key. {did_you_mean(key, _READERS)}")
            if isinstance(node.value, list | dict):
                raise ValueError("this takes a single value.")
            if node.value:
                given[key] = _READERS[key](node.value)
        except ValueError as error:
            faults.append(_fault(node, (*keys, key), str(error)))

    url, kind = given.get("url", ""), given.get("kind", "")
    at = nodes.get("url", entry)
    try:
        if not at.value or "url" not in nodes:
            if need_secrets:
                raise ValueError(f"is missing. Give it here or as YUREBOT_WEBHOOKS__{_variable(keys)}__URL.")
        elif url and (kind or not nodes.get("kind", Node(None, at.origin)).value):
            kind = kind or webhook.kind_shown_by(url, f"YUREBOT_WEBHOOKS__{_variable(keys)}__KIND")
            webhook.check_address(kind, url, has_token="token" in given)
    except ValueError as error:
        faults.append(_fault(at, (*keys, "url"), str(error)))

    further = {key: SecretStr(given[key]) for key in ("secret", "token") if key in given}
    for key in further:
        if kind and key != WEBHOOK_KINDS[kind].key:
            takers = " or ".join(name for name, row in WEBHOOK_KINDS.items() if row.key == key)
            faults.append(_fault(nodes[key], (*keys, key), f"this key is only for kind: {takers}."))
    return Webhook(kind or "json", SecretStr(url), **further)


def _variable(keys: Keys) -> str:
    name = key_path(keys[1:])
    return name.upper() if name.isascii() and name.isidentifier() else "NAME"


def _fault(node: Node, keys: Keys, cause: str) -> Fault:
    return Fault(node.origin, key_path(keys), cause)
