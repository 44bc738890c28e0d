"""The cache in front of JMA's feed. Time is an argument, so a simulation can use it too."""

import math
import random


class FeedCache:
    """Others keep it busy, so it takes a new copy every `period` seconds, by default as the last expires.

    If `alone`, we are its only client, and it takes one when we ask after that.
    """

    def __init__(self, max_age=60, *, age=True, period=None, jitter=0.0, alone=False, start=0.0):
        self.max_age, self.age, self.period = max_age, age, period or max_age
        self.waits = []  # for each copy, from when it could be had to our next request
        self._jitter, self._alone = jitter, alone
        self._dice = random.Random(start)
        self._taken, self._due, self._beat = start, start + self.period, start + self.period

    def renew(self, now):
        """Notes a request. Returns when the present copy was taken, if it is a new one."""
        if now < self._due:
            return None
        while self._due <= now:
            self.waits.append(now - self._due)
            self._taken = now if self._alone else self._due
            self._beat = (now if self._alone else self._beat) + self.period
            self._due = self._beat + self._dice.uniform(0, self._jitter)
        return self._taken

    def headers(self, now):
        stated = {"Cache-Control": f"max-age={self.max_age}"} if self.max_age else {}
        return stated | (
            {"Age": str(math.floor(now - self._taken))} if self.age and now > self._taken else {}
        )
