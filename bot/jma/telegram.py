"""One telegram: its envelope, and whichever parts its type has."""

from dataclasses import dataclass
from datetime import datetime
from enum import StrEnum
from functools import cached_property
from typing import NamedTuple

from bot.jma.commentary import Megaquake, QuakeCount
from bot.jma.early_warning import EarlyWarning
from bot.jma.quake import Quake
from bot.jma.shaking import Shaking
from bot.jma.tsunami import Tsunami
from bot.jma.volcano import VolcanoReport


class Status(StrEnum):
    NORMAL = "normal"
    DRILL = "drill"
    TEST = "test"


class InfoType(StrEnum):
    ISSUE = "issue"
    CORRECTION = "correction"
    CANCEL = "cancel"


class Comment(NamedTuple):
    """One of JMA's fixed sentences (固定付加文)."""

    code: str
    text: str

    @property
    def about_tsunami(self) -> bool:
        """In an earthquake report: what it says of a tsunami, if only to stay tuned."""
        return "0211" <= self.code <= "0230"


class Sequel(NamedTuple):
    """Marks what we wrote to close the card of a fragment, from a telegram that could be read."""

    of: str  # the fragment's digest
    kind: str  # "same": it has now been read; "drill": and is not real; "later": a newer one


@dataclass(frozen=True)
class Telegram:
    type: str
    digest: str  # of the content: the same from every source
    control_title: str
    title: str
    status: Status
    info_type: InfoType
    office: str
    event_ids: tuple[str, ...]
    serial: int | None
    issued_at: datetime  # Control/DateTime, which orders telegrams
    reported_at: datetime
    target_at: datetime | None
    valid_until: datetime | None
    headline: str
    text: str
    comments: tuple[Comment, ...]
    remark: str  # 自由付加文
    next_advisory: str
    relay: str = ""  # set where we wrote this telegram from a relay's data
    damaged: bool = False  # set where we wrote it from what was left of an unreadable one, or it `may_cancel`
    status_lost: bool = False  # damaged, with nothing left to tell a drill by
    sequel: Sequel | None = None

    quakes: tuple[Quake, ...] = ()
    shaking: Shaking | None = None
    realtime: Shaking | None = None  # VXSE47: at the engineering bedrock, so not observed intensity
    early_warning: EarlyWarning | None = None
    tsunami: Tsunami | None = None
    volcano: VolcanoReport | None = None
    megaquake: Megaquake | None = None
    counts: tuple[QuakeCount, ...] = ()
    naming: tuple[str, str] | None = None  # the name that JMA gave the earthquake: Japanese, English
    retitled: bool = False  # its Control/Title is new to us, so `type` was told from the rest
    unknown_info_type: str = ""  # JMA's word, where it is new to us and was read as an issue

    @cached_property
    def cancelled(self) -> bool:
        return self.info_type is InfoType.CANCEL

    @property
    def fragment(self) -> bool:
        """Too damaged to join its event. A cancellation says all that matters in its envelope."""
        return bool(self.sequel) or (self.damaged and not (self.cancelled and self.event_ids))

    @property
    def may_cancel(self) -> bool:
        """Shaped like a cancellation, under a word that is new to us. As a fragment, it withdraws nothing."""
        return self.damaged and bool(self.unknown_info_type)

    @property
    def corrected(self) -> bool:
        return self.info_type is InfoType.CORRECTION

    @cached_property
    def drill(self) -> bool:
        return self.status is not Status.NORMAL

    @cached_property
    def distant(self) -> bool:
        if self.type != "VXSE53":
            return False
        # Under a title that is new to us, it is told by having no shaking.
        return "遠地" in self.title or (bool(self.quakes) and not self.shaking and "震度" not in self.title)

    @property
    def eruption_abroad(self) -> bool:
        """JMA reports one in the form of an earthquake of unknown size, and explains in prose."""
        unmeasured = all(quake.magnitude is None and not quake.over_m8 for quake in self.quakes)
        has_form = self.distant or self.tsunami is not None
        return has_form and unmeasured and "噴火" in self.remark + self.text + self.headline
