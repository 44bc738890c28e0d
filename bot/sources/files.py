"""Telegrams on disk, for the command line. An error names the cause, and leaves the path to the caller."""

import os
from collections.abc import Iterable
from pathlib import Path

from bot.jma.document import MAX_BYTES, TOO_LARGE
from bot.jma.errors import Unreadable


def expand(paths: Iterable[Path]) -> list[Path]:
    """The paths in order, each folder replaced by the *.xml files under it, sorted.

    It never raises: a path that is missing, locked or an empty folder stays in the list for `read_file`
    to explain, so the others are still read.
    """
    return [found for path in paths for found in _under(path) or [path]]


def read_file(path: Path) -> bytes:
    try:
        if path.is_dir():
            os.scandir(path).close()  # a locked folder says so, rather than pass for an empty one
            raise Unreadable("the folder holds no .xml file")
        if path.stat().st_size > MAX_BYTES:
            raise Unreadable(TOO_LARGE)
        with path.open("rb") as file:
            raw = file.read(MAX_BYTES + 1)  # a pipe has no size
    except OSError as error:
        raise Unreadable((error.strerror or "it cannot be read").lower()) from None
    if len(raw) > MAX_BYTES:
        raise Unreadable(TOO_LARGE)
    return raw


def _under(path: Path) -> list[Path]:
    errors: list[OSError] = []
    files = [
        Path(folder, name)
        for folder, _, names in os.walk(path, onerror=errors.append)
        for name in names
        if name.lower().endswith(".xml")
    ]
    return sorted(files + [Path(error.filename) for error in errors])
