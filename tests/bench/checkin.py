"""2,000 people answer a check-in within a minute, and a tsunami warning comes meanwhile."""

import asyncio
import time
from statistics import median

from bot import places
from bot.store import checkins
from tests import fixtures
from tests.checkin.rig import HELP, SAFE, DiscordRoom, SlackRoom
from tests.commands.rig import slack_settings
from tests.fakes.discord import FakeDiscord
from tests.fakes.slack import FakeSlack
from tests.process import Stage

PEOPLE, SECONDS = 2000, 55
DEADLINE = 3.0
ALLOWANCE = 0.1  # seconds; the feed is polled that often
COASTS = [coast.code for coast in places.every(places.Kind.COAST)]


async def answers(folder):
    rows = []
    for kind in (SlackRoom, DiscordRoom):
        (own := folder / kind.name).mkdir()
        fakes = {
            "slack": FakeSlack(latency=0.05),
            "discord": FakeDiscord(latency=0.05, validate_schema=False),
        }
        async with Stage(own, **fakes) as stage:
            rows.append(await _on(stage, kind(stage)))
    return rows


async def _on(stage, room):
    people = [room.join(f"Person {n}") for n in range(PEOPLE)]
    bot = await stage.start(stage.bot(slack=slack_settings(stage), channels=[room.entry(areas="all")]))
    stage.feed.publish(fixtures.flash())
    message = await room.checkin()
    quiet = [await _warn(stage, room, number) for number in range(5)]

    async def answer(number):
        await asyncio.sleep(number * SECONDS / PEOPLE)
        press = await room.press(message, SAFE if number % 20 else HELP, people[number])
        assert "saved" in await room.confirmation(press)
        return press.answered_after if room.name == "slack" else press.acknowledged_after

    began, crowd = time.monotonic(), asyncio.gather(*map(answer, range(PEOPLE)))
    busy = [await _warn(stage, room, number) for number in range(5, 16)]
    waits = await crowd
    took = time.monotonic() - began
    await room.shows(message, "Safe: 1900 · Affected: 0 · Need help: 100")
    # Before and after, since each warning is longer than the last, and a shared machine's speed drifts.
    quiet += [await _warn(stage, room, number) for number in range(16, 21)]
    await bot.kill()
    ((_, stored),) = checkins.read_all(stage.config()["database"])
    lost, late = (
        len(set(people) - {each.person.id for each in stored}),
        sum(wait > DEADLINE for wait in waits),
    )
    figure = (
        f"in {took:.0f} s; lost: {lost}; late: {late}; confirmed in {median(waits) * 1000:.0f} ms, at worst "
        f"{max(waits) * 1000:.0f}; edits: {message.edits}; 429s: {room.fake.rate_limited}; a tsunami warning "
        f"took {median(busy) * 1000:.0f} ms, and {median(quiet) * 1000:.0f} ms with nobody answering"
    )
    faults = lost or late or room.fake.rate_limited or room.fake.violations
    met = took <= 60 and not faults and median(busy) <= median(quiet) + ALLOWANCE
    return f"{PEOPLE:,} answers to a check-in on {room.name.title()}", figure, met


async def _warn(stage, room, number):
    """Seconds from the feed to the channel, for a warning that reaches one more coast."""
    await asyncio.sleep(4)
    coasts, before = (dict.fromkeys(COASTS[:count], "warning") for count in (number + 1, number))
    raw, shown = fixtures.tsunami(coasts, before=before, at=180 + 60 * number), len(room.messages())
    began = time.monotonic()
    stage.feed.publish(raw)
    await room.fake.until(lambda: len(room.messages()) > shown)
    return room.messages()[shown].at - began
