"""Where a telegram belongs: its event, its slot there, and its rank within the slot."""

from bot.alerts.subscription import Topic
from bot.jma import InfoType, Telegram, types

SHAKING_TYPES = ("VXSE51", "VXSE52", "VXSE53", "VXSE61", "VXSE62")
TSUNAMI_TYPES = ("VTSE41", "VTSE51", "VTSE52")
EARLY_WARNING_TYPES = ("VXSE43", "VXSE45", "VXSE44", "VXSE47")

_TOPICS = {
    **dict.fromkeys(SHAKING_TYPES, Topic.EARTHQUAKE),
    **dict.fromkeys(TSUNAMI_TYPES, Topic.TSUNAMI),
    "VXSE43": Topic.EEW,
    **dict.fromkeys(["VXSE44", "VXSE45", "VXSE47"], Topic.EEW_FORECAST),
    **dict.fromkeys(["VYSE50", "VYSE51", "VYSE60"], Topic.MEGAQUAKE),
    **dict.fromkeys(["VFVO50", "VFVO56", "VFVO70", types.MARINE], Topic.VOLCANO),
    **dict.fromkeys(["VFVO52", "VFVO60"], Topic.ERUPTIONS),
    **dict.fromkeys(["VFVO54", "VFVO55"], Topic.ASHFALL),
    "VFVO53": Topic.ASHFALL_ROUTINE,
    **dict.fromkeys(["VXSE56", "VXSE60", "VYSE52", "VFVO51"], Topic.COMMENTARY),
    types.NEW_EARTHQUAKE: Topic.EARTHQUAKE,
    types.NEW_MEGAQUAKE: Topic.MEGAQUAKE,
    types.NEW_TSUNAMI: Topic.TSUNAMI,
    types.NEW_VOLCANO: Topic.VOLCANO,
}
_MOST_IDS = 100  # real tsunamis have had two
_AT_THE_SAME_SECOND = {InfoType.ISSUE: 0, InfoType.CORRECTION: 1, InfoType.CANCEL: 2}


def topic_of(type_code: str) -> Topic:
    return _TOPICS.get(type_code, Topic.NOTICES)


def event_keys(telegram: Telegram) -> tuple[str, ...]:
    """`status/space/EventID`, one for each id that the telegram has."""
    if telegram.fragment:  # it must never stand in for a telegram that was read whole
        space = f"damaged-{telegram.sequel.of if telegram.sequel else telegram.digest}"
    elif telegram.megaquake:
        space = "megaquake"
    elif telegram.type.startswith("VZ"):
        space = "notice"
    elif not telegram.event_ids:
        space = f"{slot_of(telegram)}-{telegram.office}".replace("/", "")
    else:
        space = "event"
    ids = telegram.event_ids[:_MOST_IDS] or ("",)
    return tuple(dict.fromkeys(f"{telegram.status}/{space[:100]}/{event_id[:100]}" for event_id in ids))


def event_id_in(key: str) -> str:
    return key.split("/", 2)[2]


def is_endless(event_id: str) -> bool:
    """True of an EventID that is a volcano's code, or empty, and not the time of one earthquake."""
    return len(event_id) < len("YYYYMMDDhhmmss")


def slot_of(telegram: Telegram) -> str:
    """Telegrams of one event and slot replace each other."""
    if telegram.megaquake:
        return "megaquake"
    if telegram.fragment:
        return "damaged"
    return telegram.control_title if telegram.type in (types.UNKNOWN, *types.NEW) else telegram.type


def shelf_of(telegram: Telegram) -> str:
    """An event keeps the newest on each shelf, so that it can still say what a cancellation withdrew."""
    if telegram.cancelled:
        return f"{slot_of(telegram)}/cancel"
    observed = telegram.tsunami and telegram.tsunami.observations
    return f"{slot_of(telegram)}/{'observed' if observed else 'issue'}"


def rank_of(telegram: Telegram) -> str:
    """Sorts as text. Control/DateTime decides; the rest only settles ties, whatever the order of arrival."""
    serial = min(max(telegram.serial or 0, 0), 99_999_999)
    tie = f"{_AT_THE_SAME_SECOND[telegram.info_type]}{serial:08}{_gravity(telegram):05}"
    return f"{telegram.issued_at:%Y%m%d%H%M%S}{tie}{telegram.digest}"


def _gravity(telegram: Telegram) -> int:
    if report := telegram.volcano:
        level = max((volcano.kind.level or 0 for volcano in report.volcanoes), default=0)
        return level * 1000 + sum(city.kind.evacuation for city in report.cities)
    if telegram.tsunami:
        return sum(coast.grade for coast in telegram.tsunami.coasts)
    if telegram.shaking:
        return int(telegram.shaking.max_intensity or 0)
    return 0 if telegram.damaged else 1 + telegram.type.startswith("VYSE")


def edition_of(telegram: Telegram) -> str:
    """Equal for telegrams that say the same thing: a Nankai notice and its twin."""
    if telegram.megaquake:
        return f"{telegram.reported_at:%Y%m%d%H%M}{telegram.info_type}{telegram.megaquake.title}"
    return telegram.digest[:12]
