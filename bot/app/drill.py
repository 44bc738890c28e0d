"""A marked drill to one destination, through the real pipeline on a scratch database."""

import asyncio
import secrets
from collections.abc import Mapping
from contextlib import suppress

from bot.alerts.actions import Kind
from bot.alerts.roster import platform_of
from bot.app.playback import Playback, open_playback
from bot.commands.rehearsal import ANY_DRILL, drill_places
from bot.config import Config
from bot.delivery.platform import Finding, Platform
from bot.drills import channel_drill
from bot.store.outbox import Item, State

_PATIENCE = 25.0  # seconds, for the whole drill
_MOST_FAILURES = 3
_STEPS = {Kind.CARD: "posted", Kind.REPLY: "replied", Kind.ANNOUNCE: "announced", Kind.EDIT: "edited"}


async def send_drill(config: Config, platforms: Mapping[str, Platform], to: str) -> list[Finding]:
    """The service's own database is not opened, so this may run beside it."""
    async with open_playback("drill", config, platforms) as playback:
        pipeline, items = playback.pipeline, list[Item]()
        playing = asyncio.create_task(_play(playback, to, items))
        pulse = pipeline.health.pulse(platform_of(to))
        with suppress(TimeoutError):
            async with asyncio.timeout(_PATIENCE):
                while not (await asyncio.wait([playing], timeout=0.2))[0] and pulse.failures < _MOST_FAILURES:
                    pass
        finished = playing.done()
        if finished:
            playing.result()
        playing.cancel()

        done = dict.fromkeys(_STEPS[item.kind] for item, _ in playback.sent)
        done |= dict.fromkeys("added the map" for _, letter in playback.sent if letter.picture)
        causes = [incident.cause for incident in pipeline.health.incidents if incident.cause]
        causes += [f"sent in another form: {item.note}" for item, _ in playback.sent if item.note]
        if not finished:
            causes.append(pulse.trouble or f"not all was sent in {_PATIENCE:g} s")
        findings = [Finding(True, f"{to}: {', '.join(done)}")] if done else []
        return findings + [Finding(False, f"{to}: {cause}") for cause in dict.fromkeys(causes)]


async def _play(playback: Playback, to: str, items: list[Item]) -> None:
    pipeline, now = playback.pipeline, playback.now
    event_id = f"{now:%Y%m%d%H%M%S}{secrets.randbelow(10**9):09}"
    for raw in channel_drill(drill_places(pipeline.roster[to].subscriptions), now, event_id):
        items += await pipeline.intake.rehearse(to, ANY_DRILL, raw)
        await pipeline.dispatcher.settled()
        if items[0].state is not State.SENT:
            break
