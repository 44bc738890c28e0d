"""Telegrams come in families, such as the three about a tsunami. Each says which places it is about."""

from typing import NamedTuple

from bot.alerts.filing import EARLY_WARNING_TYPES, SHAKING_TYPES, TSUNAMI_TYPES, slot_of
from bot.alerts.interests.base import Interests
from bot.alerts.interests.early_warning import EarlyWarningInterests
from bot.alerts.interests.reports import MegaquakeInterests, ReportInterests, topics_of
from bot.alerts.interests.shaking import ShakingInterests
from bot.alerts.interests.tsunami import TsunamiInterests
from bot.alerts.interests.volcano import AshInterests, VolcanoInterests
from bot.alerts.statements import Hazard
from bot.alerts.subscription import Topic
from bot.jma import Telegram, types


class Family(NamedTuple):
    slots: tuple[str, ...]
    topics: frozenset[Topic]
    interests: type[Interests]
    lasting: tuple[Hazard, ...] = ()  # what its telegrams can end


SHAKING = Family(SHAKING_TYPES, frozenset({Topic.EARTHQUAKE, Topic.DISTANT}), ShakingInterests)
TSUNAMI = Family(TSUNAMI_TYPES, frozenset({Topic.TSUNAMI}), TsunamiInterests, (Hazard.TSUNAMI,))
EARLY_WARNING = Family(EARLY_WARNING_TYPES, frozenset({Topic.EEW, Topic.EEW_FORECAST}), EarlyWarningInterests)
OF_A_QUAKE = (TSUNAMI, SHAKING, EARLY_WARNING)  # one card shows all three

_VOLCANO = frozenset({Topic.VOLCANO})
_BY_SLOT = {
    slot: family
    for family in (
        *OF_A_QUAKE,
        Family(("VFVO50",), _VOLCANO, VolcanoInterests, (Hazard.VOLCANO, Hazard.MEASURE)),
        Family((types.MARINE,), _VOLCANO, VolcanoInterests, (Hazard.MARINE,)),
        Family(("VFVO70",), _VOLCANO, AshInterests, (Hazard.ASH,)),
    )
    for slot in family.slots
}


def family_of(telegram: Telegram) -> Family:
    slot = slot_of(telegram)
    if telegram.megaquake:
        return Family((slot,), topics_of(telegram), MegaquakeInterests, (Hazard.MEGAQUAKE, Hazard.INQUIRY))
    return _BY_SLOT.get(slot) or Family((slot,), topics_of(telegram), ReportInterests)
