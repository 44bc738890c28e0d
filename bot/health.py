"""How each part is doing, for /healthz, the status page, `/yure status` and the ops channel."""

import logging
from dataclasses import dataclass, field
from datetime import UTC, datetime

log = logging.getLogger(__name__)


@dataclass
class Pulse:
    """One part's condition. It logs each change, so a part can report on every try."""

    name: str
    last_ok: datetime | None = None
    trouble: str | None = None
    trouble_since: datetime | None = None
    failures: int = 0

    def ok(self) -> None:
        if self.trouble:
            log.info("%s: working again", self.name)
        self.last_ok = datetime.now(UTC)
        self.trouble = self.trouble_since = None

    def fail(self, cause: str) -> None:
        if cause != self.trouble:
            log.warning("%s: %s", self.name, cause)
        self.failures += 1
        self.trouble = cause
        self.trouble_since = self.trouble_since or datetime.now(UTC)


@dataclass
class Health:
    pulses: dict[str, Pulse] = field(default_factory=dict)

    def pulse(self, name: str) -> Pulse:
        return self.pulses.setdefault(name, Pulse(name))
