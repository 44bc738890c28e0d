"""JMA's files, read in place from the folder beside the checkout. Tests that need them skip without it."""

from pathlib import Path

import pytest

SHARED = Path(__file__).resolve().parents[2] / "shared"
TELEGRAMS = SHARED / "telegrams"


def shared(path):
    if not SHARED.is_dir():
        pytest.skip("JMA's reference files (../shared) are not beside this checkout")
    return SHARED / path


def event(event_id):
    """The telegrams of one EventID, in order of issue."""
    with shared("telegrams/INDEX.tsv").open(encoding="utf-8") as index:
        rows = [line.split("\t") for line in index]
    found = sorted((row[7], row[0]) for row in rows if event_id in row[5].split())
    assert found, f"no shared telegram belongs to {event_id}"
    return [TELEGRAMS / name for _, name in found]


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
