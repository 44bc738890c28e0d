"""`/yure checkin`."""

from datetime import timedelta

import pytest

from tests.checkin.rig import HELP, SAFE, DiscordRoom, SlackRoom
from tests.fixtures import detail, flash, tsunami
from tests.fixtures.builders import after


async def test_a_manager_opens_reads_reminds_and_closes(room):
    aoi, ren, yui = map(room.join, ("Aoi", "Ren", "Yui"))
    room.join("Deploy", bot=True)
    assert "has had no check-in" in await room.manage()
    assert "✅" in await room.manage("open")
    assert "already open" in await room.manage("open")
    (message,) = room.checkins()
    await room.answer(message, SAFE, aoi)
    await room.answer(message, HELP, ren)
    await room.shows(message, "Need help: Ren")
    shown = await room.manage()
    assert "Need help: 1\n• Ren" in shown
    assert "Not answered: 1\nYui\n■ Safe: 1\nAoi" in shown
    assert "Reminded those who have not answered: 1" in await room.manage("remind")
    assert room.messages()[-1].pings == [f"user:{yui}"]
    assert "Wait 5 minutes" in await room.manage("remind")
    assert "✅" in await room.manage("close")
    await room.shows(message, "A manager closed")
    assert message.buttons == []
    assert "(closed)" in await room.manage()
    assert "No check-in is open" in await room.manage("remind")


@pytest.mark.parametrize("action", ["", "open", "drill", "close", "remind"])
async def test_it_is_for_managers_alone(room, action):
    assert "permission" in await room.manage(action, manager=False)
    assert room.messages() == []


async def test_a_drill_says_so_first_pings_nobody_and_gives_way(room, bot):
    aoi = room.join("Aoi")
    await bot.receive(tsunami())
    await room.manage("drill")
    drill = await room.checkin()
    assert drill.text.startswith("DRILL | Safety check-in")
    await room.manage("remind")
    assert (room.messages()[-1].text.startswith("DRILL | "), room.messages()[-1].pings) == (True, [])
    assert (await room.answer(drill, SAFE, aoi)).startswith("DRILL | ")
    await bot.receive(flash())
    await room.shows(drill, "a real check-in opened")
    assert "DRILL" not in (await room.checkin(2)).text


async def test_who_needed_help_before_a_stronger_earthquake_is_not_lost(room, bot):
    await bot.receive(flash())
    first = await room.checkin()
    await room.answer(first, HELP, room.join("Ren"))
    await room.shows(first, "Need help: Ren")
    await bot.receive(flash({"石川県能登": "7"}, event_id="20310517130000", at=after(2500)))
    await room.checkin(2)
    await room.shows(first, "A newer check-in is open")
    assert "Needed help in an earlier check-in\n• Ren" in await room.manage()


def pass_hours(bot, hours):
    clock = bot.pipeline.clock
    bot.pipeline.clock = lambda: clock() + timedelta(hours=hours)


async def stronger_earthquake(room, bot):
    await bot.receive(flash({"石川県能登": "7"}, event_id="20310517130000", at=after(2500)))
    return await room.checkin(2)


async def test_the_latest_answer_counts_whichever_check_in_it_was_given_on(room, bot):
    aoi, ren, yui, sora = map(room.join, ("Aoi", "Ren", "Yui", "Sora"))
    await bot.receive(flash())
    first = await room.checkin()
    await room.answer(first, SAFE, sora)  # which says nothing of the second earthquake
    second = await stronger_earthquake(room, bot)
    await room.answer(second, SAFE, aoi)
    await room.note(await room.press(first, HELP, aoi), "On the third floor", aoi)
    await room.shows(first, "Need help: Aoi")
    await room.answer(second, HELP, ren)
    await room.answer(first, SAFE, ren)
    await room.answer(first, SAFE, yui)
    await room.manage("remind")
    assert room.messages()[-1].pings == [f"user:{sora}"]
    for _ in ("open", "closed"):
        shown = await room.manage()
        assert "Need help: 1\n• Aoi" in shown and "On the third floor" in shown
        assert "Not answered: 1\nSora\n■ Safe: 2" in shown
        await room.manage("close")


@pytest.mark.parametrize("hours", [0, 23, 30], ids=["both closed", "one expired", "both expired"])
async def test_who_needed_help_stays_with_the_check_in_that_overlapped(room, bot, hours):
    await bot.receive(flash())
    first = await room.checkin()
    await room.answer(first, HELP, room.join("Ren"))
    await room.shows(first, "Need help: Ren")
    pass_hours(bot, 2)
    await stronger_earthquake(room, bot)
    pass_hours(bot, hours)
    if not hours:
        await room.manage("close")
    assert "Needed help in an earlier check-in\n• Ren" in await room.manage()


@pytest.mark.parametrize("first", ["drill", "closed", "expired"])
async def test_a_drill_or_a_check_in_that_was_over_is_not_carried_on(room, bot, first):
    hours = 25 if first == "expired" else 1
    pass_hours(bot, -hours)
    await room.manage("drill" if first == "drill" else "open")
    await room.answer(await room.checkin(), HELP, room.join("Ren"))
    if first == "closed":
        await room.manage("close")
    pass_hours(bot, hours)
    await stronger_earthquake(room, bot)
    assert "•" not in await room.manage()


async def test_a_large_slack_channel_is_paged_within_the_limits(stage, bot):
    room = SlackRoom(stage)
    names = [f"Person {n:04}" for n in range(1200)]
    for name in names[1:]:
        room.join(name)
    stage.slack.users[room.join(names[0])]["team_id"] = "T0PARTNER"
    stage.slack.users[room.join("Left")]["deleted"] = True
    stage.slack.channels[room.id].people += ["USLACKBOT"]
    await bot.start(channels=[room.entry()])
    await room.manage("open")
    shown = ""
    for page in (1, 2):
        asked = await room.send(f"checkin {page}")
        await stage.slack.until(lambda: asked.answers and "checkin close" in str(asked.answers[-1]))  # noqa: B023
        shown += "".join([await asked.answer(n) for n in range(len(asked.answers))])
    assert "Not answered: 1200" in shown
    assert "More: /yure checkin 2" in shown
    assert [name for name in names if name not in shown] == []
    assert "whole channel" in await room.manage("remind")
    assert (room.messages()[-1].pings, stage.slack.rate_limited) == (["@channel"], 0)


@pytest.mark.parametrize("scope", ["channels:read", "users:read"])
async def test_a_slack_app_without_a_scope_still_takes_answers(stage, brisk, bot, scope):
    room = SlackRoom(stage)
    aoi, _ = room.join("Aoi"), room.join("Ren")
    stage.slack.scopes.remove(scope)
    stage.slack.channels[room.id].creator = room.admin
    await bot.start(channels=[room.entry()])
    await bot.receive(detail())
    await room.answer(await room.checkin(), HELP, aoi)
    shown = await room.manage()
    assert "Need help: 1" in shown
    assert f"lacks the scope {scope}. Ask the bot's operator to add it and reinstall" in shown


async def test_discord_without_the_intent_says_so_and_goes_on(stage, bot):
    room = DiscordRoom(stage)
    await bot.start(channels=[room.entry()])
    await room.manage("open")
    await room.answer(await room.checkin(), SAFE, room.join("Aoi"))
    shown = await room.manage()
    assert ("Server Members Intent" in shown, "Safe: 1\nAoi" in shown) == (True, True)
    assert "with no ping" in await room.manage("remind")  # this manager may not mention everyone
    assert room.messages()[-1].pings == []


async def test_discord_lists_only_those_who_can_see_the_channel(stage, brisk, bot):
    room, guests = DiscordRoom(stage), stage.discord.add_role()
    stage.discord.channels[room.id].hidden_from = [guests]
    for n in range(1100):
        stage.discord.add_member(f"guest{n}", roles=[guests])
    room.join("Aoi")
    await bot.start(channels=[room.entry()])
    await room.manage("open")
    assert "Not answered: 1\nAoi" in await room.manage()


async def test_slack_takes_japanese_words_and_refuses_others(stage, brisk, bot):
    room = SlackRoom(stage)
    await bot.start(channels=[room.entry("ja")])
    assert "/yure checkin remind" in await room.type("checkin clsoe")
    assert "訓練の安否確認を始めました" in await room.type("安否確認　訓練")
    assert (await room.checkin()).text.startswith("訓練｜安否確認")
