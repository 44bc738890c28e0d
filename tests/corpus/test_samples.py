"""Whichever edition of JMA's sample telegrams is at hand."""

import re

import pytest

from bot.jma import read_telegram
from tests.replaying import replay
from tests.shared import published

_OUR_SUBJECTS = re.compile(r"VXSE|VTSE|VYSE|VZSE|VFVO|VZVO")  # most of the download is weather


@pytest.fixture
def samples():
    folder = published("telegrams/samples")
    found = sorted(file for file in folder.rglob("*.xml") if _OUR_SUBJECTS.search(file.name))
    return found or pytest.skip("optional: no earthquake, tsunami or volcano among the samples")


def test_each_is_read_and_whatever_is_posted_credits_jma(samples):
    assert [file.name for file in samples if read_telegram(file.read_bytes()).damaged] == []
    actions = replay(samples, {"topics": "all", "min_intensity": 1, "drills": True})
    assert all("気象庁" in action.text for action in actions)
