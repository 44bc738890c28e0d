"""One check-in's message in its channel: posted once, then edited until it says that it has ended."""

import asyncio
import logging
import time
from dataclasses import dataclass, replace
from typing import Any

from bot.alerts.checkin import Checkin, Tally
from bot.checkin import wording
from bot.delivery.composer import fingerprint
from bot.delivery.platform import (
    CardGone,
    ChannelUnusable,
    DeliveryError,
    Letter,
    PayloadRefused,
    Platform,
    RateLimited,
    Receipt,
    TokenRefused,
)
from bot.delivery.posting import FOLLOW_UP_LIFE, MOST_LOOKS
from bot.health import Incident
from bot.jma import Grade
from bot.languages import Language
from bot.pipeline import Pipeline
from bot.store import checkins
from bot.store.checkins import Progress
from bot.store.errors import StoreError

log = logging.getLogger(__name__)

COUNT_GAP, URGENT_GAP = 4.0, 1.0  # seconds between edits
_FIRST_RETRY, _LONGEST_RETRY = 0.5, 20.0
_FIRST_REFUSAL, _LONGEST_REFUSAL = 5.0, 900.0  # Discord bans an address that earns too many refusals
_SETTLING_SECONDS = 1.0  # for a dead process's request to show in the channel's history
_MOST_REPOSTS = 3


@dataclass(frozen=True)
class Setting:
    """What the message shows that is not the check-in's own."""

    language: Language
    tsunami: Grade | None
    outdated: bool
    expired: bool


class Notice:
    def __init__(self, pipeline: Pipeline, platform: Platform, checkin: Checkin, progress: Progress) -> None:
        self.checkin, self.progress = checkin, progress
        self.setting: Setting | None = None
        self.basis: object = None  # what `setting.tsunami` was worked out from
        self.stale, self.urgent, self.busy = True, False, False
        self.trouble = ""
        self.attempted = asyncio.Event()  # set once a post has landed or been refused
        self._pipeline, self._platform = pipeline, platform
        self._shown: Letter | None = None  # unknown after a restart
        self._unclear = progress.tried_at is not None and not progress.receipt
        self._not_before = time.monotonic() + _SETTLING_SECONDS * self._unclear
        self._written_at = -COUNT_GAP
        self._failures = self._failed_looks = 0
        self._plain = False

    @property
    def edits(self) -> bool:
        return self.progress.receipt is not None

    @property
    def has_failed(self) -> bool:
        return self._shown is None

    def touch(self, *, urgent: bool) -> None:
        self.stale, self.urgent = True, self.urgent or urgent

    def is_due(self, now: float) -> bool:
        gap = URGENT_GAP if self.urgent else COUNT_GAP
        return (
            self.stale and not self.busy and now >= max(self._not_before, self._written_at + gap * self.edits)
        )

    @property
    def rank(self) -> tuple[bool, int, float]:
        """The least goes first: the hardest hit is asked first, and edits take turns."""
        shaking = self.checkin.shaking
        return not self.urgent, -shaking.intensity if shaking and not self.edits else 0, self._written_at

    async def prepare(self) -> Letter | None:
        """None if there is nothing to send. Raises StoreError."""
        self.stale = self.urgent = False
        now = self._pipeline.clock()
        letter = self._letter(await self._pipeline.database.run(checkins.tally, self.checkin.id))
        hopeless = now - self.checkin.closes_at > FOLLOW_UP_LIFE
        if not letter.buttons and (letter == self._shown or hopeless or not (self.edits or self._unclear)):
            await self._record(finished=True)
        elif letter != self._shown:
            if not (self.edits or self.progress.tried_at):
                # As with alerts, this is also how a node learns that another has taken over.
                await self._record(tried_at=now)
            return letter
        return None

    async def send(self, letter: Letter) -> None:
        try:
            await (self._edit if self.edits else self._look if self._unclear else self._post)(letter)
        except Exception as error:
            self.fail(error)
        else:
            self._failures, self.trouble = 0, ""

    def fail(self, error: Exception) -> None:
        self.stale, channel = True, self.checkin.channel
        doubling = 2 ** min(self._failures, 10)
        if isinstance(error, RateLimited):
            wait = error.seconds
        elif isinstance(error, PayloadRefused) and not self._plain:
            self._plain, wait = True, 0.0
        elif isinstance(error, ChannelUnusable | TokenRefused | PayloadRefused):
            if str(error) != self.trouble:
                self._pipeline.health.report(Incident("undelivered", channel, f"a safety check-in: {error}"))
            self.trouble, wait = str(error), min(_FIRST_REFUSAL * doubling, _LONGEST_REFUSAL)
            self.attempted.set()
        else:
            if not (self._failures or isinstance(error, DeliveryError | StoreError)):
                log.error("%s: unexpected error in a check-in", channel, exc_info=error)
            wait = min(_FIRST_RETRY * doubling, _LONGEST_RETRY)
        self._failures += not isinstance(error, RateLimited)
        self._not_before = time.monotonic() + wait

    def _letter(self, tally: Tally) -> Letter:
        checkin, setting = self.checkin, self.setting
        assert setting
        ending, language = checkin.ending_at(self._pipeline.clock()), setting.language
        message = wording.message(
            checkin, ending, tally, language, tsunami=setting.tsunami, outdated=setting.outdated
        )
        return Letter(
            channel=checkin.channel.partition(":")[2],
            key=fingerprint("checkin", checkin.channel, checkin.reference, self.progress.reposts),
            message=message,
            plain=self._plain,
            buttons=() if ending else wording.buttons(checkin, language),
        )

    async def _post(self, letter: Letter) -> None:
        self._unclear = True
        try:
            receipt = await self._platform.post(letter)
        except (RateLimited, ChannelUnusable, TokenRefused, PayloadRefused):
            self._unclear = False
            raise
        # Discord answers a repeated nonce with the earlier message, which may show an earlier state.
        self._shown, self._unclear = None if self._failures else letter, False
        self.stale |= self._shown is None
        await self._landed(receipt)

    async def _look(self, letter: Letter) -> None:
        try:
            receipt = await self._platform.find(letter, self.progress.tried_at or self.checkin.opened_at)
        except (ChannelUnusable, TokenRefused):
            raise
        except DeliveryError:
            self._failed_looks += 1
            if self._failed_looks < MOST_LOOKS:
                raise
            receipt = None  # a duplicate is better than a miss
        self._unclear, self._failed_looks, self.stale = False, 0, True
        if receipt:
            await self._landed(receipt)

    async def _landed(self, receipt: Receipt) -> None:
        self.progress = self.progress._replace(receipt=receipt)  # known here, even if the store fails
        self.attempted.set()
        await self._record()

    async def _edit(self, letter: Letter) -> None:
        self._shown, self._written_at = None, time.monotonic()
        try:
            receipt = await self._platform.edit(replace(letter, card=self.progress.receipt))
        except CardGone:
            # People must be able to answer, so one that is open comes back.
            if letter.buttons and (reposts := self.progress.reposts + 1) <= _MOST_REPOSTS:
                await self._record(receipt=None, tried_at=None, reposts=reposts)
                self.stale = True
            else:
                await self._record(finished=True)
            return
        if receipt != self.progress.receipt or not letter.buttons:
            await self._record(receipt=receipt, finished=not letter.buttons)
        self._shown = letter

    async def _record(self, **changes: Any) -> None:
        progress = self.progress._replace(**changes)
        await self._pipeline.database.run(checkins.save_progress, self.checkin.id, progress)
        self.progress = progress
