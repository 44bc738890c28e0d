"""Where the built-in templates are."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parents[1]


def built_in_folder() -> Path:
    """Inside the package in a wheel, and beside it in a checkout."""
    packed = _PACKAGE / "templates"
    return packed if packed.is_dir() else _PACKAGE.parent / "templates"
