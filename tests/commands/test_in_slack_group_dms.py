"""A group DM's id looks like a channel's, but the bot can neither join one nor be invited by a command."""

import pytest

from tests import fixtures
from tests.commands.rig import SlackChat


@pytest.fixture
async def group(bot, stage):
    chat = SlackChat(stage)
    chat.id = stage.slack.add_group_dm(creator=chat.member)
    chat.to = f"slack:{chat.id}"
    await bot.start(discord="off")
    return chat


async def test_one_with_the_bot_gets_its_alerts_once(bot, group):
    assert "⚠️ ボット" not in await group.type("subscribe 石川県", group.member)
    group.fake.fail_next("drop")
    await bot.receive(fixtures.detail())
    assert len(group.messages()) == 1


async def test_one_without_the_bot_takes_no_subscription(bot, group):
    form = await (await group.send("subscribe")).view()
    group.fake.channels[group.id].member = False
    answer = await group.type("subscribe 石川県")
    assert "グループ DM" in answer
    assert "/invite" not in answer
    assert "グループ DM" in await group.type("subscribe 石川県", group.member)
    assert "グループ DM" in await group.type("subscribe")
    assert "グループ DM" in await (await group.fake.socket.submit(form, {})).answer()
    assert bot.rules(group) == ()


async def test_one_that_the_bot_has_left_can_still_be_unsubscribed(bot, group):
    await group.type("subscribe 石川県")
    group.fake.channels[group.id].member = False
    await group.type("unsubscribe 1")
    assert bot.rules(group) == ()


async def test_the_missing_scope_is_named(bot, group):
    group.fake.scopes.remove("mpim:read")
    assert "mpim:read" in await group.type("subscribe 石川県", group.member)
    assert "mpim:read" in await group.type("subscribe 石川県")


async def test_slacks_entities_are_read_as_what_was_typed(group):
    assert "「a&b」" in await group.type("a&amp;b")


async def test_a_long_answer_does_not_fold(group):
    interaction = await group.send("help")
    await interaction.answer()
    assert all(block.get("expand") for block in interaction.answers[0]["blocks"])
