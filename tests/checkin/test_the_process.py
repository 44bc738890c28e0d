"""Through the real process: a kill, a takeover, the export and `check`."""

import asyncio
import csv
import io

import pytest

from tests import fixtures
from tests.checkin.rig import AFFECTED, HELP, SAFE, DiscordRoom, SlackRoom
from tests.commands.rig import slack_settings
from tests.process import free_port, yurebot
from tests.shared import event


@pytest.fixture(autouse=True)
def patience(stage):
    """A process that has just started on a busy machine is slow. The benchmark keeps to the 3 seconds."""
    stage.slack.socket.deadline = stage.discord.interaction_deadline = 20


async def exported(bot):
    result = await asyncio.to_thread(yurebot, "checkins", "--config", bot.config_file, "--csv")
    assert result.stdout.startswith("\ufeff"), result.stderr
    return list(csv.DictReader(io.StringIO(result.stdout[1:])))


def earthquake(source):
    """Its telegrams, a prefecture with 5 Upper, and one that felt less."""
    if source == "ours":
        return [fixtures.flash(), fixtures.detail()], "石川県", "富山県"
    return [path.read_bytes() for path in event("20260427052408")], "北海道", "青森県"


@pytest.mark.parametrize(("source", "engine"), [("jma", "sqlite"), ("ours", "postgresql")])
async def test_one_where_it_shook_and_every_answer_once_across_a_kill(stage, request, source, engine):
    telegrams, shaken, spared = earthquake(source)
    rooms, quiet = [SlackRoom(stage), DiscordRoom(stage)], [SlackRoom(stage), DiscordRoom(stage)]
    channels = [r.entry(areas=[shaken]) for r in rooms] + [r.entry(areas=[spared]) for r in quiet]
    settings = {"slack": slack_settings(stage), "channels": channels, "log": {"level": "DEBUG"}}
    if engine == "postgresql":
        settings["database"] = request.getfixturevalue("postgres_url")
    bot = await stage.start(stage.bot(**settings))
    stage.feed.publish(telegrams[0])
    people = {room: [room.join(name) for name in ("葵", "=蓮", "結衣")] for room in rooms}
    for room, (aoi, ren, _) in people.items():
        await room.answer(await room.checkin(), SAFE, aoi)
        await room.answer(await room.checkin(), SAFE, ren)

    await bot.kill()
    await stage.slack.until(lambda: not stage.slack.socket.connections)
    for raw in telegrams[1:]:
        stage.feed.publish(raw)
    await stage.start(bot)
    for room, (_, ren, yui) in people.items():
        message = await room.checkin()
        await room.answer(message, HELP, ren)
        await room.answer(message, AFFECTED, yui)
    for room in rooms:
        await room.shows(await room.checkin(), "Safe: 1 · Affected: 1 · Need help: 1\n🆘 Need help: =蓮")

    rows = await exported(bot)
    for room, (aoi, ren, yui) in people.items():
        own = {row["user_id"]: row for row in rows if row["channel"] == room.to}
        assert {user: row["answer"] for user, row in own.items()} == {
            aoi: "safe",
            ren: "needs_help",
            yui: "affected",
        }
        assert own[ren]["name"] == "'=蓮"
    listed = await asyncio.to_thread(yurebot, "checkins", "--config", bot.config_file)
    assert listed.stdout.count("open  safe: 1, affected: 1, needs help: 1") == 2
    assert await bot.stop() == 0
    assert (len(rows), [len(room.checkins()) for room in (*rooms, *quiet)]) == (6, [1, 1, 0, 0])
    assert stage.slack.violations == stage.discord.violations == []
    assert not any(
        word in bot.log for word in ("ERROR", "蓮", *(user for own in people.values() for user in own))
    )


async def test_a_kill_while_it_is_posted_leaves_one_and_the_standby_takes_the_answers(stage, postgres_url):
    room = SlackRoom(stage)
    channels = [room.entry(min_intensity="off", min_lgint="off")]
    settings = {
        "slack": slack_settings(stage),
        "discord": "off",
        "channels": channels,
        "database": postgres_url,
    }
    first = await stage.start(stage.bot("first", **settings))
    await stage.bot("second", **settings).start("standing by")
    stage.slack.fail_next("hang_after")
    stage.feed.publish(fixtures.flash())
    message = await room.checkin()
    await first.kill()
    await stage.slack.until(lambda: stage.slack.socket.opened == 2)
    assert "saved" in await room.answer(message, SAFE, room.join("Aoi"))
    await room.shows(message, "Safe: 1")
    assert room.messages() == [message]


async def test_check_names_the_channels_that_cannot_have_one(stage):
    room = SlackRoom(stage)
    hook = {"to": "webhook:team", "subscriptions": [{"checkin_from": "5-"}]}
    webhooks = {"team": {"url": f"http://127.0.0.1:{free_port()}/hook", "kind": "json"}}
    bot = stage.bot(channels=[room.entry(), hook], webhooks=webhooks)
    said = (await asyncio.to_thread(yurebot, "check", "--offline", "--config", bot.config_file)).stdout
    assert "webhook:team cannot have a safety check-in" in said
    assert f"{room.to} cannot have a safety check-in (checkin_from): Slack sends a press only" in said
