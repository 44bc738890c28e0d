"""P2PQuake, which relays early warnings as JSON."""

from functools import partial
from typing import NoReturn

from yarl import URL

from bot import places
from bot.health import Pulse
from bot.sources.clock import Clock
from bot.sources.inbox import Inbox, Timing
from bot.sources.push.frames import read_frame, words
from bot.sources.push.link import listen, open_socket
from bot.sources.push.p2pquake_history import History
from bot.sources.push.p2pquake_warning import EARLY_WARNING, telegram_of
from bot.sources.push.source import PushSource
from bot.sources.push.waits import PushWaits


class P2pquakeSource(PushSource):
    name = "p2pquake"

    def __init__(
        self,
        url: str,
        inbox: Inbox,
        pulse: Pulse,
        *,
        waits: PushWaits | None = None,
        history_url: str | None = None,
        clock: Clock | None = None,
    ) -> None:
        super().__init__(inbox, pulse, waits, clock)
        self._url = URL(url)
        places.region_named("")  # loads the table now, so that the first warning does not wait for it
        forward = partial(self._forwarder.forward, timing=Timing.CATCH_UP)
        self._history = History(history_url, forward, self._clock, self._waits) if history_url else None

    async def run(self) -> None:
        if self._history:
            self._tasks.start(self._history.run())
        await super().run()

    async def _follow(self) -> NoReturn:
        async with open_socket(self._url, self._waits, clock=self._clock) as socket:
            if self._history:
                self._history.catch_up()
            await socket.ping()  # it sends no greeting, so the pong is the first sign that it works
            while True:
                data = await listen(socket, socket.ping, self._waits)
                self._note(None)
                if data is not None:
                    with self._skipping_garbage():
                        frame = read_frame(data)
                        if words(frame, "code") == EARLY_WARNING:
                            self._forwarder.forward(telegram_of(frame))
