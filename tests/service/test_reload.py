"""SIGHUP, through the real process."""

import signal

import yaml
from aiohttp import ClientSession

from bot.alerts.roster import Roster
from bot.alerts.subscription import Channel, Subscription
from tests import fixtures
from tests.process import free_port


async def hang_up(bot, said="reloaded "):
    seen = len(bot.log)
    bot.signal(signal.SIGHUP)
    await bot.until(lambda: said in bot.log[seen:])


def rewrite(bot, **settings):
    config = yaml.safe_load(bot.config_file.read_text(encoding="utf-8")) | settings
    bot.config_file.write_text(yaml.safe_dump(config, allow_unicode=True), encoding="utf-8")


def following(channel, area):
    return {"to": f"slack:{channel}", "subscriptions": [{"areas": area}]}


def template(stage, text):
    (folder := stage.folder / "own/ja").mkdir(parents=True, exist_ok=True)
    (folder / "quake_card.j2").write_text(text, encoding="utf-8")


async def test_channels_subscriptions_and_templates_change_with_no_reconnect(stage):
    slack, address = stage.slack, f"127.0.0.1:{free_port()}"
    dropped, moved, added = (slack.add_channel() for _ in range(3))
    template(stage, "OLD WORDS")
    channels = [following(dropped, "石川県"), following(moved, "沖縄県")]
    bot = await stage.start(stage.bot(channels=channels, templates="own", http=address))
    await bot.until(lambda: "slack: connected" in bot.log and "discord: connected" in bot.log)
    stage.feed.publish(fixtures.detail())
    await bot.until(lambda: slack.messages(dropped))

    async def page():
        async with ClientSession() as session, session.get(f"http://{address}/") as answer:
            return await answer.text()

    assert "OLD WORDS" in await page()
    template(stage, "NEW WORDS")
    rewrite(bot, channels=[following(moved, "石川県"), following(added, "石川県")])
    await hang_up(bot)
    assert "NEW WORDS" in await page()
    stage.feed.publish(fixtures.detail(event_id="20310517130000", at=3000))
    await bot.until(lambda: slack.messages(moved) and slack.messages(added))
    assert "NEW WORDS" in slack.messages(added)[0].text
    assert len(slack.messages(dropped)) == 1
    assert len(slack.calls("auth.test")) == bot.log.count("active;") == 1
    assert "restart" not in bot.log
    assert await bot.stop() == 0


async def test_a_bad_file_changes_nothing_and_a_key_that_needs_a_restart_is_named(stage):
    slack = stage.slack
    old, new, ops = (slack.add_channel() for _ in range(3))
    template(stage, "GOOD WORDS")
    bot = stage.bot(
        channels=[following(old, "石川県")], templates="own", ops_channel=f"slack:{ops}", language="ja"
    )
    await stage.start(bot)
    good = bot.config_file.read_bytes()

    async def reload_says(cause):
        told = len(slack.messages(ops))
        await hang_up(bot, cause)
        await bot.until(lambda: any(cause in message.text for message in slack.messages(ops)[told:]))
        bot.config_file.write_bytes(good)

    rewrite(bot, channels=[following(new, "石川県"), following(old, "石河県")])
    await reload_says("石河県")
    bot.config_file.write_text("channels: [")
    await reload_says("not valid YAML")
    bot.config_file.write_text("")
    await reload_says("is empty")
    bot.config_file.unlink()
    await reload_says("No such file")
    template(stage, "{% if %}")
    rewrite(bot, channels=[following(new, "石川県")])
    await reload_says("quake_card.j2")
    stage.feed.publish(fixtures.detail())
    await bot.until(lambda: slack.messages(old))
    assert "GOOD WORDS" in slack.messages(old)[0].text
    assert slack.messages(new) == []

    template(stage, "GOOD WORDS")
    rewrite(bot, retention="30d", feed=stage.config()["feed"] | {"interval": 60})
    (stage.folder / ".env").write_text("YUREBOT_SLACK__BOT_TOKEN=xoxb-hush")
    await reload_says("retention, feed.interval, slack.bot_token")
    await stage.polls()
    assert "xoxb-hush" not in bot.log


async def test_a_standby_reloads_too_and_takes_over_with_the_new_channels(stage):
    old, new = stage.slack.add_channel(), stage.slack.add_channel()
    active = await stage.start(stage.bot("active", channels=[following(old, "石川県")]))
    standby = stage.bot("standby", channels=[following(old, "石川県")])
    await standby.start(wait_for="settings: read")
    rewrite(standby, channels=[following(new, "石川県")])
    await hang_up(standby)  # while it is still starting
    await standby.until(lambda: "standing by" in standby.log)
    await active.stop()
    await standby.until(lambda: "active;" in standby.log)
    await stage.polls()
    stage.feed.publish(fixtures.detail())
    await standby.until(lambda: stage.slack.messages(new))
    assert stage.slack.messages(old) == []


async def test_with_no_token_it_says_console_only(stage):
    assert "console only" in (await stage.bot(slack="off", discord="off").start()).log


def test_what_was_set_in_the_chat_outlives_a_reload():
    fixed, own = Subscription(min_lgint=1), Subscription(min_lgint=2)
    roster = Roster([Channel("slack:A", "ja", (fixed,))])
    roster.update({"slack:A": [own]}, {"slack:B": "en"})
    roster.configure([Channel("slack:B", "ja", (fixed,))], "ja")
    assert roster.groups == {(own,): ["slack:A"], (fixed,): ["slack:B"]}
    assert roster["slack:B"].language == "en"
