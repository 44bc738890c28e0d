"""Check-ins joined up: what the node runs, and what the buttons and `/yure checkin` call."""

import asyncio
import logging
from collections.abc import Mapping
from contextlib import suppress
from datetime import datetime

from bot.alerts.checkin import Checkin, Choice, Origin, Person
from bot.alerts.roster import platform_of
from bot.checkin import opening, rules, wording
from bot.checkin.answers import Act, Recorder, note_so_far
from bot.checkin.names import Names
from bot.checkin.notice import Notice, Setting
from bot.checkin.opening import Changes, Examination
from bot.checkin.people import NamesPeople
from bot.checkin.publisher import Publisher
from bot.checkin.wording import Confirmation, NoteForm
from bot.config import Config
from bot.delivery.abilities import abilities_of
from bot.delivery.platform import Platform
from bot.health import Incident
from bot.jma import Grade, Status
from bot.pipeline import Pipeline
from bot.store import checkins
from bot.store.checkins import Progress
from bot.store.errors import StoreError

log = logging.getLogger(__name__)

_LOOK_EVERY = 0.25  # seconds; a look that finds nothing new costs a comparison
_READING_SECONDS = 1.0  # of the three in which a form must open


def obstacle(config: Config, channel: str, platform: Platform | None = None) -> str | None:
    """Why the channel cannot have a check-in."""
    if channel.startswith("webhook:") or (platform and not abilities_of(platform).buttons):
        return "a webhook has no buttons. Use a Slack or Discord app for that channel"
    if platform_of(channel) == "slack" and not (config.slack and config.slack.app_token):
        return "Slack sends a press only over Socket Mode. Set slack.app_token"
    return None


class Checkins:
    def __init__(self, pipeline: Pipeline, platforms: Mapping[str, Platform]) -> None:
        self._pipeline = pipeline
        self.publishers = {
            name: Publisher(platform, pipeline.dispatcher)
            for name, platform in platforms.items()
            if abilities_of(platform).buttons
        }
        self._recorder = Recorder(pipeline.database, pipeline.clock)
        self._names = {
            name: Names(platform, pipeline.database, self._touch)
            for name, platform in platforms.items()
            if isinstance(platform, NamesPeople)
        }
        self._examined: object = None  # the situation at the last look
        self._due: datetime | None = None

    async def start(self) -> None:
        """Before any source runs."""
        await self._pipeline.database.run(opening.set_mark)
        for checkin, progress in await self._pipeline.database.run(checkins.unfinished):
            self._follow(checkin, progress)
        self._review()

    async def run(self) -> None:
        """Until cancelled."""
        async with asyncio.TaskGroup() as group:
            for publisher in self.publishers.values():
                group.create_task(publisher.run())
            for names in self._names.values():
                group.create_task(names.run())
            while True:
                await self._examine()
                self._review()
                await asyncio.sleep(_LOOK_EVERY)

    async def act(self, act: Act) -> Confirmation:
        """Stores a press or a note, and says what to tell the person."""
        person, names = act.person, self._names.get(platform_of(next(iter(act.channels))))
        name = names.known(person.id) if names else None
        person = Person(person.id, name or wording.as_name(person.name) or person.id)
        result = await self._recorder.record(act._replace(person=person, note=wording.as_note(act.note)))
        if (checkin := result.checkin) and result.choice:
            urgent = Choice.NEEDS_HELP in (result.choice, result.earlier)
            self._touch(checkin, urgent=urgent)
            if names and not name:
                names.look_up(checkin, person.id, urgent=urgent)
        channel = checkin.channel if checkin else self._channel_of(act)
        language = self._pipeline.roster[channel].language
        return wording.confirmation(
            result.outcome, language, checkin, result.choice, self.tsunami_in(channel)
        )

    async def note_form(self, act: Act) -> NoteForm:
        note = ""
        with suppress(TimeoutError, StoreError):
            note = await asyncio.wait_for(self._pipeline.database.run(note_so_far, act), _READING_SECONDS)
        return wording.note_form(act.id, self._pipeline.roster[self._channel_of(act)].language, note)

    async def open(self, channel: str, origin: Origin) -> Notice | None:
        """None if one is open already."""
        changes = await self._pipeline.database.run(
            opening.open_by_hand, channel, origin, self._pipeline.clock()
        )
        self._apply(changes)
        return next(map(self.notice_of, changes.opened.values()), None)

    async def close(self, channel: str) -> list[Checkin]:
        changes = await self._pipeline.database.run(opening.close_by_hand, channel, self._pipeline.clock())
        self._apply(changes)
        return list(changes.changed.values())

    def notice_of(self, checkin: Checkin) -> Notice | None:
        publisher = self.publishers.get(platform_of(checkin.channel))
        return publisher.notices.get(checkin.id) if publisher else None

    def tsunami_in(self, channel: str) -> Grade | None:
        situation = self._pipeline.archive.situations.of(Status.NORMAL)
        return rules.tsunami_for(situation, self._pipeline.roster[channel].subscriptions)

    def _channel_of(self, act: Act) -> str:
        known = (channel for channel in act.channels if channel in self._pipeline.roster.channels)
        return next(known, next(iter(act.channels)))

    async def _examine(self) -> None:
        pipeline, now = self._pipeline, self._pipeline.clock()
        situation = pipeline.archive.situations.of(Status.NORMAL)  # a new one with every real telegram
        if situation is self._examined and not (self._due and self._due <= now):
            return
        groups = (group for group in pipeline.roster.groups.items() if rules.wants_checkins(group[0]))
        wanting = {channel: subscriptions for subscriptions, channels in groups for channel in channels}
        examination = Examination(pipeline.archive, wanting, self._has_buttons, now, pipeline.config.max_age)
        try:
            await pipeline.database.run(examination.run)
        except StoreError:
            await asyncio.sleep(1)  # delivery reports a store that fails
            return
        self._examined, self._due = situation, min(examination.waiting.values(), default=None)
        self._apply(examination.changes)

    def _has_buttons(self, channel: str) -> bool:
        return self._obstacle(channel) is None

    def _obstacle(self, channel: str) -> str | None:
        publisher = self.publishers.get(platform_of(channel))
        found = obstacle(self._pipeline.config, channel, publisher.platform if publisher else None)
        return found or (None if publisher else "its platform has no token")

    def _apply(self, changes: Changes) -> None:
        for checkin in changes.opened.values():
            log.info("%s: safety check-in %d opened (%s)", checkin.channel, checkin.id, checkin.origin)
            self._follow(checkin, Progress())
        for checkin in changes.changed.values():
            if notice := self.notice_of(checkin):
                notice.checkin = checkin
                self._touch(checkin, urgent=checkin.ending is not None)
        for channel in sorted(changes.unserved):
            cause = f"no safety check-in was opened: {self._obstacle(channel)}"
            self._pipeline.health.report(Incident("undelivered", channel, cause))
        self._review()

    def _follow(self, checkin: Checkin, progress: Progress) -> None:
        if publisher := self.publishers.get(platform_of(checkin.channel)):
            publisher.notices[checkin.id] = Notice(self._pipeline, publisher.platform, checkin, progress)

    def _touch(self, checkin: Checkin, *, urgent: bool) -> None:
        if notice := self.notice_of(checkin):
            notice.touch(urgent=urgent)
            self.publishers[platform_of(checkin.channel)].stirred.set()

    def _review(self) -> None:
        """Follows tsunami warnings, languages and the clock."""
        now, roster = self._pipeline.clock(), self._pipeline.roster
        situation = self._pipeline.archive.situations.of(Status.NORMAL)
        for publisher in self.publishers.values():
            notices = publisher.notices.values()
            newest = {n.checkin.channel: n for n in notices if not n.checkin.ending_at(now)}
            for notice in notices:
                checkin, before = notice.checkin, notice.setting
                channel = roster[checkin.channel]
                basis = situation, channel.subscriptions
                tsunami = before.tsunami if before and notice.basis == basis else self.tsunami_in(channel.to)
                outdated = newest.get(channel.to, notice) is not notice
                notice.basis = basis
                notice.setting = Setting(channel.language, tsunami, outdated, now >= checkin.closes_at)
                if notice.setting != before:
                    self._touch(checkin, urgent=before is not None and tsunami != before.tsunami)
