"""An inbox, a pulse and short waits for the push sources, and a DMDATA source that is running."""

import asyncio
from contextlib import asynccontextmanager
from dataclasses import replace
from datetime import UTC, datetime

from bot.health import Pulse
from bot.jma import Status
from bot.jma.writing import Envelope, write_cancellation
from bot.sources.push import DmdataSource, PushWaits
from tests.fakes.dmdata import FakeDmdata
from tests.sources.rig import MemoryInbox, until

QUICK = PushWaits(first_retry=0.002, longest_retry=0.02, operator_retry=60, store_retry=0.005)
ASKED = ("telegram.earthquake", "eew.warning", "eew.forecast")


class PushInbox(MemoryInbox):
    def __init__(self):
        super().__init__()
        self.open = asyncio.Event()
        self.open.set()
        self.calls = 0

    @property
    def raws(self):
        return [arrival.raw for batch in self.batches for arrival in batch]

    async def receive(self, arrivals):
        self.calls += 1
        await self.open.wait()
        await self._enter("receive", any(arrival.raw == self.poison for arrival in arrivals))
        self.batches.append(list(arrivals))
        return []


class RecordingPulse(Pulse):
    def __init__(self):
        super().__init__("push")
        self.causes = []

    def fail(self, cause):
        super().fail(cause)
        self.causes.append(cause)


@asynccontextmanager
async def running(source):
    task = asyncio.create_task(source.run())
    try:
        yield task
    finally:
        task.cancel()
        await asyncio.wait([task])
    assert task.cancelled()


@asynccontextmanager
async def following(fake, inbox, *, ready=True, key=FakeDmdata.api_key, **waits):
    pulse = RecordingPulse()
    async with running(DmdataSource(key, fake.api_url, ASKED, inbox, pulse, waits=replace(QUICK, **waits))):
        if ready:
            await until(lambda: pulse.last_ok)
        yield pulse
    assert fake.violations == []
    assert not [cause for cause in pulse.causes if "unexpected" in cause]


def made_up(serial=1, status=Status.NORMAL):
    issued = datetime(2030, 1, 1, tzinfo=UTC)
    return write_cancellation("VXSE53", Envelope("20300101090000", issued, status, serial=serial))
