"""The Jinja in which templates run: sandboxed, strict about names, and bounded in what it yields."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import lru_cache
from pathlib import Path
from typing import Any

from jinja2 import FileSystemLoader, StrictUndefined, TemplateRuntimeError
from jinja2.environment import TemplateModule
from jinja2.runtime import Context
from jinja2.sandbox import ImmutableSandboxedEnvironment

from bot.alerts.subscription import Language
from bot.render.layout import SEPARATOR, Line, read_lines, some
from bot.render.views.base import View
from bot.render.wording.values import pick

_MOST_CHARACTERS = 100_000
_LONGEST_RANGE = 100
_GREATEST_POWER = 64


class Sandbox(ImmutableSandboxedEnvironment):
    intercepted_binops = frozenset({"*", "**"})

    def __init__(self, folders: Sequence[Path], language: Language) -> None:
        super().__init__(
            loader=FileSystemLoader(folders, encoding="utf-8-sig"),
            undefined=StrictUndefined,
            auto_reload=False,
            lstrip_blocks=True,
            finalize=lambda value: "" if value is None else value,
        )
        self.language = language
        self.own_filters: dict[str, Callable[..., str]] = {
            "some": some,
            "every": SEPARATOR[language].join,
            "few": self._few,
            "once": lru_cache(maxsize=128)(_once),
        }
        self.filters.update(self.own_filters)
        self.globals["range"] = _short_range
        del self.globals["lipsum"]

    def lines(self, name: str, variables: Mapping[str, object]) -> list[Line]:
        pieces, size = [], 0
        for piece in self.get_template(name).generate(variables):
            pieces.append(piece)
            size += len(piece)
            if size > _MOST_CHARACTERS:
                raise TemplateRuntimeError(f"it yields over {_MOST_CHARACTERS:,} characters")
        lines = read_lines("".join(pieces), self.language)
        if not lines:
            raise TemplateRuntimeError("it yields nothing")
        return lines

    def getattr(self, obj: Any, attribute: str) -> Any:
        # A view's fields and a template's macros are safe, and the general check is slow.
        if isinstance(obj, (View, TemplateModule)) and attribute in obj.__dict__ and attribute[0] != "_":
            return obj.__dict__[attribute]
        return super().getattr(obj, attribute)

    def call_binop(self, context: Context, operator: str, left: Any, right: Any) -> Any:
        if operator == "**":
            too_large = abs(right) > _GREATEST_POWER or abs(left) > _MOST_CHARACTERS
        else:
            too_large = any(
                isinstance(repeated, Sequence)
                and isinstance(times, int)
                and len(repeated) * times > _MOST_CHARACTERS
                for repeated, times in ((left, right), (right, left))
            )
        if too_large:
            raise TemplateRuntimeError(f"the result of {operator} is too large")
        return super().call_binop(context, operator, left, right)

    def _few(self, items: Iterable[str], most: int = 2) -> str:
        names = tuple(items)
        left = len(names) - most
        rest = pick(self.language, f" ほか{left}か所", f" and {left} more") if left > 0 else ""
        return SEPARATOR[self.language].join(names[:most]) + rest


def _once(view: View, macro: Callable[..., str], *arguments: object) -> str:
    return macro(view, *arguments)


def _short_range(*arguments: int) -> range:
    numbers = range(*arguments)
    if len(numbers) > _LONGEST_RANGE:
        raise TemplateRuntimeError(f"a range may have at most {_LONGEST_RANGE} numbers")
    return numbers
