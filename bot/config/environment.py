"""What the environment adds: `YUREBOT_` variables, and `${VAR}` inside values."""

import re
from collections.abc import Iterator, Mapping
from copy import copy

from bot.alerts.keys.words import is_off, nearest
from bot.config.errors import ConfigError, Fault, Origin
from bot.config.model import SETTINGS
from bot.config.tree import Keys, Node, key_path, parse

_PREFIX = "YUREBOT_"
_VARIABLES = [key.replace(".", "__") for key in SETTINGS]
# The command line's own, and those that Kubernetes makes for a service whose name starts with yurebot.
_NOT_SETTINGS = re.compile(r"config|([a-z0-9]+_)*(service_(host|port.*)|port(_\d+_.*)?)")
_STRUCTURED = re.compile(r"\{.*\}|\[.*\]|- .*|.*\n.*", re.DOTALL)
_REFERENCE = re.compile(r"\$\$\{|\$\{(?:([A-Za-z_][A-Za-z0-9_]*)(?::-([^{}]*))?\})?")
_SECRET_NAME = re.compile("TOKEN|KEY|SECRET|PASS", re.IGNORECASE)


def override(root: Node, environ: Mapping[str, str], faults: list[Fault]) -> None:
    """Lays each `YUREBOT_` variable over the file: sections before their keys, list items in order."""
    for keys, variable in sorted(
        _settings(environ, faults), key=lambda found: [f"{k:0>9}" for k in found[0]]
    ):
        text = environ[variable].strip()
        try:
            if _STRUCTURED.fullmatch(text) or keys[-1] in ("channels", "subscriptions"):
                node = parse(text, variable, faults)
            else:
                node = Node(text, Origin(variable), literal=True)
            if keys[0] == "webhooks" and len(keys) > 2:
                _spell_out_url(root, keys[:2])
            _place(root, keys, node)
        except ConfigError as error:
            faults += error.faults


def _settings(environ: Mapping[str, str], faults: list[Fault]) -> Iterator[tuple[Keys, str]]:
    for variable, text in environ.items():
        name = variable.removeprefix(_PREFIX).lower()
        if not variable.startswith(_PREFIX) or not text.strip() or _NOT_SETTINGS.fullmatch(name):
            continue
        keys = name.split("__")
        if keys[0] in SETTINGS:
            yield tuple(int(key) if re.fullmatch("[0-9]{1,9}", key) else key for key in keys), variable
        elif near := nearest(name, [*_VARIABLES, "channels__0__to"], cutoff=0.75):
            cause = f"there is no such variable. Did you mean {_PREFIX}{near[0].upper()}?"
            faults.append(Fault(Origin(variable), "", cause))


def _spell_out_url(root: Node, keys: Keys) -> None:
    """A webhook that is written as its URL alone keeps it when a variable adds another key."""
    entry = next((node for at, node in root.walk() if at == keys), None)
    if entry and isinstance(entry.value, str):
        entry.value, entry.literal = {"url": copy(entry)}, False


def _place(parent: Node, keys: Keys, node: Node) -> None:
    if not keys:
        if isinstance(parent.value, dict) and isinstance(node.value, dict):
            parent.value |= node.value
        else:
            parent.value, parent.origin, parent.literal = node.value, node.origin, node.literal
        return
    if parent.literal and is_off(parent.value):
        return  # YUREBOT_HTTP=off also beats the YUREBOT_HTTP__LISTEN that an image sets
    key, blank = keys[0], Node(None, node.origin)
    if isinstance(key, str):
        if not isinstance(parent.value, dict):
            parent.value = {}
        child = parent.value.setdefault(key, blank)
    else:
        if not isinstance(parent.value, list):
            parent.value = [Node(parent.value, parent.origin, parent.literal)] if parent.value else []
        if key > len(parent.value):
            cause = f"items are numbered from 0 with no gap, so the next is {len(parent.value)}."
            raise ConfigError(node.fault((), cause))
        if key == len(parent.value):
            parent.value.append(blank)
        child = parent.value[key]
    _place(child, keys[1:], node)


def expand(node: Node, environ: Mapping[str, str], keys: Keys = ()) -> Iterator[Fault]:
    """Fills in each `${VAR}`. A value that cannot be filled in is emptied, and its fault yielded."""
    if isinstance(node.value, dict):
        for key, child in node.value.items():
            if _may_refer(child):
                yield from expand(child, environ, (*keys, key))
    elif isinstance(node.value, list):
        for index, child in enumerate(node.value):
            if _may_refer(child):
                yield from expand(child, environ, (*keys, index))
    elif node.value and not node.literal:
        causes = []

        def fill(reference: re.Match[str]) -> str:
            name, default = reference.groups()
            if reference[0] == "$${":
                return "${"
            if name is None:
                causes.append("write a variable as ${NAME} or ${NAME:-default}, and a literal ${ as $${.")
                return ""
            value = environ.get(name, "").strip() or default
            if value is None:
                causes.append(f"the environment variable {name} is not set.")
            elif value and _SECRET_NAME.search(name):
                node.secret = True
            return value or ""

        text = _REFERENCE.sub(fill, node.value)
        node.value = None if causes else text.strip() or None
        yield from (Fault(node.origin, key_path(keys), cause) for cause in causes)


def _may_refer(node: Node) -> bool:
    return not isinstance(node.value, str) or "${" in node.value
