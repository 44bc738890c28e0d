"""From a file and the environment to a `Config`, or to every fault at once."""

import re
from collections.abc import Iterator, Mapping
from pathlib import Path

from pydantic import ValidationError

from bot.alerts.keys import KEYS
from bot.alerts.keys.words import is_off
from bot.alerts.subscription import Channel, Subscription
from bot.config import values
from bot.config.channels import CHANNEL_KEYS, read_channels
from bot.config.encoding import read_text
from bot.config.environment import expand, override
from bot.config.errors import ConfigError, Fault, Origin, did_you_mean
from bot.config.model import SECTIONS, SETTINGS, Config
from bot.config.tree import Keys, Node, key_path, parse

_NEEDED = {"slack": "bot_token", "discord": "token", "dmdata": "api_key"}


def load_config(path: Path | None, environ: Mapping[str, str], *, need_secrets: bool = True) -> Config:
    """Without `need_secrets`, a section whose secret is missing is left out, and that is no fault."""
    faults: list[Fault] = []
    root = parse(read_text(path), str(path), faults) if path else Node(None, Origin("environment"))
    settings = root.value or {}
    if not isinstance(settings, dict):
        raise ConfigError(root.fault((), "a config is keys and values, such as `max_age: 6h`."))
    root.value = settings
    override(root, environ, faults)
    unfilled = list(expand(root, environ))
    faults += _unknown_keys(settings)
    _drop_empty(settings)
    if not need_secrets:
        unfilled = _do_without_secrets(settings, unfilled)

    channels = settings.pop("channels", Node([], root.origin))
    templates = _templates(settings.pop("templates", None), path, faults)
    config = Config()
    try:
        config = Config.model_validate(root.plain())
    except ValidationError as error:
        faults += _explain(error, root, unfilled)
    found = read_channels(channels, config.language, faults)

    if faults or unfilled:
        # A value that lacks its variable is also empty, which need not be said as well.
        explained = {_spot(fault) for fault in unfilled}
        raise ConfigError(*unfilled, *(fault for fault in faults if _spot(fault) not in explained))
    if not (found or config.slack or config.discord):
        found = (Channel("console", config.language, (Subscription(),)),)
    return config.model_copy(update={"channels": found, "templates": templates})


def _spot(fault: Fault) -> tuple[Origin, str]:
    return fault.origin, re.sub(r"\[\d+\]", "", fault.key)


def _unknown_keys(settings: dict[str, Node], section: Keys = ()) -> Iterator[Fault]:
    known = (SECTIONS[str(section[0])] if section else Config).model_fields
    for key, node in settings.items():
        if key not in known:
            yield node.fault(
                (*section, key), f"there is no such key. {_home(key, section) or did_you_mean(key, known)}"
            )
        elif not section and key in SECTIONS and isinstance(node.value, dict):
            yield from _unknown_keys(node.value, (key,))


def _home(key: str, section: Keys) -> str | None:
    """Where a key that has only lost its indentation belongs."""
    if section:
        return None
    homes = [setting.partition(".")[0] for setting in SETTINGS if setting.endswith(f".{key}")]
    if key in (*CHANNEL_KEYS, *KEYS):
        homes.append("channels")
    return f"It belongs under {' or '.join(homes)}." if homes else None


def _drop_empty(settings: dict[str, Node]) -> None:
    """A key with no value takes its default, and so does a section that has only such keys."""
    for key, node in list(settings.items()):
        if key in SECTIONS and isinstance(node.value, dict):
            node.value = {name: child for name, child in node.value.items() if child.value is not None}
        if node.value is None or node.value == {}:
            del settings[key]


def _do_without_secrets(settings: dict[str, Node], unfilled: list[Fault]) -> list[Fault]:
    for name, secret in _NEEDED.items():
        section = settings[name].value if name in settings else None
        if isinstance(section, dict) and secret not in section:
            del settings[name]
    return [fault for fault in unfilled if fault.key.partition(".")[0] not in ("database", *_NEEDED)]


def _templates(node: Node | None, path: Path | None, faults: list[Fault]) -> Path | None:
    if node is None or is_off(node.value):
        return None
    try:
        if not isinstance(node.value, str):
            raise ValueError("this takes a single value.")
        return values.folder(node.value, path.parent if path and not node.literal else Path())
    except ValueError as error:
        faults.append(node.fault(("templates",), str(error)))
        return None


def _explain(error: ValidationError, root: Node, unfilled: list[Fault]) -> Iterator[Fault]:
    for detail in error.errors():
        keys = detail["loc"]
        if detail["type"] == "extra_forbidden" or any(fault.key == key_path(keys) for fault in unfilled):
            continue  # already reported
        if detail["type"] == "missing":
            cause = f"is missing. Give it here or as YUREBOT_{'__'.join(map(str, keys)).upper()}."
        elif detail["type"] == "model_type":
            cause = f"this takes keys and values: {', '.join(SECTIONS[str(keys[0])].model_fields)}."
        else:
            cause = detail["msg"].removeprefix("Value error, ")
        yield root.nearest(keys).fault(keys, cause)
