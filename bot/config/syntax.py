"""YAML as people type it, composed into nodes whose scalars all stay text."""

import re

import yaml

from bot.config.errors import ConfigError, Fault, Origin

_PUNCTUATION = str.maketrans("［］｛｝＃＄", "[]{}#$", "\ufeff\u200b")
_BLANK = "[ \t\u00a0\u3000]"
# Blanks beside punctuation are layout. Those between two words may be part of a path, and stay.
_LAYOUT = re.compile(rf"(?<=[:：,，\[{{－-]){_BLANK}+|(?<!{_BLANK}){_BLANK}++(?=[#:：,\]}}]|$)", re.MULTILINE)
_INDENT = re.compile(f"^{_BLANK}+", re.MULTILINE)
_WIDTHS = ((2, 2), (4, 1), (8, 2))  # what a tab and a full-width space may stand for, likeliest first

_PREFIX = "(?i:pref|region|city|coast|volcano|role|user)"
_CHANNEL = "(?i:slack|discord)"
# At the start of a token: what was typed, and what was meant.
_ANYWHERE = [
    (re.compile(r"－(?= )"), "-"),
    (re.compile(r"[“”„＂]([^“”＂\"'\n]*)[“”＂\"]"), r"'\1'"),
    (re.compile(r"[‘’＇]([^‘’＇'\n]*)[‘’＇']"), r"'\1'"),
    (re.compile(rf"({_PREFIX})[:：] +(?=\w)"), r"\1:"),
]
_KEY = [(re.compile(rf"(?!{_PREFIX}[:：]|{_CHANNEL}[:：][\w#])([\w-]+) *(?:：|:(?![\s/\0]))"), r"\1: ")]
_VALUE = [(re.compile(rf"({_CHANNEL})[:：] +(?=[\w$])"), r"\1:")]
# Between brackets, YAML would end a word at the braces of ${VAR} and at a URL's question mark.
_IN_BRACKETS = [(re.compile(r"(?=[^\s,\]}]*(?:\$\{|\?))((?:\$\{[^}'\n]*\}|[^\s,\[\]{}'\"\0])+)"), r"'\1'")]


class _Loader(yaml.BaseLoader):
    """Mends slips at the start of each token, so comments and quoted text are never taken for syntax."""

    def scan_to_next_token(self) -> None:
        super().scan_to_next_token()
        rules = _ANYWHERE + (_KEY if self.allow_simple_key else _VALUE)
        for pattern, meant in rules + (_IN_BRACKETS if self.flow_level else []):
            if typed := pattern.match(self.buffer, self.pointer):
                self.buffer: str = typed.expand(meant) + self.buffer[typed.end() :]
                self.pointer: int = 0

    def get_mark(self) -> yaml.Mark:
        """Without the text, or each mark would keep its own mended copy of the file."""
        return yaml.Mark(self.name, self.index, self.line, self.column, None, 0)

    def check_plain(self) -> bool:
        return self.peek() == "@" or bool(super().check_plain())


def compose(text: str, source: str) -> yaml.Node | None:
    text = re.sub(r"\r+\n|\r", "\n", text).translate(_PUNCTUATION).rstrip("\x1a")
    text = _LAYOUT.sub(lambda blanks: " " * len(blanks[0]), text)
    faults = []
    for attempt in dict.fromkeys(_indented(text, *widths) for widths in _WIDTHS):
        try:
            node: yaml.Node | None = yaml.compose(attempt, _Loader)
            return node
        except yaml.MarkedYAMLError as error:
            faults.append(_syntax_fault(error, source))
        except yaml.reader.ReaderError as error:
            origin = Origin(source, attempt.count("\n", 0, error.position) + 1)
            faults.append(
                Fault(origin, "", "there is a control character here. Save the file as UTF-8 text.")
            )
        except (RecursionError, ValueError, OverflowError):
            faults.append(Fault(Origin(source), "", "not valid YAML: too deeply nested, or a bad \\ escape."))
    raise ConfigError(max(faults, key=lambda fault: fault.origin))


def _indented(text: str, tab: int, wide: int) -> str:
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
