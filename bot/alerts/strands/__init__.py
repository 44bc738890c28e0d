"""An event has strands: its shaking, its tsunami, and so on. A channel follows each one separately."""

from bot.alerts.filing import EARLY_WARNING_TYPES, SHAKING_TYPES, TSUNAMI_TYPES, slot_of, topic_of
from bot.alerts.strands import bulletin, early_warning, shaking, tsunami, volcano
from bot.alerts.strands.standing import Strand
from bot.alerts.subscription import Topic
from bot.jma import Telegram, types

SHAKING = Strand("shaking", SHAKING_TYPES, frozenset({Topic.EARTHQUAKE, Topic.DISTANT}), shaking.assess)
TSUNAMI = Strand("tsunami", TSUNAMI_TYPES, frozenset({Topic.TSUNAMI}), tsunami.assess)
EARLY_WARNING = Strand(
    "eew", EARLY_WARNING_TYPES, frozenset({Topic.EEW, Topic.EEW_FORECAST}), early_warning.assess
)
# One card shows all three.
QUAKE_STRANDS = (TSUNAMI, SHAKING, EARLY_WARNING)

_VOLCANO = frozenset({Topic.VOLCANO})
_BY_SLOT = {
    slot: strand
    for strand in (
        *QUAKE_STRANDS,
        Strand("volcano", ("VFVO50", types.MARINE), _VOLCANO, volcano.assess_warning),
        Strand("ash", ("VFVO70",), _VOLCANO, volcano.assess_ash_warning),
        Strand("eruption", ("VFVO56",), _VOLCANO, volcano.assess_eruption_flash),
    )
    for slot in strand.slots
}


def strand_of(telegram: Telegram) -> Strand:
    slot = slot_of(telegram)
    if slot in _BY_SLOT:
        return _BY_SLOT[slot]
    topics = {topic_of(telegram.type), topic_of((telegram.megaquake or telegram).type)}
    return Strand(slot, (slot,), frozenset(topics), bulletin.assess, follows_through=telegram.fragment)
