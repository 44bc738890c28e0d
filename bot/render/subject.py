"""What a message is about: the telegram that leads it, and those that were withdrawn."""

from collections.abc import Collection
from dataclasses import dataclass, replace
from functools import lru_cache

from bot.alerts.changes import Change
from bot.alerts.context import NO_CONTEXT, Context
from bot.alerts.event import Event
from bot.alerts.filing import EARLY_WARNING_TYPES, SHAKING_TYPES, TSUNAMI_TYPES, rank_of, slot_of
from bot.jma import Telegram, types
from bot.render.memo import EVENTS_REMEMBERED

# In the order in which they lead a card.
QUAKE_SLOTS = (
    *("VTSE41", "VXSE53", "VXSE51", "VXSE62", "VXSE52", "VXSE61"),
    *("VTSE51", "VTSE52", *EARLY_WARNING_TYPES),
)
_INTENSITY_TYPES = ("VXSE51", "VXSE53", "VXSE62")
_GRAVITY = {"VFVO50": 5, types.MARINE: 4, "VFVO56": 4, "VFVO70": 4, "VFVO54": 3, "VFVO55": 3, "VFVO51": 2}


@dataclass(frozen=True, eq=False)
class Subject:
    event: Event
    lead: Telegram
    latest: Telegram
    is_card: bool
    relay: str
    cancellations: tuple[Telegram, ...] = ()  # that nothing has replaced
    context: Context = NO_CONTEXT
    changes: tuple[Change, ...] = ()  # for the channel that it goes to

    def given(self, context: Context, changes: tuple[Change, ...]) -> "Subject":
        return replace(self, context=context, changes=changes) if changes or context != NO_CONTEXT else self

    @property
    def of_quake(self) -> bool:
        return slot_of(self.lead) in QUAKE_SLOTS

    @property
    def template(self) -> str:
        if self.lead.fragment:
            return "plain.j2"
        if self.lead.cancelled:
            return "withdrawn.j2"
        code = (self.lead.megaquake or self.lead).type
        return f"{code}.j2" if code in types.CURRENT else "plain.j2"

    @property
    def corrected(self) -> bool:
        return self.latest.corrected and not self.lead.cancelled

    @property
    def one_page(self) -> bool:
        """A further page would hold up the next serial of an early warning."""
        return self.lead.type in EARLY_WARNING_TYPES


def update_subject(event: Event, telegram: Telegram) -> Subject:
    if not any(known.digest == telegram.digest for known in event.telegrams):
        event = event.plus(telegram)
    return Subject(event, telegram, telegram, False, telegram.relay, (telegram,) * telegram.cancelled)


def card_subject(event: Event, slots: Collection[str]) -> Subject:
    told = [event.newest[slot] for slot in slots if slot in event.newest]
    if any(slot_of(telegram) in QUAKE_SLOTS for telegram in told or event.telegrams):
        return _quake_subject(event)
    # With no slot left, all that the channel was told has been cancelled.
    candidates = told or [t for t in event.newest.values() if t.cancelled] or event.telegrams[-1:]
    lead = max(candidates, key=lambda t: (_GRAVITY.get(t.type, 0), rank_of(t)))
    return Subject(event, lead, lead, True, lead.relay, (lead,) * lead.cancelled)


@lru_cache(maxsize=EVENTS_REMEMBERED)
def _quake_subject(event: Event) -> Subject:
    newest = [event.newest[slot] for slot in QUAKE_SLOTS if slot in event.newest]
    live = [telegram for telegram in newest if not telegram.cancelled]
    if event.tsunami_withdrawn:
        live = [telegram for telegram in live if telegram.type not in TSUNAMI_TYPES]
    elif (forecast := event.tsunami_forecast) and not event.live("VTSE41", "VTSE51"):
        live.append(forecast)  # the report was cancelled, but not the warning that it repeated
    cancellations = tuple(t for t in newest if t.cancelled and not _replaced(t, live))
    relay = next((telegram.relay for telegram in live or newest if telegram.relay), "")
    return Subject(event, (live or cancellations)[0], max(newest, key=rank_of), True, relay, cancellations)


def _replaced(cancellation: Telegram, live: list[Telegram]) -> bool:
    strand = next(s for s in (SHAKING_TYPES, TSUNAMI_TYPES, EARLY_WARNING_TYPES) if cancellation.type in s)
    if cancellation.type in _INTENSITY_TYPES:  # a later hypocentre says nothing of the withdrawn intensity
        strand = _INTENSITY_TYPES
    return any(t.type in strand and t.issued_at > cancellation.issued_at for t in live)
