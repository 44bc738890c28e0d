"""What is Discord's own: syncing, autocomplete, permissions, kinds of channel and the gateway."""

import json
import time

import pytest

from bot.alerts.keys import KEYS, normalise
from bot.chat.discord.commands.identifies import MEMORY, MOST_IN_AN_HOUR
from tests import fixtures
from tests.commands.rig import MANAGER, DiscordChat
from tests.fakes.discord import BOT_PERMISSIONS, ChannelType, Permission
from tests.process import until


@pytest.fixture
async def chat(stage, bot):
    chat = DiscordChat(stage)
    await bot.start(slack="off")
    return chat


def pulse(bot):
    return bot.pipeline.health.pulse("discord commands")


async def test_a_gateway_that_names_no_shard_will_do(stage, bot):
    stage.discord.minimal = True
    chat = DiscordChat(stage)
    await bot.start(slack="off")
    assert "subscribe" in await chat.do("help")


async def test_commands_are_localised_and_synced_only_when_they_change(bot, chat):
    interactions = chat.fake.interactions
    await chat.do("help")
    verbs = {verb["name"]: verb for verb in interactions.commands[0]["options"]}
    assert {option["name"] for option in verbs["subscribe"]["options"]} == set(KEYS)
    assert {option["name"] for option in verbs["edit"]["options"]} == {"number", *KEYS}
    assert all(each["description_localizations"]["ja"] for v in verbs.values() for each in [v, *v["options"]])

    await bot.stop()
    await bot.start(slack="off")
    await chat.do("help")
    assert interactions.syncs == 1
    await bot.pipeline.intake.remember("discord.commands", "of an older version")
    await bot.stop()
    await bot.start(slack="off")
    await until(lambda: interactions.syncs == 2)


async def test_autocomplete_completes_the_last_of_a_list(bot, chat):
    for typed in ("輪島", "わじま", "Wajima"):
        assert (await chat.complete("areas", typed))[0]["name"] == "輪島市（石川県）"
    assert (await chat.complete("volcanoes", "sakura"))[0]["value"] == "volcano:506"
    assert (await chat.complete("areas", "広島県 府中"))[0]["value"].endswith("city:3420800")
    assert [choice["value"] for choice in await chat.complete("topics", "津波、遠地")] == ["津波,distant"]
    assert len(await chat.complete("areas", "")) == 25
    assert await chat.complete("areas", "x" * 4000) == []
    for locale in ("ja", "en-US"):
        choice = (await chat.complete("areas", "大阪市北区、かながわ", locale=locale))[0]
        for sent in (choice["value"], choice["name"]):
            await chat.do("subscribe", areas=sent)
    (rule,) = bot.rules(chat)
    assert [area.key for area in rule.areas] == ["city:2712700", "pref:14"]
    assert [choice["value"] for choice in await chat.complete("number", "", "unsubscribe")] == ["1"]


async def test_answers_follow_the_person_s_locale_until_the_channel_chooses(chat):
    answer = await chat.do("subscribe", areas="Tokyo", locale="en-US")
    assert "For Tokyo: earthquakes of intensity 3 or more" in answer
    assert "Alerts here are in Japanese" in answer
    assert "language is Japanese" in await chat.do("language", locale="en-US")
    assert "To narrow it to an area" in await chat.do("subscribe", locale="en-US")
    await chat.do("language", language="ja")
    assert "東京都" in await chat.do("list", locale="en-US")


async def test_a_mention_needs_the_right_to_make_it(bot, stage):
    fake, chat = stage.discord, DiscordChat(stage)
    closed, foreign = fake.add_role(), fake.add_role(mentionable=True, guild=fake.add_guild())
    await bot.start(slack="off")
    await chat.do("help")
    opened = fake.add_role(mentionable=True)  # not in the gateway's cache
    for mention in ("@here", "@everyone", closed, f"<@&{fake.guild_id}>"):
        assert "あなた自身に" in await chat.do("subscribe", areas="石川県", mention=mention)
    assert "ロールではありません" in await chat.do("subscribe", mention=foreign)
    assert "使えない" in await chat.do("subscribe", mention="@channel")
    assert bot.rules(chat) == ()

    await chat.do("subscribe", areas="石川県", mention=f"<@&{opened}>")
    (offer,) = await chat.complete("mention", "rol")
    await chat.do("subscribe", mention=offer["name"], permissions=MANAGER | Permission.MENTION_EVERYONE)
    assert "あなた自身に" in await chat.do("edit", number=2, mention_from=1)
    await bot.receive(fixtures.detail({"輪島市": "6-"}))
    assert set(chat.messages()[0].pings) == {f"role:{opened}", f"role:{closed}"}


@pytest.mark.parametrize("kind", [ChannelType.ANNOUNCEMENT, ChannelType.THREAD, ChannelType.DM])
async def test_each_kind_of_channel_is_a_destination(bot, stage, kind):
    chat = DiscordChat(stage, kind)
    await bot.start(slack="off")
    assert "⚠️" not in await chat.do("subscribe", areas="石川県")
    await bot.receive(fixtures.detail())
    assert "輪島市" in chat.messages()[0].text
    assert "❌" not in await chat.do("test")


async def test_a_command_in_a_forum_s_post_is_about_the_forum(bot, stage):
    forum, post = DiscordChat(stage, ChannelType.FORUM), DiscordChat(stage, ChannelType.THREAD)
    stage.discord.channels[post.id].parent = stage.discord.channels[forum.id]
    await bot.start(slack="off")
    assert "フォーラム全体" in await post.do("subscribe", areas="石川県")
    await bot.receive(fixtures.detail())
    assert (len(forum.messages()), post.messages()) == (1, [])


@pytest.mark.parametrize(
    ("lacking", "name"),
    [
        (Permission.SEND_MESSAGES, "Send Messages"),
        (Permission.CREATE_PUBLIC_THREADS, "Create Public Threads"),
        (Permission.EMBED_LINKS, "Embed Links"),
    ],
)
async def test_a_test_names_the_missing_permission(chat, lacking, name):
    chat.fake.set_permissions(chat.id, BOT_PERMISSIONS & ~lacking)
    answer = await chat.do("test", locale="en-US")
    assert name in answer
    assert "went through" not in answer


async def test_the_gateway_comes_back_and_alerts_flow_meanwhile(bot, chat):
    gateway = chat.fake.gateway
    await chat.do("subscribe", areas="石川県")
    await gateway.drop()
    assert "石川県" in await chat.do("list")
    gateway.accepting = False
    await gateway.drop()
    await bot.receive(fixtures.detail())
    assert len(chat.messages()) == 1
    gateway.accepting = True
    await until(lambda: gateway.session_for(chat.fake.guild_id))
    assert "石川県" in await chat.do("list")


async def test_a_fatal_close_is_not_retried_at_once_and_posting_goes_on(bot, chat, stage):
    await chat.do("subscribe", areas="石川県")
    await chat.fake.gateway.drop(4004)
    assert "4004" in await until(lambda: pulse(bot).trouble)
    await bot.receive(fixtures.detail())
    await stage.polls(10)
    assert (len(chat.messages()), len(chat.fake.gateway.identifies)) == (1, 1)


async def test_restarts_cannot_use_up_the_day_s_identifies(bot, chat):
    await chat.do("subscribe", areas="石川県")
    assert len(json.loads(await bot.pipeline.intake.recall(MEMORY))) == 1
    await bot.pipeline.intake.remember(MEMORY, json.dumps([time.time()] * MOST_IN_AN_HOUR))
    await bot.stop()
    await bot.start(slack="off")
    assert "too many logins" in await until(lambda: pulse(bot).trouble)
    await bot.receive(fixtures.detail())
    assert (len(chat.messages()), len(chat.fake.gateway.identifies)) == (1, 1)


async def test_autocomplete_knows_regions_exclusions_and_addresses(bot, chat):
    for typed, value in {
        "かんと": "group:kanto",
        "Kansai": "group:kinki",
        "東京都 -小笠原村": "pref:13,-city:1342100",
        "東京都 -府": "pref:13,-city:1320600",
        "東京・神奈": "pref:13,pref:14",
        "東京と神奈": "pref:13,pref:14",
        "Shibuya, Tokyo": "city:1311300",
        "東京都千代田区丸の内1-9-1": "city:1310100",
    }.items():
        for locale in ("ja", "en-US"):
            choice = (await chat.complete("areas", typed, locale=locale))[0]
            assert choice["value"] == value
            assert normalise({"areas": choice["name"]}) == normalise({"areas": value})
