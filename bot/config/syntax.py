"""YAML as people type it, parsed so that every scalar stays text."""

import re
from collections.abc import Callable, Iterator
from typing import Any, TypeVar

import yaml

from bot.config.errors import ConfigError, Fault, Origin
from bot.config.slips import mend

T = TypeVar("T")

_PUNCTUATION = dict(zip("［］｛｝＃＄", "[]{}#$", strict=True)) | {"\ufeff": "", "\u200b": ""}
_BLANK = "[ \t\u00a0\u3000]"
_ODD_BLANK = "[\t\u00a0\u3000]"
# Blanks beside punctuation are layout. Those between two words may be part of a path, and stay.
_LAYOUT = re.compile(rf"(?<=[:：,，\[{{－-]){_BLANK}+|(?<!{_BLANK}){_BLANK}++(?=[#:：,\]}}]|$)", re.MULTILINE)
_INDENT = re.compile(f"^{_BLANK}+", re.MULTILINE)
_WIDTHS = ((2, 2), (4, 1), (8, 2))  # what a tab and a full-width space may stand for, likeliest first
_LOADER = getattr(yaml, "CBaseLoader", yaml.BaseLoader)  # libyaml is several times as fast


def tidy(text: str) -> str:
    """With ordinary line ends, punctuation and blanks."""
    text = re.sub(r"\r+\n|\r", "\n", text).rstrip("\x1a")
    for typed, meant in _PUNCTUATION.items():
        text = text.replace(typed, meant)
    return _LAYOUT.sub(lambda blanks: " " * len(blanks[0]), text) if re.search(_ODD_BLANK, text) else text


def compose(text: str, source: str) -> yaml.Node | None:
    """A released name: the text as PyYAML's own nodes."""
    return _attempts(text, source, lambda mended: yaml.compose(mended, _LOADER))


def read_events(text: str, source: str, build: Callable[[Iterator[Any]], T]) -> T:
    """`build` may be called again, with tabs and full-width spaces taken for other widths."""
    return _attempts(text, source, lambda mended: build(iter(_LOADER(mended).get_event, None)))


def _attempts(text: str, source: str, read: Callable[[str], T]) -> T:
    text = tidy(text)
    if control := yaml.reader.Reader.NON_PRINTABLE.search(text):
        origin = Origin(source, text.count("\n", 0, control.start()) + 1)
        raise ConfigError(
            Fault(origin, "", "there is a control character here. Save the file as UTF-8 text.")
        )
    faults = []
    for attempt in dict.fromkeys(_indented(text, *widths) for widths in _WIDTHS):
        try:
            return read(mend(attempt))
        except ConfigError:
            raise
        except yaml.MarkedYAMLError as error:
            faults.append(_syntax_fault(error, source))
        except (RecursionError, ValueError, OverflowError):
            faults.append(Fault(Origin(source), "", "not valid YAML: too deeply nested, or a bad \\ escape."))
    raise ConfigError(max(faults, key=lambda fault: fault.origin))


def _indented(text: str, tab: int, wide: int) -> str:
    if not re.search(_ODD_BLANK, text):
        return text
    spaces = str.maketrans({"\t": " " * tab, "\u3000": " " * wide, "\u00a0": " "})
    return _INDENT.sub(lambda indent: indent[0].translate(spaces), text)


def _syntax_fault(error: yaml.MarkedYAMLError, source: str) -> Fault:
    # PyYAML's own message prints the line, and quotes aliases and tags: any of them may be a secret.
    problem = re.sub(
        r"(alias|anchor|handle) ['\"].*", r"\1", f"{error.context or ''} {error.problem}"
    ).strip()
    line = error.problem_mark.line + 1 if error.problem_mark else 0
    began = error.context_mark.line + 1 if error.context_mark else line
    since = f" (in what begins on line {began})" if began != line else ""
    cause = f"not valid YAML: {problem}{since}. Check the indentation, quotes and brackets."
    return Fault(Origin(source, line), "", cause)
