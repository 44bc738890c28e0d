"""The map follows the text, and never costs it anything."""

import threading
import time

import pytest

from bot.delivery import gallery
from bot.render.message import Picture
from tests import fixtures
from tests.delivery.rig import quake
from tests.fakes.discord import Permission

PNG = b"\x89PNG\r\n\x1a\n"


@pytest.fixture
def drawn(monkeypatch):
    """Stands in for the drawing, and lists what it was asked for. It waits while `gate` is clear."""

    class Drawn(list):
        gate = threading.Event()

    def draw(event, subject, language):
        drawn.append((subject.type, language))
        drawn.gate.wait(30)
        time.sleep(0.005)
        name = f"{subject.digest} {language}"
        return Picture(PNG + name.encode(), "map", name)

    drawn = Drawn()
    drawn.gate.set()
    monkeypatch.setattr(gallery, "draw_map", draw)
    yield drawn
    drawn.gate.set()


async def test_a_real_map_is_added_by_an_edit(rig):
    channels = rig.channel("slack"), rig.channel("discord")
    await rig.start(maps=True)
    await rig.play(fixtures.detail())
    for channel in channels:
        assert channel.picture(channel.card).startswith(PNG)
        assert (len(channel.calls("post")), channel.card.edits) == (1, 1)
    assert channels[1].card.files[0].description


async def test_posts_and_edits_go_out_while_the_map_is_being_drawn(rig, platform, drawn):
    channel = rig.channel(platform)
    await rig.start(maps=True)
    drawn.gate.clear()
    await rig.take(fixtures.flash())
    await rig.until(lambda: drawn)
    await rig.take(fixtures.detail())
    await rig.until(lambda: len(channel.kinds) == 2 and "M6.4" in channel.card.text)
    assert channel.picture(channel.card) is None
    drawn.gate.set()
    await rig.settled()
    assert channel.picture(channel.card)
    assert "M6.4" in channel.card.text


async def test_a_map_is_drawn_and_uploaded_once_for_each_language(rig, drawn):
    channels = [rig.channel(name, language) for name in ("slack", "discord") for language in ("ja", "en") * 3]
    await rig.start(maps=True)
    await rig.play(fixtures.flash())
    assert sorted(drawn) == [("VXSE51", "en"), ("VXSE51", "ja")]
    assert len(rig.stage.slack.files) == 2
    assert [channel.picture(channel.card)[-2:] for channel in channels] == [b"ja", b"en"] * 6


async def test_more_maps_than_the_cache_holds_are_each_drawn_once(rig, drawn):
    channel = rig.channel("discord")
    await rig.start(maps=True)
    drawn.gate.clear()
    await rig.take(*(quake(number, at=60 * number) for number in range(30)))
    await rig.until(lambda: len(channel.shown) == 30)
    drawn.gate.set()
    await rig.settled()
    assert all(map(channel.picture, channel.shown))
    assert len(drawn) < 40


async def test_a_map_that_slack_is_slow_to_take_holds_back_no_text_and_still_comes(rig, drawn, monkeypatch):
    monkeypatch.setattr("bot.chat.slack.pictures.SETTLING_SECONDS", 0.1)
    monkeypatch.setattr("bot.delivery.editing._MOST_MAP_FAILURES", 1000)
    monkeypatch.setattr("bot.delivery.editing._MAP_RETRY", 0.01)
    channel = rig.channel("slack")
    channel.fake.upload_race = 600
    await rig.start(maps=True)
    await rig.take(fixtures.flash())
    await rig.until(lambda: len(channel.fake.calls("files.info")) > 1)
    await rig.take(fixtures.detail())
    await rig.until(lambda: "M6.4" in channel.card.text)
    assert channel.picture(channel.card) is None
    channel.fake.upload_race = 0
    for file in channel.fake.files.values():
        file.ready_at = file.ready_at and 1
    await rig.settled()
    assert channel.picture(channel.card).startswith(PNG)
    assert (rig.incidents, rig.health.pulse("slack").trouble) == ([], None)


def _break_drawing(channel, monkeypatch):
    monkeypatch.setattr(gallery, "draw_map", lambda *_: 1 / 0)


def _forbid_files(channel, _):
    if channel.platform == "slack":
        channel.fake.scopes.remove("files:write")
    else:
        channel.deny(Permission.ATTACH_FILES)


def _fail_uploads(channel, monkeypatch):
    monkeypatch.setattr("bot.delivery.editing._MAP_RETRY", 0.01)
    if channel.platform == "slack":
        channel.fake.fail_next(500, "upload", times=1000)
    else:
        channel.fail("edit", 500, times=5)


@pytest.mark.parametrize("spoil", [_break_drawing, _forbid_files, _fail_uploads])
async def test_any_failure_of_the_map_leaves_the_text(rig, platform, drawn, spoil, monkeypatch):
    channel = rig.channel(platform)
    spoil(channel, monkeypatch)
    await rig.start(maps=True)
    await rig.play(fixtures.flash())
    assert "5強" in channel.card.text
    assert channel.picture(channel.card) is None
    await rig.play(fixtures.detail())
    assert "M6.4" in channel.card.text
    assert not channel.is_plain(channel.card)
    assert (rig.incidents, rig.health.pulse(platform).trouble) == ([], None)


async def test_a_withdrawn_card_loses_its_map_also_after_a_restart(rig, platform, drawn):
    channel = rig.channel(platform)
    await rig.start(maps=True)
    await rig.play(fixtures.flash())
    assert channel.picture(channel.card)
    await rig.stop()
    await rig.start()
    await rig.play(fixtures.cancel())
    assert "取消" in channel.card.text
    assert channel.picture(channel.card) is None


async def test_with_maps_off_none_is_drawn(rig, platform, drawn):
    channel = rig.channel(platform)
    await rig.start(maps=False)
    await rig.play(fixtures.detail())
    assert (drawn, channel.calls("edit"), channel.kinds) == ([], [], ["card"])
