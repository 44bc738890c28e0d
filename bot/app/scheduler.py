"""APScheduler, made to survive a setting of the host's clock."""

from datetime import UTC, datetime, timedelta

from apscheduler.schedulers.asyncio import AsyncIOScheduler
from apscheduler.triggers.interval import IntervalTrigger

_SLACK = timedelta(seconds=5)


class Scheduler(AsyncIOScheduler):  # type: ignore[misc]
    """Jobs are due by the host's clock. If that were set back nine hours, no poll would run for as long."""

    def __init__(self) -> None:
        super().__init__(timezone=UTC, job_defaults={"misfire_grace_time": None})

    def wakeup(self) -> None:
        now = datetime.now(UTC)
        for job in self.get_jobs():
            repeats = isinstance(job.trigger, IntervalTrigger) and job.next_run_time
            # After a leap forward, too: each missed run would be listed before they are merged.
            if repeats and abs(job.next_run_time - now) > job.trigger.interval + _SLACK:
                job.modify(next_run_time=now)
        super().wakeup()
