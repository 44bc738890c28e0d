"""The Jinja in which templates run: sandboxed, strict about names, and bounded in what it yields."""

from collections.abc import Callable, Mapping, MutableMapping, Sequence
from functools import partial
from pathlib import Path
from types import CodeType
from typing import Any

from jinja2 import BytecodeCache, Environment, FileSystemLoader, StrictUndefined, TemplateRuntimeError
from jinja2.bccache import Bucket
from jinja2.environment import TemplateModule
from jinja2.runtime import Context
from jinja2.sandbox import ImmutableSandboxedEnvironment

from bot.alerts.subscription import Language
from bot.decoding import decode
from bot.render.folders import built_in_folder
from bot.render.layout import Line, read_lines, some
from bot.render.memo import once
from bot.render.views.base import View
from bot.render.wording.catalogue import say, within
from bot.render.wording.joining import by_script, few, joined, opening, separator

_MOST_CHARACTERS = 100_000
_LONGEST_RANGE = 100
_GREATEST_POWER = 64


class _CompiledOnce(BytecodeCache):
    """Every language runs the same built-in templates, and compiling them takes time and memory."""

    def __init__(self) -> None:
        self._folder = str(built_in_folder())
        self._code: dict[tuple[str, str], CodeType | None] = {}

    def get_cache_key(self, name: str, filename: str | None = None) -> str:
        return filename or name

    def load_bytecode(self, bucket: Bucket) -> None:
        bucket.code = self._code.get((bucket.key, bucket.checksum))

    def dump_bytecode(self, bucket: Bucket) -> None:
        # Jinja applies filters to constants as it compiles, which would fix an operator's to one language.
        if bucket.key.startswith(self._folder):
            self._code[bucket.key, bucket.checksum] = bucket.code


_COMPILED = _CompiledOnce()


class _Loader(FileSystemLoader):
    """Reads a template however it was saved, as a config is read."""

    def get_source(self, environment: Environment, template: str) -> tuple[str, str, Callable[[], bool]]:
        _, path, up_to_date = super().get_source(environment, template)  # Latin-1 takes any bytes
        return read_template(Path(path)), path, up_to_date


def read_template(path: Path) -> str:
    return decode(path.read_bytes())


class Sandbox(ImmutableSandboxedEnvironment):
    intercepted_binops = frozenset({"*", "**"})

    def __init__(self, folders: Sequence[Path], language: Language) -> None:
        super().__init__(
            loader=_Loader(folders, encoding="latin-1"),
            extensions=["jinja2.ext.i18n"],
            bytecode_cache=_COMPILED,
            undefined=StrictUndefined,
            auto_reload=False,
            lstrip_blocks=True,
            finalize=lambda value: "" if value is None else value,
        )
        self.language = language
        self.own_filters: dict[str, Callable[..., str]] = {
            "some": some,
            "every": lambda items: separator("list", language).join(items),
            "few": lambda items, most=2: few(items, language, most),
            "joined": lambda parts, joint: joined(parts, joint, language),
            "opening": opening,
            "once": once,
        }
        self.own_globals: dict[str, object] = {
            "_": partial(say, language),
            "pgettext": lambda context, text, /, **values: say(language, within(context, text), **values),
            "by_script": lambda short, long: by_script(short, long, language),
            "in_japanese": language == "ja",
            "language": language,
        }
        self.newstyle_gettext = True  # so `trans` hands its values to these, which take them as `say` does
        self.globals.update(self.own_globals, gettext=self.own_globals["_"])
        self.filters.update(self.own_filters)
        self._own_functions = set(map(id, self.own_globals.values()))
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

    def make_globals(self, d: MutableMapping[str, Any] | None) -> MutableMapping[str, Any]:
        # Jinja's chain of maps is walked at every import and include, which is slow.
        return {**self.globals, **(d or {})}

    def getattr(self, obj: Any, attribute: str) -> Any:
        # A view's fields and a template's macros are safe, and the general check is slow.
        if isinstance(obj, (View, TemplateModule)) and attribute in obj.__dict__ and attribute[0] != "_":
            return obj.__dict__[attribute]
        return super().getattr(obj, attribute)

    def call(self, context: Context, function: Any, /, *arguments: Any, **named: Any) -> Any:
        if id(function) in self._own_functions:  # safe too, and called for nearly every line
            named.pop("_loop_vars", None)  # Jinja's own, which it too would drop
            named.pop("_block_vars", None)
            return function(*arguments, **named)
        return super().call(context, function, *arguments, **named)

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


def _short_range(*arguments: int) -> range:
    numbers = range(*arguments)
    if len(numbers) > _LONGEST_RANGE:
        raise TemplateRuntimeError(f"a range may have at most {_LONGEST_RANGE} numbers")
    return numbers
