"""How each part is doing, for /healthz, the status page, `/yure status` and the ops channel."""

import logging
from collections import deque
from dataclasses import dataclass, field
from datetime import UTC, datetime
from typing import Literal, NamedTuple

log = logging.getLogger(__name__)

# A good start shows these in the log. A platform says more, when its token is first accepted.
_CONNECTIONS = ("feed", "dmdata", "p2pquake", "slack commands", "discord commands")


@dataclass
class Pulse:
    """The health status of one part of the bot.

    It logs each change, so a part can report on every try.
    """

    name: str
    last_ok: datetime | None = None
    trouble: str | None = None
    trouble_since: datetime | None = None
    failures: int = 0

    def ok(self) -> None:
        if self.trouble:
            log.info("%s: working again", self.name)
        elif not self.last_ok and self.name in _CONNECTIONS:
            log.info("%s: connected", self.name)
        self.last_ok = datetime.now(UTC)
        self.trouble = self.trouble_since = None

    def fail(self, cause: str) -> None:
        if cause != self.trouble:
            log.warning("%s: %s", self.name, cause)
        self.failures += 1
        self.trouble = cause
        self.trouble_since = self.trouble_since or datetime.now(UTC)


class Incident(NamedTuple):
    """Something that happened once, to a telegram or a channel."""

    kind: Literal["unreadable", "readable", "paused", "resumed", "undelivered", "unrecognised"]
    subject: str
    cause: str = ""


@dataclass
class Health:
    pulses: dict[str, Pulse] = field(default_factory=dict)
    incidents: deque[Incident] = field(default_factory=lambda: deque(maxlen=1000))  # not yet told

    def report(self, incident: Incident) -> None:
        level = logging.WARNING if incident.cause else logging.INFO
        log.log(level, "%s", ": ".join(filter(None, [incident.subject, incident.kind, incident.cause])))
        self.incidents.append(incident)

    def pulse(self, name: str) -> Pulse:
        return self.pulses.setdefault(name, Pulse(name))
