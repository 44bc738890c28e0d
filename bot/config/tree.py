"""The settings as written: text, lists and mappings that remember where they came from."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import yaml

from bot.alerts.keys.words import fold, shown
from bot.config.errors import ConfigError, Fault, Origin
from bot.config.slips import SHIELD
from bot.config.syntax import read_events

Keys = tuple[str | int, ...]

_MAX_DEPTH = 20
_MAX_NODES = 1_000_000  # aliases can multiply a small file without end
_TOO_MUCH = "nested too deeply, or aliases repeat too much."


@dataclass(slots=True)
class Node:
    value: "str | list[Node] | dict[str, Node] | None"  # None: nothing was written
    origin: Origin
    literal: bool = False  # `${VAR}` is not expanded
    secret: bool = False  # it came from a variable that is named like a secret, so no error repeats it

    def plain(self) -> object:
        if isinstance(self.value, dict):
            return {key: child.plain() for key, child in self.value.items()}
        if isinstance(self.value, list):
            return [child.plain() for child in self.value]
        return self.value

    def items(self) -> "list[Node]":
        """The node as a list: one value is a list of one."""
        return self.value if isinstance(self.value, list) else [self]

    def walk(self, keys: Keys = ()) -> "Iterator[tuple[Keys, Node]]":
        yield keys, self
        if isinstance(self.value, dict | list):
            for key, child in self.value.items() if isinstance(self.value, dict) else enumerate(self.value):
                yield from child.walk((*keys, key))

    def nearest(self, keys: Iterable[str | int]) -> "Node":
        """The node at these keys, or the last one on the way to it."""
        node = self
        for key in keys:
            if isinstance(key, int) and key < len(node.items()):
                node = node.items()[key]
            elif isinstance(key, str) and isinstance(node.value, dict) and key in node.value:
                node = node.value[key]
            else:
                break
        return node

    def fault(self, keys: Keys, cause: str) -> Fault:
        return Fault(self.origin, key_path(keys), "this value is not valid here." if self.secret else cause)


def key_path(keys: Keys) -> str:
    return "".join(f"[{key}]" if isinstance(key, int) else f".{_safe(key)}" for key in keys).lstrip(".")


@lru_cache(maxsize=256)
def _safe(key: str) -> str:
    """A secret that was pasted without its key turns up as a key."""
    return shown(key) if len(key) < 24 and sum(map(str.isdigit, key)) < 2 else "***"


@lru_cache(maxsize=256)
def _key(written: str) -> str:
    return fold(written).replace("-", "_")


def parse(text: str, source: str, faults: list[Fault]) -> Node:
    """Raises `ConfigError` if the text is not YAML, and adds lesser faults to the list."""
    root, lesser = read_events(text, source, lambda events: _Builder(source, events).document())
    faults += lesser
    return root


class _Builder:
    """Straight from the parser's events: PyYAML's own nodes would double the time that a large file takes."""

    def __init__(self, source: str, events: Iterator[Any]) -> None:
        self._source = source
        self._next = events.__next__
        self._faults: list[Fault] = []
        self._anchors: dict[str, Node] = {}
        self._copies = 0
        self._last_origin = Origin(source)

    def document(self) -> tuple[Node, list[Fault]]:
        self._next()
        if type(start := self._next()) is yaml.StreamEndEvent:
            return Node(None, Origin(self._source)), []
        first = self._next()
        root = self._build(first, (), self._origin(first))
        self._next()
        if type(more := self._next()) is not yaml.StreamEndEvent:
            raise yaml.MarkedYAMLError(None, start.start_mark, "a second document begins", more.start_mark)
        return root, self._faults

    def _origin(self, event: Any) -> Origin:
        if (line := event.start_mark.line + 1) != self._last_origin.line:
            self._last_origin = Origin(self._source, line)
        return self._last_origin

    def _build(self, event: Any, keys: Keys, origin: Origin) -> Node:
        kind, built = type(event), Node(None, origin)
        if kind is yaml.AliasEvent:
            if event.anchor not in self._anchors:
                raise yaml.MarkedYAMLError(None, None, "found undefined alias", event.start_mark)
            return self._copy(self._anchors[event.anchor], len(keys), origin)
        if len(keys) > _MAX_DEPTH:
            raise ConfigError(built.fault((), _TOO_MUCH))
        if event.anchor:
            self._anchors[event.anchor] = built
            built.value = [built] if kind is not yaml.ScalarEvent else None  # a use inside itself is refused
        if event.tag and event.tag != "!" and not event.tag.startswith("tag:yaml.org,2002:"):
            cause = "a value that starts with ! needs quotes. A variable is ${NAME}."
            self._faults.append(built.fault(keys, cause))
        if kind is yaml.ScalarEvent:
            if event.style or event.value.lower() not in ("~", "null"):
                built.value = event.value.replace(SHIELD, "").strip() or None
        elif kind is yaml.MappingStartEvent:
            built.value = self._mapping(keys)
        else:
            items = list[Node]()
            while type(item := self._next()) is not yaml.SequenceEndEvent:
                items.append(self._build(item, (*keys, len(items)), self._origin(item)))
            built.value = items
        return built

    def _mapping(self, keys: Keys) -> dict[str, Node]:
        own: dict[str, Node] = {}
        while type(name := self._next()) is not yaml.MappingEndEvent:
            origin = self._origin(name)
            plain = type(name) is yaml.ScalarEvent and not name.anchor
            written = name.value if plain else self._build(name, (*keys, "?"), origin).value
            key = _key(written) if isinstance(written, str) else "?"
            child = self._build(self._next(), (*keys, key), origin)
            if own.setdefault(key, child) is not child:
                cause = f"is given twice; the first is on line {own[key].origin.line}."
                self._faults.append(child.fault((*keys, key), cause))
        for merged in own.pop("<<").items() if "<<" in own else ():
            if isinstance(merged.value, dict):
                own = merged.value | own
            else:
                self._faults.append(merged.fault((*keys, "<<"), "only keys and values can be merged."))
        return own

    def _copy(self, node: Node, depth: int, origin: Origin) -> Node:
        """A variable may change one use of an anchor, and not the others."""
        self._copies += 1
        if depth > _MAX_DEPTH or self._copies > _MAX_NODES:
            raise ConfigError(Fault(origin, "", _TOO_MUCH))
        if isinstance(node.value, dict):
            return Node({k: self._copy(v, depth + 1, v.origin) for k, v in node.value.items()}, origin)
        if isinstance(node.value, list):
            return Node([self._copy(item, depth + 1, item.origin) for item in node.value], origin)
        return Node(node.value, origin)
