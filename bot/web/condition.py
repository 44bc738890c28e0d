"""The verdict on this node, from its parts' pulses. /healthz, /metrics and the page all show this one."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Any, Literal

from bot.config import Config
from bot.config.platforms import CONSOLE, PLATFORMS
from bot.delivery.dispatcher import Backlog
from bot.health import Health, Pulse
from bot.pipeline import Pipeline
from bot.redaction import redact
from bot.store.channels import Pause

Status = Literal["ok", "degraded", "starting", "failing"]

# Without any one of these, alerts are lost. The other parts only add to them. Each webhook is a part of
# its own name, and not among these: one that stays down shows in `outbox`.
ESSENTIAL = ("feed", "database", "outbox", *PLATFORMS, CONSOLE)

_BEST_FIRST: tuple[Status, ...] = ("ok", "degraded", "starting", "failing")
_MISSED_POLLS = 4
_SHORTEST_GRACE, _LONGEST_GRACE = 1.0, 300.0
_STANDBY_SILENCE = timedelta(minutes=1)  # a standby asks the database every second
_PAUSES_LISTED = 50


@dataclass(frozen=True)
class Part:
    name: str
    status: Status
    last_ok: datetime | None
    trouble: str | None
    since: datetime | None


@dataclass(frozen=True)
class Condition:
    active: bool
    parts: list[Part]
    backlog: Mapping[str, Backlog]
    paused_count: int
    paused: Mapping[str, Pause]  # the first few

    @property
    def status(self) -> Status:
        # An optional part that has yet to be heard from holds nothing up.
        found = [part.status for part in self.parts if part.status != "starting" or part.name in ESSENTIAL]
        return max([*found, "degraded" if self.paused_count else "ok"], key=_BEST_FIRST.index)

    @property
    def healthy(self) -> bool:
        return self.status in ("ok", "degraded")

    def as_json(self) -> dict[str, Any]:
        return {
            "status": self.status,
            "role": "active" if self.active else "standby",
            "parts": {
                part.name: {
                    "status": part.status,
                    "last_ok": _stamp(part.last_ok),
                    "trouble": part.trouble,
                    "since": _stamp(part.since),
                }
                for part in self.parts
            },
            "backlog": {
                name: {"items": items, "oldest_post_seconds": round(seconds, 1)}
                for name, (items, seconds) in self.backlog.items()
            },
            "paused_count": self.paused_count,
            "paused": {to: {"cause": p.cause, "since": _stamp(p.since)} for to, p in self.paused.items()},
        }


def assess(
    config: Config, health: Health, pipeline: Pipeline | None, now: datetime, *, reads_feed: bool = True
) -> Condition:
    secrets = config.secrets()
    grace = timedelta(seconds=min(max(_MISSED_POLLS * config.feed.interval, _SHORTEST_GRACE), _LONGEST_GRACE))
    # The one part that must keep reporting. If it hangs it reports no trouble, so its silence counts.
    awaited = "feed" if pipeline else "database"
    one_poll = timedelta(seconds=config.feed.interval + config.feed.timeout)
    silence = grace + one_poll if pipeline else _STANDBY_SILENCE

    def judge(pulse: Pulse) -> Part:
        trouble, since = pulse.trouble, pulse.trouble_since
        if pulse.name == awaited and not trouble and pulse.last_ok and now - pulse.last_ok > silence:
            trouble, since = "it has stopped answering", pulse.last_ok
        status: Status = "ok"
        if since:
            lasting = now - since > grace or (pulse.name == awaited and not pulse.last_ok)
            status = "failing" if lasting and pulse.name in ESSENTIAL else "degraded"
        elif not pulse.last_ok and (pulse.name == awaited or pulse.name not in ESSENTIAL):
            status = "starting"
        return Part(pulse.name, status, pulse.last_ok, trouble and redact(trouble, secrets), since)

    pulses = ({awaited: Pulse(awaited)} if reads_feed else {}) | health.pulses
    names = [name for name in ESSENTIAL if name in pulses] + sorted(pulses.keys() - ESSENTIAL)
    paused = pipeline.dispatcher.pauses.channels if pipeline else {}
    return Condition(
        pipeline is not None,
        [judge(pulses[name]) for name in names],
        pipeline.dispatcher.backlog() if pipeline else {},
        len(paused),
        {to: Pause(redact(p.cause, secrets), p.since) for to, p in sorted(paused.items())[:_PAUSES_LISTED]},
    )


def _stamp(moment: datetime | None) -> str | None:
    return moment.isoformat(timespec="seconds") if moment else None
