"""What the active node does beside the pipeline: sources, commands and housekeeping."""

import asyncio
import logging
from collections.abc import AsyncIterator, Awaitable, Callable, Mapping
from contextlib import asynccontextmanager
from datetime import UTC, datetime, timedelta
from functools import partial

from bot.app import heap
from bot.app.platforms import lacking_tokens, watch_token
from bot.app.scheduler import Scheduler
from bot.app.warm_up import warm_up
from bot.checkin.service import Checkins
from bot.commands import Commands
from bot.config.platforms import PLATFORMS
from bot.delivery.platform import Platform
from bot.pipeline import Pipeline
from bot.sources.clock import Clock
from bot.sources.feed import FeedPoller
from bot.sources.push import DmdataSource, P2pquakeSource
from bot.stopping import stop_tasks
from bot.store.errors import StoreError
from bot.store.prune import prune

log = logging.getLogger(__name__)

Job = Callable[[], Awaitable[None]]

STUCK = timedelta(minutes=5)  # for a post to wait before the outbox counts as in trouble
_RESTART_SECONDS = 10
_REVIEW_SECONDS = 2
_TIDYING_SECONDS = 5  # for a job to close its socket


@asynccontextmanager
async def on_duty(pipeline: Pipeline, platforms: Mapping[str, Platform]) -> AsyncIterator[None]:
    feed, health = pipeline.config.feed, pipeline.health
    for name, trouble in lacking_tokens(pipeline.config, pipeline.roster.channels).items():
        health.pulse(name).fail(trouble)
    checkins = Checkins(pipeline, platforms)
    await checkins.start()
    clock = pipeline.clock if isinstance(pipeline.clock, Clock) else Clock()
    clock.on_reading = partial(clock.report, health)
    poller = FeedPoller(
        feed.url,
        feed.long_url,
        pipeline.intake,
        health.pulse("feed"),
        interval=feed.interval,
        timeout=feed.timeout,
        stale_after=feed.stale_after,
        clock=clock,
    )
    scheduler = Scheduler()
    poller.schedule(scheduler)
    now = datetime.now(UTC)
    scheduler.add_job(_watch_outbox, "interval", [pipeline], seconds=10, next_run_time=now)
    scheduler.add_job(_prune, "interval", [pipeline], hours=1, next_run_time=now + timedelta(minutes=1))
    scheduler.add_job(pipeline.intake.review, "interval", seconds=_REVIEW_SECONDS, next_run_time=now)
    scheduler.add_job(heap.give_back, "interval", minutes=1)
    scheduler.start()
    jobs = _jobs(pipeline, platforms, clock) | _command_jobs(pipeline, platforms, checkins)
    jobs["check-ins"] = checkins.run
    tasks = [asyncio.create_task(keep_running(name, job)) for name, job in jobs.items()]
    try:
        yield
    finally:
        stopped = stop_tasks(tasks, again_after=_TIDYING_SECONDS)
        await asyncio.gather(stopped, poller.close(), return_exceptions=True)
        scheduler.shutdown()


def _jobs(pipeline: Pipeline, platforms: Mapping[str, Platform], clock: Clock) -> dict[str, Job]:
    config, pulse = pipeline.config, pipeline.health.pulse
    jobs: dict[str, Job] = {
        f"the check of {name}'s token": partial(watch_token, platform, pulse(name))
        for name, platform in platforms.items()
        if name in PLATFORMS  # the console and webhooks have no token
    }
    jobs["the warm-up"] = partial(warm_up, pipeline)
    if dmdata := config.dmdata:
        key = dmdata.api_key.get_secret_value()
        source = DmdataSource(
            key, dmdata.api_url, dmdata.classifications, pipeline.intake, pulse("dmdata"), clock=clock
        )
        jobs["dmdata"] = source.run
    if (relay := config.p2pquake).enabled:
        jobs["p2pquake"] = P2pquakeSource(
            relay.url, pipeline.intake, pulse("p2pquake"), history_url=relay.history_url, clock=clock
        ).run
    return jobs


def _command_jobs(
    pipeline: Pipeline, platforms: Mapping[str, Platform], checkins: Checkins
) -> dict[str, Job]:
    """An SDK is loaded only if it is needed."""
    commands, pulse, jobs = Commands(pipeline, checkins), pipeline.health.pulse, dict[str, Job]()
    if (settings := pipeline.config.slack) and settings.app_token:
        from bot.chat.slack.commands import SlackCommands
        from bot.chat.slack.platform import SlackPlatform

        if isinstance(slack := platforms.get("slack"), SlackPlatform):
            name = "slack commands"
            jobs[name] = SlackCommands(commands, slack.client, settings, pulse(name)).run
    if pipeline.config.discord:
        from bot.chat.discord.commands import DiscordCommands
        from bot.chat.discord.platform import DiscordPlatform

        if isinstance(discord := platforms.get("discord"), DiscordPlatform):
            name = "discord commands"
            jobs[name] = DiscordCommands(commands, discord, pulse(name)).run
    return jobs


async def keep_running(name: str, job: Job) -> None:
    """A fault in one job never ends the process, nor that job for good."""
    while True:
        try:
            return await job()
        except Exception:
            log.exception("%s failed, and starts again in %d s", name, _RESTART_SECONDS)
        await asyncio.sleep(_RESTART_SECONDS)


async def _watch_outbox(pipeline: Pipeline) -> None:
    pipeline.dispatcher.sweep()
    backlogs = pipeline.dispatcher.backlog().items()
    pulse = pipeline.health.pulse("outbox")
    if stuck := [name for name, backlog in backlogs if backlog.oldest_post_seconds > STUCK.total_seconds()]:
        pulse.fail(f"posts to {' and '.join(stuck)} have waited over {STUCK.seconds // 60} minutes")
    else:
        pulse.ok()


async def _prune(pipeline: Pipeline) -> None:
    try:
        while await pipeline.database.run(prune, pipeline.clock(), pipeline.config.retention):
            log.debug("old rows were pruned")
    except StoreError as error:
        log.warning("old rows could not be pruned: %s", error)
