"""JMA's files, read in place from an optional folder: see "JMA's own files" in docs/development.md."""

import os
from functools import cache
from pathlib import Path

import pytest

SHARED = Path(os.environ.get("TESTS_CORPUS") or Path(__file__).resolve().parents[2] / "shared").resolve()
TELEGRAMS = SHARED / "telegrams"


@cache
def _index():
    """A row for each file of the corpus, or none unless all of them are there."""
    file = TELEGRAMS / "INDEX.tsv"
    lines = file.read_text(encoding="utf-8").splitlines()[1:] if file.is_file() else []
    rows = [line.split("\t") for line in lines]
    return rows if all((TELEGRAMS / row[0]).is_file() for row in rows) else []


def have_corpus():
    return bool(_index())


def published(path):
    """For tests that hold for any edition of a download from JMA, and need nothing else."""
    if not (SHARED / path).exists():
        pytest.skip(f'optional: no {path} (see "JMA\'s own files" in docs/development.md)')
    return SHARED / path


def shared(path):
    """For tests that expect the very files of the corpus. JMA replaces its samples from time to time."""
    if not have_corpus():
        pytest.skip('optional: no corpus (see "JMA\'s own files" in docs/development.md)')
    return published(path)


def event(event_id):
    """The telegrams of one EventID, in order of issue."""
    folder = shared("telegrams")
    found = sorted((row[7], row[0]) for row in _index() if event_id in row[5].split())
    assert found, f"no shared telegram belongs to {event_id}"
    return [folder / name for _, name in found]


def telegrams(*patterns):
    """The sample and real telegrams whose names match, pattern by pattern, each in order of name."""
    found = []
    for pattern in patterns:
        matches = [
            p for folder in ("samples", "real") for p in shared("telegrams").glob(f"{folder}/{pattern}")
        ]
        assert matches, f"no shared telegram is named {pattern}"
        found += sorted(matches)
    return found
