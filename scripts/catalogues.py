"""Brings the catalogues in bot/render/locales up to date with the code and the templates.

    python -m scripts.catalogues [TRANSLATIONS.yaml]

It adds new messages, drops those that are gone, and lists what is left to translate. The optional file
(`-` for standard input) fills in several catalogues at once: `{"English %(name)s": {ja: …, ko: …}}`.
A message with a context is written `context|English`.
"""

import ast
import re
import sys
from collections.abc import Iterator, Mapping
from io import BytesIO
from pathlib import Path
from typing import NamedTuple

import yaml
from babel.messages.catalog import Catalog
from babel.messages.extract import extract_from_file
from babel.messages.pofile import read_po, write_po

from bot.languages import TABLE, Language
from bot.render.wording.catalogue import FOLDER, SOURCE

ROOT = Path(__file__).resolve().parents[1]
LANGUAGES: list[Language] = [language for language in TABLE if language != SOURCE]

_PLACEHOLDER = re.compile(r"%%|%\(\w+\)s|%")
# What Babel would fill with a made-up value, or with one that changes from run to run.
_NOISE = re.compile(
    rb'^"(Project-Id|Report-Msgid|POT?-|Last-Translator: FULL|Language-Team|Generated).*\n', re.M
)
_HEADER = "# yurebot's messages in {}. Model-written, and not JMA's own. See docs/templates.md."


class Key(NamedTuple):
    context: str | None
    english: str

    def __str__(self) -> str:
        return f"{self.context}|{self.english}" if self.context else self.english


class Use(NamedTuple):
    key: Key
    file: str
    in_japanese: bool = True


def uses() -> Iterator[Use]:
    for path in sorted((ROOT / "templates").glob("*.j2")):
        for _, message, _, context in extract_from_file("jinja2", path, options={"silent": "false"}):
            yield Use(Key(context, str(message)), path.relative_to(ROOT).as_posix())
    for path in sorted((ROOT / "bot").rglob("*.py")):
        source, file = path.read_text(encoding="utf-8"), path.relative_to(ROOT).as_posix()
        if "wording.catalogue import" in source or file.startswith("bot/render/"):
            calls = (node for node in ast.walk(ast.parse(source)) if isinstance(node, ast.Call))
            in_order = sorted(calls, key=lambda call: (call.lineno, call.col_offset))
            yield from filter(None, (_use(call, file) for call in in_order))


def _use(call: ast.Call, file: str) -> Use | None:
    """Babel's own reader of Python cannot tell our `say` from the one that answers commands."""
    texts = [a.value if isinstance(a, ast.Constant) else None for a in call.args]
    match ast.unparse(call.func), texts:
        case ("say", [None, str(text)]) | ("phrase", [str(text)]):
            return Use(Key(None, text), file)
        case ("words.say" | "self.say", [str(text)]) if file.startswith("bot/render/"):
            return Use(Key(None, text), file)
        case ("term", [str(text)]):
            return Use(Key(None, text), file, in_japanese=False)
        case ("within", [str(context), str(text)]):
            return Use(Key(context, text), file)
    return None


def needed(language: Language, found: list[Use]) -> dict[Key, str]:
    """Each message, with the first file that uses it."""
    keys: dict[Key, str] = {}
    for use in found:
        if use.in_japanese or language != "ja":
            keys.setdefault(use.key, use.file)
    return keys


def read(language: Language) -> Catalog:
    path = FOLDER / f"{language}.po"
    if not path.exists():
        locale = language.removesuffix("-easy").replace("-", "_")
        return Catalog(locale, project="yurebot", header_comment=_HEADER.format(language), fuzzy=False)
    with path.open("rb") as file:
        return read_po(file, abort_invalid=True)


def faults(catalogue: Catalog, keys: Mapping[Key, str]) -> Iterator[str]:
    entries = {Key(entry.context, str(entry.id)): entry for entry in catalogue if entry.id}
    yield from (f"stale: {key}" for key in entries if key not in keys)
    for key in keys:
        entry = entries.get(key)
        if entry is None or not entry.string or entry.fuzzy:
            yield f"missing: {key}"
        elif _placeholders(str(entry.string)) != _placeholders(key.english):
            yield f"placeholders differ: {key}"


def _placeholders(text: str) -> set[str]:
    return set(_PLACEHOLDER.findall(text)) - {"%%"}


def update(language: Language, keys: Mapping[Key, str], given: Mapping[str, Mapping[str, str]]) -> Catalog:
    catalogue = read(language)
    before = {Key(entry.context, str(entry.id)): entry for entry in catalogue if entry.id}
    for key in before:
        catalogue.delete(key.english, key.context)
    for key, file in keys.items():
        entry = catalogue.add(key.english, "", [(file, 0)], context=key.context)
        if old := before.get(key):
            entry.string, entry.user_comments = old.string, old.user_comments
            entry.flags |= old.flags & {"fuzzy"}
        if text := given.get(str(key), {}).get(language):
            entry.string = text
            entry.flags.discard("fuzzy")
    written = BytesIO()
    write_po(written, catalogue, width=0, ignore_obsolete=True, include_lineno=False)
    (FOLDER / f"{language}.po").write_bytes(_NOISE.sub(b"", written.getvalue()).rstrip() + b"\n")
    return catalogue


def main(arguments: list[str]) -> int:
    given: dict[str, dict[str, str]] = {}
    for name in arguments:
        text = sys.stdin.read() if name == "-" else Path(name).read_text(encoding="utf-8")
        given |= yaml.load(text, yaml.BaseLoader) or {}
    found = list(uses())
    left = {f"not in the code: {key}": list(given[key]) for key in given.keys() - {str(u.key) for u in found}}
    for language in LANGUAGES:
        keys = needed(language, found)
        for fault in faults(update(language, keys, given), keys):
            left.setdefault(fault, []).append(language)
    for fault, languages in left.items():
        print(f"{fault}  [{' '.join(languages)}]")
    return bool(left)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
