"""The variables in a `.env` file, however it was saved or typed."""

import io
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

from dotenv.parser import parse_stream
from dotenv.variables import parse_variables

from bot.config.encoding import read_text
from bot.config.errors import ConfigError, Fault, Origin

_BLANKS = str.maketrans("\u00a0\u3000＃", "  #", "\ufeff\u200b\x1a")
# As Windows' two shells, Compose's `NAME: value` and a Japanese keyboard write an assignment.
_ASSIGNMENT = re.compile(r"^[ \t]*(?i:export +|set +|\$env:)?([A-Za-z_]\w*)[ \t]*[=＝:：]", re.MULTILINE)
_CURLY = re.compile(r"^(\w+=[ \t]*)[“”‘’＂＇]([^\n]*?)[“”‘’＂＇]", re.MULTILINE)
_NAME = re.compile(r"[\w.-]+", re.ASCII)


@dataclass
class EnvFile:
    variables: dict[str, str] = field(default_factory=dict)
    origins: dict[str, Origin] = field(default_factory=dict)
    warnings: list[Fault] = field(default_factory=list)


def read_env_file(path: Path, environ: Mapping[str, str]) -> EnvFile:
    """Those that `environ` does not set. A line that cannot be read is a fault only if it is clearly ours."""
    text = re.sub(r"\r+\n|\r", "\n", read_text(path)).translate(_BLANKS)
    text = _CURLY.sub(r'\1"\2"', _ASSIGNMENT.sub(r"\1=", text))
    real = {name: value for name, value in environ.items() if value.strip()}
    found, faults = EnvFile(), list[Fault]()
    for name, value, (written, line), error in parse_stream(io.StringIO(text)):
        origin = Origin(str(path), line + written.removesuffix(written.lstrip()).count("\n"))
        if error or (name and (value is None or "\0" in value or not _NAME.fullmatch(name))):
            # The line is not repeated: it may well hold a token.
            fault = Fault(origin, "", "this line cannot be read. Write NAME=value, and close any quotes.")
            (faults if "YUREBOT_" in written else found.warnings).append(fault)
        elif name and value is not None and name not in real:
            if not written.partition("=")[2].lstrip().startswith("'"):
                known = found.variables | real
                value = "".join(part.resolve(known) for part in parse_variables(value))
            if name.upper().startswith("YUREBOT_") and (name := name.upper()) in real:
                continue
            if found.variables.get(name, value) not in (value, ""):
                cause = f"this replaces the value on line {found.origins[name].line}."
                found.warnings.append(Fault(origin, name, cause))
            found.variables[name], found.origins[name] = value, origin
    if faults:
        raise ConfigError(*faults)
    return found
