"""What each kind sends, and what it makes of each answer."""

from datetime import timedelta
from email.utils import formatdate
from time import time

import pytest

from bot.chat.webhook.platform import WebhookPlatform
from bot.delivery.platform import Letter
from bot.render.message import Message
from tests import fixtures
from tests.delivery.rig import quake
from tests.fakes.webhooks import HOOKS

every_kind = pytest.mark.parametrize("kind", HOOKS)

HOSTILE = (
    "@everyone @here @channel @all @taro <!channel> <@U0123> <users/all> <at>General</at> &lt;!here&gt;",
    "**bold** _it_ ~gone~ `code` [here](https://example.com) ![x](https://example.com/x.png) :smile: a|b",
    "# heading",
    "> quotation",
    "- item",
)


async def sender(rig):
    await rig.start()
    (platform,) = (p for p in rig.platforms.values() if isinstance(p, WebhookPlatform))
    return platform


@every_kind
@pytest.mark.parametrize("plain", [False, True])
async def test_text_stays_text(rig, add_hook, kind, plain):
    hook = await add_hook(kind)
    message = Message(HOSTILE[0], HOSTILE, HOSTILE[1])
    await (await sender(rig)).post(Letter("x", "0" * 24, message, plain=plain))
    (post,) = hook.posts
    assert post.pings == []
    assert all(word in post.text for word in ("taro", "bold", "heading", "quotation", "item"))


@every_kind
@pytest.mark.parametrize("line", ["震" * 999, "震", '"<&\\'], ids=["long lines", "many lines", "escapes"])
async def test_the_longest_message_fits_whole(rig, add_hook, kind, line):
    hook = await add_hook(kind)
    platform = await sender(rig)
    text = "\n".join([line] * 4000)[: platform.room - 1] + "終"
    await platform.post(Letter("x", "0" * 24, Message("頭" * 300, tuple(text.split("\n")), "脚" * 300)))
    (post,) = hook.posts
    assert "終" in post.text and post.text.count("震") == text.count("震")


PINGS = {
    "discord": "@here",
    "slack": "<!here>",
    "google_chat": "<users/all>",
    "mattermost": "@here",
    "json": "@here",
}


@every_kind
async def test_a_warning_pings_where_it_can_and_a_drill_never(rig, add_hook, kind):
    hook = await add_hook(kind, mention="@here", drills=True)
    await rig.start()
    await rig.play(fixtures.tsunami(), fixtures.tsunami(status="drill"))
    real, drill = hook.posts
    assert real.pings == ([PINGS[kind]] if kind in PINGS else [])
    assert drill.pings == [] and drill.headline.startswith("訓練")


@every_kind
async def test_a_deleted_hook_pauses_its_channel_and_loses_nothing(rig, add_hook, kind):
    hook, other = await add_hook(kind), await add_hook(kind)
    hook.deleted = True
    await rig.start()
    await rig.play(fixtures.tsunami())
    assert list(rig.dispatcher.pauses.channels) == [hook.to] and len(hook.requests) <= 2
    assert hook.secret not in repr(rig.health) and len(other.posts) == 1
    hook.deleted = False
    rig.dispatcher.retry_now(hook.to)
    await rig.until(lambda: rig.incidents == ["paused", "resumed"])
    assert "津波警報" in hook.headlines[0]


@every_kind
async def test_a_redirect_is_not_followed(rig, add_hook, open_hook, kind):
    hook, elsewhere = await add_hook(kind), await open_hook(kind)
    hook.fail_next(307, Location=elsewhere.url)
    await rig.start()
    await rig.play(quake(1))
    assert elsewhere.requests == []
    cause = rig.dispatcher.pauses.channels[hook.to].cause
    assert "redirect" in cause and elsewhere.secret not in cause


async def test_a_hanging_hook_holds_up_nobody(rig, add_hook):
    slow, quick, app = await add_hook("json"), await add_hook("json"), rig.channel("slack")
    slow.flowing.clear()
    await rig.start()
    await rig.take(quake(1), quake(2), quake(3))
    await rig.until(lambda: len(quick.posts) == len(app.shown) == 3)
    assert len(slow.requests) == 1
    slow.flowing.set()


@pytest.mark.parametrize(
    ("status", "header", "least"),
    [(429, "1.5", 1.5), (429, "date", 1), (503, "1", 1), (429, "nan", 1), (429, "-5", 1), (429, "soon", 1)],
)
async def test_a_wait_is_kept_by_every_event(rig, add_hook, status, header, least):
    hook = await add_hook("mattermost")
    await rig.start()
    hook.fail_next(
        status, **{"Retry-After": formatdate(time() + 4, usegmt=True) if header == "date" else header}
    )
    await rig.take(quake(1), quake(2))
    await rig.settled()
    assert len(hook.posts) == 2 and hook.requests[1][2] - hook.requests[0][2] >= least


@pytest.mark.parametrize("kind", ["discord", "slack", "teams", "google_chat"])
async def test_a_burst_keeps_the_true_pace(paced, open_hook, slow_transit, kind):
    hook, count = await open_hook(kind, speed=1), 3 if kind in ("slack", "google_chat") else 6
    await paced.start(webhooks={"a": hook.settings}, channels=["webhook:a"])
    await paced.take(*map(quake, range(count)))
    await paced.settled()
    assert len(hook.posts) == count and 429 not in hook.statuses


async def test_google_chat_counts_a_spaces_webhooks_together(paced, open_hook, slow_transit):
    hook = await open_hook("google_chat", speed=1)
    webhooks = {name: hook.settings | {"url": f"{hook.url}&of={name}"} for name in "ab"}
    await paced.start(webhooks=webhooks, channels=["webhook:a", "webhook:b"])
    await paced.play(quake(1))
    assert hook.statuses == [200, 200]


async def test_discords_card_is_edited_and_gets_its_map(rig, add_hook):
    hook = await add_hook("discord", areas=["石川県"])
    await rig.start(maps=True)
    await rig.play(fixtures.flash({"石川県能登": "4"}), fixtures.detail({"輪島市": "4"}))
    (card,) = hook.posts
    assert "M6.4" in card.text and card.picture.startswith(b"\x89PNG")


async def test_a_deleted_discord_card_is_posted_afresh(rig, add_hook):
    hook = await add_hook("discord")
    await rig.start()
    await rig.play(fixtures.flash({"石川県能登": "4"}))
    hook.posts.clear()
    await rig.play(fixtures.detail({"輪島市": "4"}))
    assert "M6.4" in hook.posts[0].text


async def test_in_a_discord_forum_an_event_is_one_post(rig, add_hook):
    hook = await add_hook("discord", areas=["石川県"])
    hook.forum = True
    await rig.start()
    await rig.play(fixtures.tsunami(), fixtures.get("VTSE41-lifted"))
    card, lifting = hook.posts
    assert lifting.thread == card.id and "解除" in lifting.headline and "解除" in card.text


async def test_google_chat_threads_replies_and_shows_announcements_in_the_space(rig, add_hook):
    hook = await add_hook("google_chat", areas=["石川県"])
    await rig.start()
    await rig.play(fixtures.tsunami(), fixtures.get("VTSE51-observed"))
    rig.ahead += timedelta(minutes=5)
    await rig.play(fixtures.get("VTSE41-lifted"))
    card, reply, lifting, last_word = hook.posts
    assert reply.thread == last_word.thread == card.id and lifting.thread is None
    assert "解除" in lifting.headline and "解除" in last_word.text


async def test_a_long_outage_does_not_cost_a_warning_its_ping(rig, add_hook, monkeypatch):
    monkeypatch.setattr("bot.delivery.desk._LONGEST_RETRY", 0.02)
    hook = await add_hook("slack", mention="@here")
    hook.fail_next(*[503] * 25)
    await rig.start()
    await rig.play(fixtures.tsunami())
    assert [post.pings for post in hook.posts] == [["<!here>"]]


async def test_a_post_that_may_have_landed_is_owed_its_cancellation(rig, add_hook):
    hook = await add_hook("teams")
    hook.flowing.clear()
    await rig.start()
    await rig.take(fixtures.tsunami())
    await rig.until(lambda: hook.posts)
    await rig.take(fixtures.get("VTSE41-cancel"))
    await rig.crash()
    hook.flowing.set()
    rig.ahead += timedelta(hours=1)
    await rig.start()
    await rig.settled()
    assert "取り消" in hook.posts[-1].text
