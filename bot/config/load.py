"""From a file and the environment to a `Config`, or to every fault at once."""

import gc
import re
from collections.abc import Collection, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from pydantic import ValidationError

from bot.alerts.keys.words import is_off, nearest
from bot.alerts.subscription import Channel, Subscription
from bot.config import values
from bot.config.channels import read_channels, unknown_webhook
from bot.config.encoding import read_text
from bot.config.environment import expand, override
from bot.config.errors import ConfigError, Fault, Origin, counted
from bot.config.floors import too_short
from bot.config.known_keys import unknown_keys
from bot.config.model import SECTIONS, SETTINGS, Config
from bot.config.platforms import CONSOLE, PLATFORMS
from bot.config.syntax import tidy
from bot.config.tree import Node, key_path, parse
from bot.config.webhooks import read_webhooks

_APPS = {row.section: row.secret for row in PLATFORMS.values() if row.secret}
_NEEDED = _APPS | {"dmdata": "api_key"}

# `channels:` and what is indented or listed under it.
_CHANNELS = re.compile(r"^channels *[:：].*(?:\n(?:[-\s#\]－].*)?$)*+", re.MULTILINE)
_HASH_VALUE = re.compile(r"[:：] *#[^\s#]")


@dataclass(frozen=True)
class Settings:
    config: Config
    warnings: tuple[Fault, ...] = ()  # valid, but probably not what was meant
    blank: bool = False  # no file, or one without a key


def load_config(path: Path | None, environ: Mapping[str, str], *, need_secrets: bool = True) -> Config:
    """Without `need_secrets`, a section whose secret is missing is left out, and that is no fault."""
    return read_settings(path, environ, need_secrets=need_secrets).config


def read_settings(
    path: Path | None, environ: Mapping[str, str], *, need_secrets: bool = True, only: Collection[str] = ()
) -> Settings:
    """With `only`, other top-level keys are neither read nor checked, and keep their defaults."""
    collecting = gc.isenabled()
    gc.disable()  # or it would walk a large file's tree again and again, which doubles the time
    try:
        return _read(path, environ, need_secrets, only)
    finally:
        if collecting:
            gc.enable()


def _read(
    path: Path | None, environ: Mapping[str, str], need_secrets: bool, only: Collection[str]
) -> Settings:
    faults: list[Fault] = []
    text = tidy(read_text(path)) if path else ""
    root = _parse(text, str(path or "environment"), faults, only)
    blank = not root.value
    settings = root.value or {}
    if not isinstance(settings, dict):
        raise ConfigError(root.fault((), "a config is keys and values, such as `max_age: 6h`."))
    root.value = settings
    override(root, environ, faults)
    if only:  # a misspelling of one of them is kept, to be reported
        wanted = [key for key in settings if key in only or (key not in SETTINGS and nearest(key, only))]
        root.value = settings = {key: settings[key] for key in wanted}
    warnings = list(_lost_to_comments(root, text, str(path)))
    unfilled = list(expand(root, environ))
    faults += unknown_keys(settings)
    _drop_empty(settings)
    if not need_secrets:
        unfilled = _do_without_secrets(settings, unfilled)

    channels = settings.pop("channels", Node([], root.origin))
    templates = _templates(settings.pop("templates", None), path, faults)
    hooks = settings.pop("webhooks", None)
    webhooks = read_webhooks(hooks, faults, need_secrets=need_secrets)
    config = Config()
    try:
        config = Config.model_validate(root.plain())
    except ValidationError as error:
        faults += _explain(error, root, unfilled)
    found = read_channels(channels, config.language, faults, warnings, webhooks)
    if not only and config.ops_channel and (cause := unknown_webhook(config.ops_channel, webhooks)):
        faults.append(settings["ops_channel"].fault(("ops_channel",), cause))

    if faults or unfilled:
        # A value that lacks its variable is also empty, which need not be said as well.
        explained = {_spot(fault) for fault in unfilled}
        raise ConfigError(*unfilled, *(fault for fault in faults if _spot(fault) not in explained))
    config = config.model_copy(update={"templates": templates, "webhooks": webhooks})
    config = config.model_copy(update={"channels": found or _default_channels(config)})
    for name in _unused_webhooks(config):
        cause = f"no channel names it, so it is told nothing. Add `- to: webhook:{name}` to channels."
        warnings.append(Fault((hooks or root).nearest([name]).origin, key_path(("webhooks", name)), cause))
    warnings += too_short(config, root)
    return Settings(config, tuple(counted(warnings)), blank)


def _default_channels(config: Config) -> tuple[Channel, ...]:
    """With none listed, a pasted URL is enough. An app's channels may subscribe in the chat."""
    places = [f"webhook:{name}" for name in _unused_webhooks(config)]
    if not (places or any(getattr(config, section) for section in _APPS)):
        places = [CONSOLE]
    return tuple(Channel(to, config.language, (Subscription(),)) for to in places)


def _unused_webhooks(config: Config) -> list[str]:
    named = {config.ops_channel, *(channel.to for channel in config.channels)}
    return [name for name in config.webhooks if f"webhook:{name}" not in named]


def _parse(text: str, source: str, faults: list[Fault], only: Collection[str]) -> Node:
    if only and "channels" not in only:
        with suppress(ConfigError):  # another key may use an anchor that is among the channels
            return parse(_CHANNELS.sub(lambda lines: "\n" * lines[0].count("\n"), text), source, faults)
    return parse(text, source, faults)


def _lost_to_comments(root: Node, text: str, source: str) -> Iterator[Fault]:
    """Keys such as `ops_channel: #ops`, which YAML leaves without a value."""
    lines = {number for number, line in enumerate(text.split("\n"), 1) if _HASH_VALUE.search(line)}
    for keys, node in root.walk() if lines else ():
        if node.value is None and node.origin.source == source and node.origin.line in lines:
            cause = "is not set, because # starts a comment."
            advice = " Write the channel's id, such as slack:C0123ABCD." if keys == ("ops_channel",) else ""
            yield node.fault(keys, cause + advice)


def _spot(fault: Fault) -> tuple[Origin, str]:
    return fault.origin, re.sub(r"\[\d+\]", "", fault.key)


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
    sections = ("database", "webhooks", *_NEEDED)
    return [fault for fault in unfilled if fault.key.partition(".")[0] not in sections]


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
