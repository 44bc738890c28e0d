"""Which telegram's map belongs on a card."""

from collections.abc import Collection, Iterator

from bot.alerts.event import Event
from bot.alerts.filing import TSUNAMI_TYPES, rank_of
from bot.jma import Grade, Telegram, types
from bot.render.maps.locate import epicentre_of, volcano_position

# Warnings, then ashfall, then reports. Within a rank the newest is shown.
_VOLCANO_RANKS = (
    ("VFVO50", "VFVO56", "VFVO70"),
    ("VFVO54", "VFVO55"),
    ("VFVO53",),
    (types.MARINE,),
    ("VFVO51", "VFVO52", "VFVO60"),
)


def subject_of(event: Event, slots: Collection[str] = ()) -> Telegram | None:
    """The standing telegram to draw for a card about these slots, or with none, about the whole event."""
    subject = next(filter(None, _candidates(event, set(slots or event.newest))), None)
    return None if subject and _has_no_colour(subject) else subject


def _has_no_colour(telegram: Telegram) -> bool:
    """A value that is new to us would be drawn as one that it is not, or as calm."""
    coasts = telegram.tsunami.coasts if telegram.tsunami else ()
    regions = telegram.shaking.regions if telegram.shaking else ()
    return any(c.unknown_grade for c in coasts) or any(
        r.unknown_intensity or r.unknown_lgint for r in regions
    )


def _candidates(event: Event, slots: set[str]) -> Iterator[Telegram | None]:
    tsunami = None if slots.isdisjoint(TSUNAMI_TYPES) else event.tsunami_forecast
    grade = max((coast.grade for coast in event.coasts), default=Grade.NONE)
    if grade >= Grade.ADVISORY:
        yield tsunami

    observed = ["VXSE53", "VXSE51", "VXSE62"]
    if slots.intersection(observed) == {"VXSE62"}:
        observed.insert(0, observed.pop())
    yield from (t for t in map(event.live, observed) if t and t.shaking and t.shaking.regions)

    located = filter(None, map(event.live, ("VXSE52", "VXSE53", "VXSE61")))
    yield max((t for t in located if any(map(epicentre_of, t.quakes))), key=rank_of, default=None)
    yield _early_warning(event)
    if grade is Grade.FORECAST:
        yield tsunami

    for rank in _VOLCANO_RANKS:
        telegram = event.live(*slots.intersection(rank))
        if telegram and telegram.volcano and any(map(volcano_position, telegram.volcano.volcanoes)):
            yield telegram


def _early_warning(event: Event) -> Telegram | None:
    warning = event.newest.get("VXSE43")
    if warning and warning.cancelled:
        return None
    forecast = event.live("VXSE44", "VXSE45")
    if event.warned_regions:
        return warning or forecast
    # A forecast's epicentre moves every second or so. Only the last is worth an upload.
    if forecast and forecast.early_warning and forecast.early_warning.final:
        return forecast if any(map(epicentre_of, forecast.quakes)) else None
    return None
