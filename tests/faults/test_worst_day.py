"""The short form: the evening's first hour, with the rate limits shortened on both sides."""

import asyncio
import re
from collections import Counter

import pytest

from bot.jma import read_telegram
from tests.faults import transcript
from tests.faults.evening import evening
from tests.faults.storm import Weather, play
from tests.shared import shared

FIRST_HOUR = 45


@pytest.fixture(scope="module")
def calm(tmp_path_factory):
    outcome = asyncio.run(play(tmp_path_factory.mktemp("calm") / "run", evening()[:FIRST_HOUR], Weather()))
    assert outcome.complaints == []
    return outcome.transcripts


def test_the_evening_has_the_shape_of_the_saved_feed():
    (feed,) = shared("telegrams/feeds").glob("eqvol_20240101*")
    listed = re.findall(r"<id>[^<]*_([A-Z]{4}\d\d)_", feed.read_text(encoding="utf-8"))
    assert Counter(read_telegram(raw).type for raw in evening()) == Counter(listed)
    assert len(set(evening())) == 169


def test_the_calm_run_is_worth_comparing_with(calm):
    seen = transcript.messages(calm)
    assert {message.kind for _, message in seen} == {"card", "reply", "announce"}
    announced = [message.text for _, message in seen if message.kind == "announce"]
    assert all(any(word in text for text in announced) for word in ("大津波警報", "震度7", "取消"))
    assert max(seen.values()) == 1
    assert sum(not conversations for conversations in calm.values()) == 2


@pytest.mark.parametrize(
    ("nodes", "blows", "freeze"),
    [(1, 3, False), (2, 1, False), (2, 1, True)],
    ids=["one", "killed", "frozen"],
)
async def test_every_channel_ends_as_in_the_calm_run(calm, tmp_path, request, nodes, blows, freeze):
    database = request.getfixturevalue("postgres_url") if nodes > 1 else None
    weather = Weather(nodes + blows, blows, nodes, freeze, transcript.messages(calm).total(), gap=0.05)
    storm = await play(tmp_path / "run", evening()[:FIRST_HOUR], weather, database)
    assert transcript.differences(calm, storm.transcripts) == []
    assert storm.complaints == []
    assert all(
        storm.faults[name] for name in ("429s", "5xx", "dropped answers", "early 404s", "truncated feeds")
    )
    assert len(storm.takeovers) == blows
