"""Where templates are, and where in them a fault lies."""

import traceback
from pathlib import Path

from jinja2 import TemplateSyntaxError

_PACKAGE = Path(__file__).resolve().parents[1]


def built_in_folder() -> Path:
    """Inside the package in a wheel, and beside it in a checkout."""
    packed = _PACKAGE / "templates"
    return packed if packed.is_dir() else _PACKAGE.parent / "templates"


def cause_of(error: Exception) -> str:
    if isinstance(error, TemplateSyntaxError):
        return f"{error.filename}, line {error.lineno}: {error.message}"
    frames = [frame for frame in traceback.extract_tb(error.__traceback__) if frame.filename.endswith(".j2")]
    where = f"{frames[-1].filename}, line {frames[-1].lineno}: " if frames else ""
    return f"{where}{type(error).__name__}: {error}"
