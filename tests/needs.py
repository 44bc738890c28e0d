"""Programs that some tests need. Without one they skip, except where a skip would hide something."""

import os

import pytest


def need(found, reason):
    """Returns `found` if it is true. `.ci/run` sets the variable, having installed them all."""
    if not found:
        (pytest.fail if os.environ.get("TESTS_NEED_PROGRAMS") else pytest.skip)(reason)
    return found
