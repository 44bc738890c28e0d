"""A stop that comes while the gateway is being opened."""

import asyncio

import pytest

from bot.chat.discord.commands import DiscordCommands


@pytest.mark.parametrize("turns", range(5))
async def test_the_gateway_stops_at_any_turn_of_the_loop_after_it_identifies(bot, monkeypatch, turns):
    run, hook = DiscordCommands.run, DiscordCommands.before_identify_hook
    jobs, cancelled = [], asyncio.Event()

    async def remembered_run(self):
        jobs.append(asyncio.current_task())
        await run(self)

    def cancel_after(left):
        if left:
            asyncio.get_running_loop().call_soon(cancel_after, left - 1)
        else:
            jobs[0].cancel()
            cancelled.set()

    async def before_identify_hook(self, shard, *, initial=False):
        await hook(self, shard, initial=initial)
        cancel_after(turns)

    monkeypatch.setattr(DiscordCommands, "run", remembered_run)
    monkeypatch.setattr(DiscordCommands, "before_identify_hook", before_identify_hook)
    await bot.start(slack="off")
    await asyncio.wait_for(cancelled.wait(), 30)
    _, still_running = await asyncio.wait(jobs, timeout=15)
    assert not still_running
