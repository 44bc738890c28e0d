"""When a check-in may use a platform: after its alerts, and never with the whole of a rate limit."""

import time

from bot.alerts.actions import Kind, Urgency
from bot.alerts.roster import platform_of
from bot.delivery.dispatcher import Dispatcher
from bot.delivery.pace import Slot
from bot.delivery.platform import Platform

# After this, an alert that keeps failing or a mere reply in a thread no longer holds check-ins back.
_PATIENCE = 30.0


class Turns:
    def __init__(self, platform: Platform, dispatcher: Dispatcher) -> None:
        self._name, self._pace, self._dispatcher = platform.name, platform.pace, dispatcher
        self._shared = self._pace.edits is self._pace.posts
        posts = self._pace.posts.half()
        self._shares = {False: posts, True: posts if self._shared else self._pace.edits.half()}

    def is_free(self, *, edits: bool, minor: bool) -> bool:
        """A minor request, such as a new count, leaves room for one that names someone who needs help."""
        window = self._pace.edits if edits else self._pace.posts
        # What matters may use half of the reserve for warnings, or a backlog of maps would shut it out.
        spare = window.reserved if minor else window.reserved // 2
        if window.delay(spare=spare) or self._shares[edits].delay(spare=int(minor)):
            return False
        return not self._alerts_wait(edits=edits)

    def is_free_in(self, channel: str, *, edits: bool) -> bool:
        """It leaves the channel a request for the next warning."""
        if self._pace.channel(channel.partition(":")[2], edits=edits).delay(spare=1):
            return False
        queues = (
            queue for line in self._dispatcher.queues.lines_of(channel) for queue in line.queues.values()
        )
        return edits or not any(item.kind is Kind.CARD for queue in queues for item in queue.items)

    def take(self, channel: str, *, edits: bool) -> list[Slot]:
        own = self._pace.channel(channel.partition(":")[2], edits=edits)
        window = self._pace.edits if edits else self._pace.posts
        return [window.take(), self._shares[edits].take(), own.take()]

    def _alerts_wait(self, *, edits: bool) -> bool:
        now, dispatcher = time.monotonic(), self._dispatcher
        for queue in dispatcher.queues:
            line = queue.line
            if platform_of(line.channel) != self._name or line.channel in dispatcher.pauses or queue.parked:
                continue
            if line.edits != edits and not self._shared:
                continue
            pressing = queue.not_before <= now and queue.urgency > (
                Urgency.MAP if line.edits else Urgency.REPLY
            )
            if pressing or (not (edits or line.edits) and now - queue.since < _PATIENCE):
                return True
        return False
