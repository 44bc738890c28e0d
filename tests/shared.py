"""JMA's files, read in place from the folder beside the checkout. Tests that need them skip without it."""

from pathlib import Path

import pytest

SHARED = Path(__file__).resolve().parents[2] / "shared"
TELEGRAMS = SHARED / "telegrams"


def shared(path):
    if not SHARED.is_dir():
        pytest.skip("JMA's reference files (../shared) are not beside this checkout")
    return SHARED / path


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
