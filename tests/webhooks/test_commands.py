"""`check`, `test` and the ops channel, through the real command line."""

import asyncio
import json
import signal

from tests import fixtures
from tests.delivery.rig import quake
from tests.fakes.webhooks import HOOKS
from tests.process import free_port, yurebot


async def run(bot, *arguments):
    return await asyncio.to_thread(yurebot, *arguments, "--config", bot.config_file)


async def test_check_reports_on_each_hook_and_posts_nothing(stage, open_hook):
    hooks, deleted = [await open_hook(kind) for kind in HOOKS], await open_hook("discord")
    deleted.deleted = True
    webhooks = {hook.kind: hook.settings for hook in hooks}
    webhooks |= {
        "old": deleted.settings,
        "down": {"url": f"http://127.0.0.1:{free_port()}/hush", "kind": "json"},
    }
    channels = [
        {"to": f"webhook:{name}", "subscriptions": [{"mention": "@here"}]} for name in list(webhooks)[:-1]
    ]
    done = await run(stage.bot(webhooks=webhooks, channels=channels), "check")
    assert done.returncode == 1
    for hook in hooks:
        assert f"ok      webhook:{hook.kind} ({hook.kind})" in done.stdout
        assert hook.secret not in done.stdout + done.stderr
        assert [method for method, *_ in hook.requests] in (["GET"], ["OPTIONS"])
    assert "FAULT   webhook:old (discord): the webhook was deleted" in done.stdout
    assert "FAULT   webhook:down (json): cannot reach the receiver: connection refused" in done.stdout
    assert all(
        word in done.stdout + done.stderr for word in ("webhooks.down: no channel names", "cannot ping")
    )


async def test_a_drill_reaches_one_hook_in_its_own_areas_and_language(stage, open_hook):
    hook, other = await open_hook("discord"), await open_hook("ntfy")
    channel = {
        "to": "webhook:a",
        "language": "en",
        "subscriptions": [{"areas": ["石川県"], "mention": "@here"}],
    }
    bot = stage.bot(
        maps=True, webhooks={"a": hook.settings, "b": other.settings}, channels=[channel, "webhook:b"]
    )
    done = await run(bot, "test", "webhook:a")
    assert (done.returncode, done.stdout.split("\n")[0]) == (
        0,
        "ok      webhook:a: posted, edited, added the map",
    )
    (card,) = hook.posts
    assert card.headline.startswith("DRILL") and "Ishikawa" in card.text and not card.pings
    assert other.requests == [] and not (stage.folder / "yurebot.db").exists()

    assert (await run(bot, "test", "b")).returncode == 0
    assert [(post.headline[:2], post.body["priority"]) for post in other.posts] == [("訓練", 2)]


async def test_a_drill_reaches_an_apps_channel_too(stage):
    channel = stage.slack.add_channel()
    done = await run(stage.bot(), "test", f"slack:{channel}")
    assert done.returncode == 0 and "訓練" in stage.slack.messages(channel)[0].text


async def test_a_drill_that_fails_says_why(stage, open_hook):
    gone, broken = await open_hook("teams"), await open_hook("json")
    gone.deleted = True
    broken.fail_next(*[500] * 20)
    bot = stage.bot(webhooks={"gone": gone.settings, "broken": broken.settings})
    for name, said in {
        "gone": "turned off",
        "broken": "HTTP 500",
        "webhook:goen": "gone?",
        gone.url: "webhooks",
    }.items():
        done = await run(bot, "test", name)
        output = done.stdout + done.stderr
        assert done.returncode == 1 and said in output and gone.secret not in output


async def test_the_ops_channel_may_be_a_hook(stage, open_hook):
    ops, gone = await open_hook("json"), await open_hook("slack")
    gone.deleted = True
    ops.fail_next(500)
    bot = await stage.start(
        stage.bot(webhooks={"ops": ops.settings, "a": gone.settings}, ops_channel="webhook:ops")
    )
    stage.feed.publish(fixtures.tsunami())
    (post,) = await bot.until(lambda: ops.posts)
    assert post.body["type"] == "ops" and "webhook:a" in post.text and "no_service" in post.text


async def test_a_reload_mends_one_url_and_adds_another(stage, open_hook):
    old, new, added = [await open_hook(kind) for kind in ("slack", "teams", "ntfy")]
    old.deleted = True
    bot = await stage.start(stage.bot(webhooks={"a": old.settings}))
    stage.feed.publish(fixtures.tsunami())
    await bot.until(lambda: "paused" in bot.log)
    config = stage.config(webhooks={"a": new.settings, "b": added.settings})
    bot.config_file.write_text(json.dumps(config), encoding="utf-8")
    bot.signal(signal.SIGHUP)
    await bot.until(lambda: new.posts)
    stage.feed.publish(quake(1))
    await bot.until(lambda: added.posts)
    assert await bot.stop() == 0
    assert "津波警報" in new.headlines[0] and "restart" not in bot.log and "ERROR" not in bot.log
