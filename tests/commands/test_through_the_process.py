"""From a command to an alert, through the real process and a kill."""

from tests.commands.rig import DiscordChat, SlackChat, slack_settings
from tests.fixtures import EVENT
from tests.process import reissued
from tests.stories import ours


async def test_subscribe_kill_start_alert_unsubscribe_silence(stage, database_url):
    chats, witness = [SlackChat(stage), DiscordChat(stage)], SlackChat(stage)
    (first,) = ours("strong earthquake 0")  # a flash report: intensity 5+ in Hokkaido
    bot = stage.bot(database=database_url, slack=slack_settings(stage), channels=[{"to": witness.to}])
    await stage.start(bot)
    for chat in chats:
        assert "✅" in await chat.do("subscribe", areas="北海道", min_intensity=4)

    await bot.kill()
    await stage.start(bot)
    stage.feed.publish(first)
    await bot.until(lambda: all(chat.messages() for chat in chats))
    for chat in chats:
        assert "5強" in chat.messages()[0].text
        assert "通知しました" in await chat.do("why")
        assert "5強" in await chat.do("latest")
        assert "1回" in await chat.do("edit", min_intensity=3)
        assert "解除しました" in await chat.do("unsubscribe", number=1)

    stage.feed.publish(reissued(first.replace(EVENT.encode(), b"20310517130000")))
    await bot.until(lambda: len(witness.messages()) == 2)
    assert await bot.stop() == 0
    assert [len(chat.messages()) for chat in chats] == [1, 1]
    assert stage.discord.interactions.syncs == 1
    assert stage.slack.violations == stage.discord.violations == []
    assert "ERROR" not in bot.log


async def test_commands_are_answered_before_a_large_fan_out_ends(stage):
    chats = [SlackChat(stage), DiscordChat(stage)]
    crowd = [DiscordChat(stage) for _ in range(600)]
    bot = stage.bot(slack=slack_settings(stage), channels=[{"to": chat.to} for chat in crowd])
    await stage.start(bot)
    for chat in chats:
        await chat.do("help")
    stage.feed.publish(*ours("strong earthquake 0"))
    await bot.until(lambda: any(chat.messages() for chat in crowd))
    for chat in chats:
        assert "✅" in await chat.do("subscribe", areas="東京")
    assert await chats[1].complete("areas", "わじま")
    assert not all(chat.messages() for chat in crowd)
    assert stage.slack.violations == stage.discord.violations == []
