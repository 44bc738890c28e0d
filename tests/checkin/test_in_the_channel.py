"""The message and its buttons, on both platforms."""

import asyncio
import logging
import math
import threading
from datetime import timedelta

import pytest

from bot.store import checkins
from bot.store.errors import StoreError
from tests.checkin.rig import AFFECTED, HELP, SAFE, DiscordRoom, SlackRoom
from tests.fakes.discord import ChannelType
from tests.fixtures import cancel, detail, flash, tsunami


async def test_it_follows_the_card_as_a_message_of_its_own(room, bot):
    await bot.receive(flash(), detail())
    message = await room.checkin()
    await room.shows(message, "Intensity 6 Lower in Ishikawa")
    assert "Safety check-in" not in room.messages()[0].text
    assert room.checkins() == [message]
    assert message.buttons == ["I am safe", "Affected, but no help needed", "I need help"]
    assert "your name is shown here" in message.text
    assert message.pings == []


async def test_it_opens_below_the_cards_threshold_and_in_the_channels_language(new_room, bot):
    room = new_room()
    await bot.start(channels=[room.entry("ja", min_intensity="6+", min_lgint="off", checkin_from=4)])
    await bot.receive(flash({"石川県能登": "4"}))
    message = await room.checkin()
    assert room.messages() == [message]
    assert "石川県 震度4" in message.text
    assert "「無事です」で回答を記録しました" in await room.answer(message, "無事です", room.join("葵"))


async def test_answers_are_counted_changed_and_named_only_for_help(room, bot):
    await bot.receive(flash())
    message, aoi, ren = await room.checkin(), room.join("Aoi"), room.join("Ren")
    assert "saved: I am safe" in await room.answer(message, SAFE, aoi)
    assert "call 119" in await room.answer(message, HELP, ren)
    await room.shows(message, "Safe: 1 · Affected: 0 · Need help: 1\n🆘 Need help: Ren")
    assert "Aoi" not in message.text
    await room.answer(message, AFFECTED, ren)
    await room.shows(message, "Safe: 1 · Affected: 1 · Need help: 0")
    assert "Ren" not in message.text


async def test_a_name_or_note_stays_text_and_a_note_is_for_managers(room, bot, caplog):
    caplog.set_level(logging.DEBUG, "bot")
    await bot.receive(flash())
    name, note = "<!channel> @everyone <@900000000000000002> *b*", "<!here> 2F\0 stairs\n@here **blocked**"
    message, user = await room.checkin(), room.join(name)
    press = await room.press(message, HELP, user)
    assert "Your note is saved" in await room.note(press, note, user)
    await room.shows(message, name)
    await room.answer(message, AFFECTED, user)
    assert "<!here> 2F stairs @here **blocked**" in await room.manage()
    assert "stairs" not in await room.manage(manager=False)
    await room.shows(message, "Affected: 1")
    assert ("stairs" in message.text, message.pings) == (False, [])
    ours = " ".join(record.getMessage() for record in caplog.records if record.name.startswith("bot"))
    assert not any(private in ours for private in ("stairs", "everyone", user))


async def test_it_follows_a_tsunami_warning_that_comes_and_goes(new_room, bot):
    coast, inland = new_room(), new_room()
    await bot.start(channels=[coast.entry(), inland.entry(areas=["長野県"])])
    await bot.receive(flash({"石川県能登": "6-", "長野県北部": "5-"}))
    message, other = await coast.checkin(), await inland.checkin()
    await bot.receive(tsunami({"石川県能登": "major"}, status="drill", at=150))
    await bot.receive(tsunami({"石川県能登": "warning"}))
    await coast.shows(message, "evacuate first")
    assert message.text.startswith("Tsunami Warning: evacuate first. Answer the safety check-in later")
    assert (await coast.answer(message, SAFE, coast.join("Aoi"))).startswith("Tsunami Warning: evacuate")
    await bot.receive(tsunami({"石川県能登": "advisory"}, before={"石川県能登": "warning"}, at=900))
    await coast.shows(message, "Tsunami Advisory: get away from the sea first")
    await bot.receive(tsunami({"石川県能登": "none"}, before={"石川県能登": "advisory"}, at=1800))
    await coast.fake.until(lambda: "Tsunami" not in message.text)
    assert other.edits == 0


async def test_a_cancellation_closes_it_and_says_why(room, bot):
    await bot.receive(flash())
    message, user = await room.checkin(), room.join("Aoi")
    press = await room.press(message, SAFE, user)
    await room.confirmation(press)
    await bot.receive(cancel())
    await room.shows(message, "JMA cancelled its report of this earthquake")
    assert (message.buttons, "Safe: 1" in message.text) == ([], True)
    assert "nothing was saved" in await room.note(press, "late", user)


async def test_it_closes_after_a_day(room, bot):
    await bot.receive(flash())
    message, tomorrow = await room.checkin(), bot.pipeline.clock() + timedelta(hours=24)
    bot.pipeline.clock = lambda: tomorrow
    await room.shows(message, "closed after 24 hours")
    assert message.buttons == []


async def test_a_press_counts_only_in_the_check_ins_own_channel(new_room, bot):
    room, other = new_room(), new_room()
    await bot.start(channels=[room.entry(), other.entry(areas=["沖縄県"])])
    await bot.receive(flash())
    assert "nothing was saved" in await other.answer(await room.checkin(), HELP, other.join("Ren"))
    assert await bot.pipeline.database.run(checkins.responses, 1) == []


async def test_an_answer_that_is_not_stored_is_not_confirmed(room, bot, monkeypatch):
    def full(*_):
        raise StoreError("the disk is full")

    await bot.receive(flash())
    monkeypatch.setattr(checkins, "answer", full)
    assert "could not be saved" in await room.answer(await room.checkin(), SAFE, room.join("Aoi"))


async def test_a_slow_store_delays_the_confirmation_but_misses_no_deadline(room, bot):
    await bot.receive(flash())
    message, free = await room.checkin(), threading.Event()
    held = asyncio.create_task(bot.pipeline.database.run(lambda _: free.wait(20)))
    try:
        press = await room.press(message, SAFE, room.join("Aoi"))
        await room.fake.until(lambda: room.name == "slack" or press.thinking)
        assert not (press.answers if room.name == "slack" else press.answer)
    finally:
        free.set()
        await held
    assert "saved: I am safe" in await room.confirmation(press)


async def test_a_deleted_message_comes_back_with_its_count(room, bot):
    await bot.receive(flash())
    message = await room.checkin()
    room.fake.delete_message(*([room.id, message.ts] if room.name == "slack" else [message.id]))
    await room.answer(message, SAFE, room.join("Aoi"))
    assert "Safe: 1" in (await room.checkin()).text


async def test_a_post_whose_answer_is_lost_is_not_repeated(new_room, bot):
    room = new_room()
    room.fake.nonce_window = 0
    await bot.start(channels=[room.entry(min_intensity="off", min_lgint="off")])
    room.fake.fail_next("drop", **({} if room.name == "slack" else {"method": "POST"}))
    await bot.receive(flash())
    message = await room.checkin()
    await room.answer(message, SAFE, room.join("Aoi"))
    await room.shows(message, "Safe: 1")
    assert room.messages() == [message]


async def test_every_channels_card_goes_before_any_check_in(stage, bot):
    rooms = [DiscordRoom(stage) for _ in range(70)]  # more than one second's requests
    await bot.start(
        channels=[room.entry(checkin_from="off" if n > 4 else "5-") for n, room in enumerate(rooms)]
    )
    await bot.receive(flash())
    asked = [await room.checkin() for room in rooms[:5]]
    assert max(room.messages()[0].at for room in rooms) < min(message.at for message in asked)


async def test_it_waits_for_its_own_card_but_not_for_a_channel_that_is_shut(stage, brisk, bot):
    shut, working = SlackRoom(stage), SlackRoom(stage)
    stage.slack.fail_next("restricted_action", channel=shut.id, times=math.inf)
    await bot.start(channels=[shut.entry(), working.entry()])
    await bot.receive(flash())
    await working.checkin()
    stage.slack.calm()
    bot.pipeline.dispatcher.retry_now(shut.to)
    message = await shut.checkin()
    assert shut.messages().index(message) == 1


async def test_many_answers_make_few_edits(stage, bot):
    room = SlackRoom(stage)
    await bot.start(channels=[room.entry()])
    await bot.receive(flash())
    message = await room.checkin()
    await asyncio.gather(*(room.answer(message, SAFE, room.join(f"P{n}")) for n in range(60)))
    await room.shows(message, "Safe: 60")
    assert (message.edits <= 3, stage.slack.rate_limited) == (True, 0)


async def test_in_a_forum_it_is_a_post_of_its_own(stage, brisk, bot):
    room = DiscordRoom(stage, ChannelType.FORUM)
    await bot.start(channels=[room.entry()])
    await bot.receive(flash())
    message = await room.checkin()
    assert "saved" in await room.confirmation(await stage.discord.interactions.press(message, SAFE))
    await room.shows(message, "Safe: 1")


@pytest.mark.parametrize("count", [1, 400])
async def test_however_many_need_help_it_fits(room, bot, count):
    await bot.receive(flash())
    message = await room.checkin()

    def crowd(connection):
        for n in range(count):
            person = checkins.Person(f"{n:03}", f"{n:03}" + "<_*&" * 14)
            checkins.answer(connection, 1, person, checkins.Choice.NEEDS_HELP, bot.pipeline.clock())

    await bot.pipeline.database.run(crowd)
    await room.answer(message, SAFE, room.join("Aoi"))
    await room.shows(message, f"Need help: {count}\n🆘 Need help: 000")
    assert ("Others who need help" in message.text) == (count > 1)
