"""Channels that refuse our posts. Each keeps its subscriptions, and resumes when a post works."""

import time
from datetime import datetime

from bot.delivery.journal import Journal
from bot.health import Health, Incident
from bot.store.channels import Pause

# Discord bans an address that earns too many refusals, so even news waits a little.
_SHORTEST_WAIT = 5.0
_LONGEST_WAIT = 900.0


class Pauses:
    def __init__(self, journal: Journal, health: Health) -> None:
        self.channels: dict[str, Pause] = {}
        self._journal = journal
        self._health = health
        # By channel, then by whether it was of an edit: when, and how long to wait from then.
        # Refused posts must not keep a cancellation off a card that can still be edited.
        self._last_refusals: dict[str, dict[bool, tuple[float, float]]] = {}

    def __contains__(self, channel: str) -> bool:
        return channel in self.channels

    def holds_up(self, channel: str) -> bool:
        return any(self.delay(channel, edits=edits) for edits in (False, True))

    def delay(self, channel: str, *, edits: bool) -> float:
        refused_at, wait = self._last_refusals.get(channel, {}).get(edits, (0.0, 0.0))
        return max(0.0, refused_at + wait - time.monotonic())

    def refused(self, channel: str, cause: str, now: datetime, *, edit: bool) -> None:
        refusals = self._last_refusals.setdefault(channel, {})
        _, wait = refusals.get(edit, (0.0, 0.0))
        refusals[edit] = time.monotonic(), min(max(2 * wait, _SHORTEST_WAIT), _LONGEST_WAIT)
        if channel not in self.channels:
            self.channels[channel] = Pause(cause, now)
            self._journal.pause(channel, self.channels[channel])
            self._health.report(Incident("paused", channel, cause))

    def hurry(self, channel: str, *, at_once: bool = False) -> None:
        refusals = self._last_refusals.get(channel, {})
        for edit, (refused_at, _) in refusals.items():
            refusals[edit] = refused_at, 0.0 if at_once else _SHORTEST_WAIT

    def worked(self, channel: str) -> None:
        self._last_refusals.pop(channel, None)
        if self.channels.pop(channel, None):
            self._journal.pause(channel, None)
            self._health.report(Incident("resumed", channel))
