"""A start after a busy day: what stands is rebuilt from the stored telegrams."""

import time

import psutil

from tests.bench.common import another_noto, of_another_event
from tests.bench.material import many_kinds
from tests.fakes.dmdata import FakeDmdata
from tests.process import Stage, reissued

EVENTS = 300


async def busy_start(folder):
    """Three are as large as Noto, and the rest are ordinary detailed reports."""
    usual = [raw for raw in many_kinds() if b"<IntensityStation>" in raw and len(raw) < 50_000]
    async with Stage(folder) as stage, FakeDmdata() as dmdata:
        source = {"api_key": dmdata.api_key, "api_url": dmdata.api_url}
        bot = stage.bot(slack="off", dmdata=source | {"classifications": ["telegram.earthquake"]})
        empty = await _start(bot)
        await dmdata.connected()
        for count in range(1, EVENTS + 1):
            raw = of_another_event(usual[count % len(usual)], count) if count % 100 else another_noto(count)
            await dmdata.push(reissued(raw))
            if count % 5 == 0:
                await bot.until(lambda count=count: bot.log.count("dmdata: V") >= count)
        await bot.stop()
        busy = await _start(bot)
    figure = "{:.1f} s ({:.1f} s of processor time); with none, {:.1f} s ({:.1f} s)".format(*busy, *empty)
    return [(f"A start with {EVENTS} events of the last day", figure, None)]


async def _start(bot):
    began = time.monotonic()
    await bot.start()
    return time.monotonic() - began, sum(psutil.Process(bot.process.pid).cpu_times()[:2])
