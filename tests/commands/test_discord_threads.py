"""What `/yure` and `yurebot check` say of forums and threads, where less is possible than it seems."""

import pytest

from bot.app.checks import Level, findings
from bot.config import load_config
from tests import fixtures
from tests.commands.rig import DiscordChat
from tests.fakes.discord import BOT_PERMISSIONS, ChannelType, Permission
from tests.fakes.discord.model import BOT

NOBODY, LARGE = "reach only those who have joined the thread", "large role"


async def checked(stage, channels):
    config = load_config(stage.bot(slack="off", channels=channels).config_file, {})
    return [line async for line in findings(config, offline=False)]


@pytest.mark.parametrize("kind", [ChannelType.TEXT, ChannelType.THREAD, ChannelType.FORUM])
async def test_subscribe_says_which_mentions_would_reach_nobody(bot, stage, kind):
    fake, threaded = stage.discord, kind != ChannelType.TEXT
    target = chat = DiscordChat(stage, kind)
    if kind == ChannelType.FORUM:
        chat = DiscordChat(stage, ChannelType.THREAD)
        fake.channels[chat.id].parent = fake.channels[target.id]
    role = f"role:{fake.add_role(members=150)}"
    await bot.start(slack="off")
    who = {"permissions": BOT_PERMISSIONS | Permission.MANAGE_CHANNELS, "locale": "en-US"}
    for verb, mention, said in [
        ("subscribe", "user:7", None),
        ("edit", role, LARGE),
        ("edit", "@here", NOBODY),
    ]:
        answer = await chat.do(verb, areas="石川県", mention=mention, **who)
        assert [words for words in (NOBODY, LARGE) if words in answer] == (
            [said] if said and threaded else []
        )
    await bot.receive(fixtures.tsunami())
    assert target.messages()[0].unheard == (["@here"] if threaded else [])


async def test_check_says_which_mentions_would_reach_nobody(stage):
    fake, role = stage.discord, f"role:{stage.discord.add_role()}"
    cases = [
        (ChannelType.TEXT, ["@here", role], []),
        (ChannelType.FORUM, ["user:7"], []),
        (ChannelType.FORUM, ["@here"], [NOBODY]),
        (ChannelType.THREAD, ["@everyone", role], [NOBODY, LARGE]),
    ]
    channels = [
        {"to": f"discord:{fake.add_channel(kind)}", "subscriptions": [{"mention": mention}]}
        for kind, mention, _ in cases
    ]
    lines = await checked(stage, channels)
    for channel, (_, _, said) in zip(channels, cases, strict=True):
        warned = "\n".join(text for level, text in lines if level is Level.WARNING and channel["to"] in text)
        assert [words for words in (NOBODY, LARGE) if words in warned] == said
    assert Level.FAULT not in dict(lines)


async def test_a_private_thread_takes_a_subscription_only_once_the_bot_is_in_it(bot, stage):
    chat = DiscordChat(stage, ChannelType.PRIVATE_THREAD)
    await bot.start(slack="off")
    assert "Mention @yurebot in the thread" in await chat.do("subscribe", areas="石川県", locale="en-US")
    assert not bot.rules(chat)
    chat.fake.say(chat.id, f"<@{BOT['id']}>")
    assert "⚠️" not in await chat.do("subscribe", areas="石川県")
    await bot.receive(fixtures.detail())
    assert "輪島市" in chat.messages()[-1].text

    chat.fake.channels[chat.id].invited = False
    assert "@yurebot をメンション" in await chat.do("test")


async def test_check_says_how_to_open_a_private_thread(stage):
    to = f"discord:{stage.discord.add_channel(ChannelType.PRIVATE_THREAD)}"
    lines = await checked(stage, [{"to": to, "subscriptions": [{}]}])
    assert "private thread, @mention it there" in dict(lines)[Level.FAULT]
