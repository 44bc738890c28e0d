"""A destination that cannot edit is neither left misled nor flooded."""

from datetime import timedelta

import pytest

from tests import fixtures
from tests.delivery.rig import quake
from tests.process import json_lines, yurebot
from tests.shared import event

FLASH, DETAIL = fixtures.flash({"石川県能登": "4"}), fixtures.detail({"輪島市": "4"})


async def test_lesser_updates_become_one_quiet_follow_up(rig, add_hook, monkeypatch):
    monkeypatch.setattr("bot.delivery.folding.HEADLINE_GAP", timedelta(seconds=3))
    hook = await add_hook("ntfy", areas=["石川県"])
    await rig.start()
    await rig.take(FLASH)
    await rig.until(lambda: hook.posts)
    await rig.take(DETAIL, fixtures.get("VXSE61"))
    await rig.until(lambda: len(hook.posts) == 2)
    await rig.settled()
    card, follow_up = hook.posts
    assert "M6" not in card.text and "M6" in follow_up.headline and "輪島市" in follow_up.text
    assert follow_up.headline.startswith("【続報】") and follow_up.body["priority"] < card.body["priority"]


async def test_a_follow_up_that_waits_outlives_a_restart_and_is_not_called_late(rig, add_hook):
    hook = await add_hook("teams", areas=["石川県"])
    await rig.start()
    await rig.play(FLASH, DETAIL)
    assert len(hook.posts) == 1
    await rig.crash()
    rig.ahead = fixtures.START + timedelta(minutes=40) - rig.now()
    await rig.start()
    await rig.settled()
    assert len(hook.posts) == 2 and "M6.4" in hook.headlines[1] and "遅延" not in hook.headlines[1]


@pytest.mark.parametrize("ending", ["VTSE41-lifted", "VTSE41-cancel"])
async def test_an_ending_goes_at_once_and_is_said_once(rig, add_hook, ending):
    hook = await add_hook("slack", areas=["石川県"])
    await rig.start()
    await rig.play(fixtures.tsunami(), *(quake(number, at=400 + number) for number in range(5)))
    await rig.play(fixtures.get(ending))
    assert len(hook.posts) == 7 and any(word in hook.headlines[-1] for word in ("解除", "取消", "取り消"))
    await rig.crash()
    rig.ahead += timedelta(hours=1)
    await rig.start()
    await rig.settled()
    assert len(hook.posts) == 7


async def test_a_reassurance_that_became_false_is_not_left_standing(rig, add_hook):
    hook = await add_hook("teams", areas=["石川県"], min_tsunami="major")
    await rig.start()
    await rig.play(DETAIL)
    assert "津波の心配" in hook.posts[0].text
    rig.ahead += timedelta(minutes=2)
    await rig.play(fixtures.tsunami({"石川県能登": "advisory"}, at=400))
    assert len(hook.posts) == 2 and "津波注意報" in hook.headlines[1]


async def test_a_reply_that_the_card_does_not_show_is_posted(rig, add_hook):
    hook = await add_hook("mattermost", volcanoes=["桜島"], topics=["volcano", "commentary"])
    await rig.start()
    await rig.play(fixtures.get("VFVO50"), fixtures.get("VFVO51"))
    assert len(hook.posts) == 2 and "解説" in hook.posts[1].text


def test_torishima_is_a_few_posts_and_ends_on_its_lifting(tmp_path):
    (tmp_path / "config.yaml").write_text(
        "webhooks: {a: {url: '${UNSET}', kind: teams}}\nchannels: [webhook:a, console]", encoding="utf-8"
    )
    done = yurebot("replay", "--json", "-c", tmp_path / "config.yaml", *event("20231009052500"))
    hook, app = (
        [row for row in json_lines(done.stdout) if row["to"] == to] for to in ("webhook:a", "console")
    )
    in_channel = [
        [row["file"] for row in rows if row["action"] in ("card", "announce")] for rows in (hook, app)
    ]
    assert in_channel[0] == in_channel[1] and "解除" in hook[-1]["text"].split("\n")[0]
    assert len(hook) <= len(in_channel[0]) + 10 and "edit" not in {row["action"] for row in hook}


async def at(rig, seconds, *telegrams):
    """Sets the clock to this long after the fixtures' earthquake, and plays these."""
    rig.ahead += fixtures.START + timedelta(seconds=seconds) - rig.now()
    await rig.play(*telegrams)
    await rig.pipeline.intake.review()
    await rig.settled()


async def test_an_early_warning_is_not_repeated_and_is_not_left_standing(rig, add_hook):
    hook = await add_hook("teams", areas=["石川県"])
    await rig.start()
    await at(rig, 6, fixtures.warning({"石川県能登": "5-"}))
    await at(rig, 80, fixtures.warning({"石川県能登": "6-"}, serial=2, at=80))
    assert len(hook.posts) == 1 and "警戒" in hook.headlines[0]
    await at(rig, 400)
    assert len(hook.posts) == 2 and "警戒" not in hook.headlines[1]


@pytest.mark.parametrize("min_tsunami", ["advisory", "off"])
async def test_a_lifting_does_not_bring_back_every_aftershocks_card(rig, add_hook, min_tsunami):
    """A channel that follows no tsunami hears no lifting, but its cards were headed by the warning too."""
    hook = await add_hook("teams", areas=["輪島市"], min_tsunami=min_tsunami)
    await rig.start()
    await at(rig, 180, fixtures.tsunami())
    for number in range(1, 6):
        await at(rig, 600 * number, quake(number, at=600 * number))
    before = len(hook.posts)
    assert "津波警報" in hook.headlines[-1]
    await at(rig, 14400, fixtures.get("VTSE41-lifted"))
    await at(rig, 16000)
    (last,) = hook.headlines[before:]
    assert "解除" in last or "津波警報" not in last
