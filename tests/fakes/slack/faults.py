"""Rate limits, and failures made on purpose."""

import math
import random
import time
from collections import defaultdict, deque
from dataclasses import dataclass

CHANNEL_BURST = 3


class RateLimits:
    def __init__(self):
        self._calls = defaultdict(deque)
        self._channel_free_at = defaultdict(float)

    def admit(self, method, per_minute, channel):
        """Count a request and return 0, or return its Retry-After."""
        now = time.monotonic()
        calls = self._calls[method]
        while calls and calls[0] <= now - 60:
            calls.popleft()
        if len(calls) >= per_minute:
            return math.ceil(calls[0] + 60 - now)
        if method == "chat.postMessage":
            free_at = max(now, self._channel_free_at[channel])
            if free_at - now > CHANNEL_BURST - 1:
                return 1
            self._channel_free_at[channel] = free_at + 1
        calls.append(now)
        return 0


@dataclass
class Fault:
    kind: str | int
    method: str | None = None
    channel: str | None = None
    times: float = 1
    retry_after: float = 1


class Faults:
    def __init__(self):
        self.scripted: list[Fault] = []
        self.randomise(0, 0, (), None, 1)

    def randomise(self, seed, rate, kinds, methods, retry_after):
        self._random, self._rate, self._kinds = random.Random(seed), rate, kinds
        self._methods, self._retry_after = methods, retry_after

    def draw(self, method, channel):
        for fault in self.scripted:
            if fault.times > 0 and fault.method in (None, method) and fault.channel in (None, channel):
                fault.times -= 1
                return fault
        if (self._methods is None or method in self._methods) and self._random.random() < self._rate:
            return Fault(self._random.choice(self._kinds), retry_after=self._retry_after)
        return None
