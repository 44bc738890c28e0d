"""The settings as written: text, lists and mappings that remember where they came from."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import lru_cache

import yaml

from bot.alerts.keys.words import fold, shown
from bot.config.errors import ConfigError, Fault, Origin
from bot.config.slips import SHIELD
from bot.config.syntax import compose

Keys = tuple[str | int, ...]

_MAX_DEPTH = 20
_MAX_NODES = 1_000_000  # aliases can multiply a small file without end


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
    root = compose(text, source)
    if root is None:
        return Node(None, Origin(source))
    return _Builder(source, faults).build(root, (), root)


@dataclass
class _Builder:
    source: str
    faults: list[Fault]
    count: int = 0

    def build(self, node: yaml.Node, keys: Keys, written_at: yaml.Node) -> Node:
        built = Node(None, Origin(self.source, written_at.start_mark.line + 1))
        self.count += 1
        if len(keys) > _MAX_DEPTH or self.count > _MAX_NODES:
            raise ConfigError(built.fault((), "nested too deeply, or aliases repeat too much."))
        if not node.tag.startswith("tag:yaml.org,2002:"):
            self.faults.append(
                built.fault(keys, "a value that starts with ! needs quotes. A variable is ${NAME}.")
            )
        if isinstance(node, yaml.MappingNode):
            built.value = self._mapping(node, keys)
        elif isinstance(node, yaml.SequenceNode):
            built.value = [self.build(item, (*keys, index), item) for index, item in enumerate(node.value)]
        elif isinstance(node, yaml.ScalarNode) and (node.style or node.value.lower() not in ("~", "null")):
            built.value = node.value.replace(SHIELD, "").strip() or None
        return built

    def _mapping(self, node: yaml.MappingNode, keys: Keys) -> dict[str, Node]:
        own: dict[str, Node] = {}
        for name, value in node.value:
            key = _key(name.value) if isinstance(name, yaml.ScalarNode) else "?"
            child = self.build(value, (*keys, key), name)
            if key in own:
                cause = f"is given twice; the first is on line {own[key].origin.line}."
                self.faults.append(child.fault((*keys, key), cause))
            own.setdefault(key, child)
        for merged in own.pop("<<").items() if "<<" in own else ():
            if isinstance(merged.value, dict):
                own = merged.value | own
            else:
                self.faults.append(merged.fault((*keys, "<<"), "only keys and values can be merged."))
        return own
