"""A post that may have landed, where nobody can say: whatever ends its danger is owed, however late."""

import re
from datetime import timedelta

import pytest

from tests import fixtures
from tests.fixtures import cancel, flash, tsunami, volcano_warning

NOTO, KAGA = "石川県能登", "石川県加賀"
WARNING = tsunami({NOTO: "warning"})
# What was tried, what followed, and what the last post must say.
STORIES = {
    "lifted": (WARNING, tsunami({NOTO: "none"}, before={NOTO: "warning"}, at=900), "解除"),
    "eased": (WARNING, tsunami({NOTO: "forecast"}, before={NOTO: "warning"}, at=900), "解除"),
    "lifted by another event": (
        WARNING,
        tsunami({NOTO: "none"}, before={NOTO: "warning"}, at=900, event_id="20310518000001"),
        "解除",
    ),
    "volcano": (volcano_warning(4, 3, at=100), volcano_warning(3, 4, at=900), "引き?下げ"),
    "cancelled": (flash(), cancel(), "取消|取り消"),
}
stories = pytest.mark.parametrize(("first", "ending", "words"), STORIES.values(), ids=STORIES)


@pytest.fixture(autouse=True)
def on_the_day(rig):
    rig.ahead = fixtures.START - rig.now()


@pytest.fixture
async def hook(rig, add_hook):
    hook = await add_hook("ntfy", areas=["石川県"], volcanoes=["桜島"])
    await rig.start(max_age="6h")
    return hook


async def take_unanswered(rig, hook, telegram):
    count = len(hook.posts)
    hook.flowing.clear()
    await rig.take(telegram)
    await rig.until(lambda: len(hook.posts) > count)


async def restart(rig, hook, **later):
    await rig.crash()
    hook.flowing.set()
    rig.ahead += fixtures.START + timedelta(**later) - rig.now()
    await rig.start()
    await rig.settled()


@stories
async def test_an_ending_that_waited_behind_it_is_told(rig, hook, first, ending, words):
    await take_unanswered(rig, hook, first)
    await rig.take(ending)
    await restart(rig, hook, days=2)
    assert re.search(words, hook.headlines[-1])
    assert all(re.search(words, post.text) and post.body["priority"] < 5 for post in hook.posts[1:])


@stories
async def test_an_ending_that_comes_after_further_restarts_is_told(rig, hook, first, ending, words):
    await take_unanswered(rig, hook, first)
    await restart(rig, hook, days=2)
    await restart(rig, hook, days=3)
    await rig.play(ending)
    assert re.search(words, hook.headlines[-1])


@stories
async def test_a_channel_that_was_never_tried_is_spared_both(rig, hook, first, ending, words):
    rig.hold(hook.to)
    await rig.take(first, ending)
    await restart(rig, hook, days=2)
    assert hook.posts == []


@pytest.mark.parametrize(
    ("first", "posts"), [(flash(), 1), (fixtures.get("VYSE50"), 2)], ids=["past", "lasting"]
)
async def test_with_no_ending_an_old_card_is_repeated_only_for_a_lasting_danger(rig, hook, first, posts):
    await take_unanswered(rig, hook, first)
    await restart(rig, hook, days=2)
    assert len(hook.posts) == posts


async def test_a_merge_keeps_the_ending_of_what_an_announcement_may_have_told(rig, add_hook):
    hook = await add_hook("json", areas=["石川県"])
    one, both = {NOTO: "advisory"}, {NOTO: "advisory", KAGA: "warning"}
    await rig.start()
    await rig.play(tsunami(one))
    await take_unanswered(rig, hook, tsunami(both, before=one, at=600))
    await rig.take(tsunami(dict.fromkeys(both, "none"), before=both, at=900))
    await restart(rig, hook, hours=1)
    (last,) = (post for post in hook.posts[2:] if post.body["data"]["action"] == "announce")
    assert [change["change"] for change in last.body["data"]["changes"]] == ["ended", "ended"]


async def test_an_app_that_cannot_look_is_in_the_same_doubt(rig, monkeypatch):
    monkeypatch.setattr("bot.delivery.posting.MOST_LOOKS", 1)
    channel, (first, ending, words) = rig.channel("slack"), STORIES["lifted"]
    channel.fail("post", "lost")
    await rig.start(max_age="6h")
    rig.gate("slack", "find")
    await rig.take(first)
    await rig.until(lambda: channel.shown)
    await rig.take(ending)
    await rig.crash()
    channel.fail("look", 500, times=100)
    rig.ahead += fixtures.START + timedelta(days=2) - rig.now()
    await rig.start()
    await rig.settled()
    assert words in channel.shown[-1].text
