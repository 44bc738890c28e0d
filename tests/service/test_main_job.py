"""The feed to Slack and Discord, through the real process."""

import asyncio

from tests import fixtures
from tests.process import free_port, reissued


async def test_an_earthquake_becomes_one_card_and_a_thread_on_each_platform(stage, database_url, story):
    raws = story("strong earthquake")
    slack, discord = stage.slack, stage.discord
    near, far = (
        [f"slack:{slack.add_channel(id=name)}", f"discord:{discord.add_channel()}"]
        for name in ("C01NEAR", "C01FAR")
    )
    bot = stage.bot(
        database=database_url,
        channels=[{"to": to, "subscriptions": [{"areas": ["北海道"]}]} for to in near]
        + [{"to": to, "subscriptions": [{"areas": ["沖縄県"], "min_intensity": 1}]} for to in far],
    )
    await stage.start(bot)
    on_slack, on_discord = (to.partition(":")[2] for to in near)

    def thread_sizes():
        cards = slack.messages(on_slack), discord.messages(on_discord)
        if not all(cards):
            return None
        return len(slack.thread(on_slack, cards[0][0].ts)), len(discord.thread(cards[1][0].id))

    # The second flash report leaves Hokkaido at 5+, so it only edits the card.
    for replies, raw in zip([0, 0, 1, 2, 3, 4], raws, strict=True):
        stage.feed.publish(raw)
        await stage.polls(3)
        await bot.until(lambda replies=replies: thread_sizes() == (replies, replies))

    (slack_card,), (discord_card,) = slack.messages(on_slack), discord.messages(on_discord)
    # The flash report that opened the card had no magnitude. VXSE61, the last telegram, gives M6.2.
    await bot.until(lambda: "M6.2" in slack_card.text and "M6.2" in discord_card.text)
    assert "5強" in slack_card.push_text
    assert await bot.stop() == 0

    posted = len(slack.calls("chat.postMessage")), thread_sizes()
    await stage.start(bot)
    await stage.polls(15)
    assert (len(slack.calls("chat.postMessage")), thread_sizes()) == posted
    assert len(discord.messages(on_discord)) == 1
    assert slack.messages("C01FAR") == discord.messages(far[1].partition(":")[2]) == []
    assert slack.violations == discord.violations == []
    assert {count for target, count in stage.feed.downloads.items() if "/data/" in target} == {1}
    assert "ERROR" not in bot.log


async def test_with_no_channels_or_tokens_it_prints_to_the_console_and_outlasts_a_dead_feed(stage):
    await stage.feed.go_down()
    bot = await stage.bot(slack="off", discord="off", http={"listen": f"127.0.0.1:{free_port()}"}).start()
    await bot.until(lambda: "yurebot keeps trying" in bot.log)
    await stage.feed.come_up()
    await asyncio.sleep(1)  # issue times have whole seconds
    stage.feed.publish(reissued(fixtures.detail({"輪島市": "6-"})))
    await bot.until(lambda: "輪島市" in bot.output)
    assert bot.log.count("yurebot keeps trying") == 1
