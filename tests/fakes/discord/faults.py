"""Failures on demand, scripted or by seeded chance."""

import random
import re
from dataclasses import dataclass

from tests.fakes.discord.rates import too_many


@dataclass(frozen=True)
class Fault:
    # A status, "global" (a global 429), "cloudflare" (a 429 page), "drop", "hang",
    # or "late" (with `accepted`: the true answer, after `release()`).
    kind: int | str
    accepted: bool = False  # the request takes effect all the same
    retry_after: float = 0.05
    code: int = 0

    def answer(self):
        if self.kind == "cloudflare":
            return 429, "<html>error code: 1015</html>", {"Retry-After": str(int(self.retry_after))}
        if self.kind in (429, "global"):
            return too_many(self.retry_after, "user" if self.kind == 429 else "global")
        return self.kind, {"code": self.code, "message": "Injected failure"}, {}


USUAL_FAULTS = (
    Fault(429),
    Fault("global"),
    Fault(500),
    Fault(502, accepted=True),
    Fault(503),
    Fault("drop"),
    Fault("drop", accepted=True),
)


class Faults:
    def __init__(self):
        self._script = []
        self._chance = (random.Random(0), 0.0, ())

    def fail_next(self, kind, *, times=1, method=None, path="^/channels/", accepted=None, **details):
        """Fail the next requests whose path matches. Unless told otherwise, only a "drop" is `accepted`."""
        fault = Fault(kind, kind == "drop" if accepted is None else accepted, **details)
        self._script += [(method, path, fault)] * times

    def fail_randomly(self, rate, *, seed=0, faults=USUAL_FAULTS):
        """Fail this share of all requests; 0 ends it. A `Fault("hang")` costs the client its time-out."""
        self._chance = (random.Random(seed), rate, faults)

    def draw(self, request):
        for index, (method, path, fault) in enumerate(self._script):
            if method in (None, request.method) and re.search(path, request.path):
                del self._script[index]
                return fault
        dice, rate, faults = self._chance
        return dice.choice(faults) if dice.random() < rate else None
