"""P2PQuake's code 556 as the VXSE43 that it was made from, as far as it tells."""

import re
from datetime import datetime

from bot import places
from bot.jma import Intensity, Status
from bot.jma.early_warning import EarlyWarning, RegionForecast, Span
from bot.jma.fields import JST, to_number
from bot.jma.quake import Quake
from bot.jma.writing import Envelope, write_cancellation, write_early_warning
from bot.sources.push.frames import Frame, Garbled, flag, part, words

RELAY = "P2PQuake"
EARLY_WARNING = "556"  # its other reports have no EventID, so they could not join an event
MAX_AREAS = 1000  # JMA has fewer than 200 regions

_EVENT_ID = re.compile(r"[0-9A-Za-z_-]{1,64}")
_TIME = re.compile(r"2\d{3}/\d\d/\d\d \d\d:\d\d:\d\d")
_PRESUMED_FIVE_LOWER = 46
_INTENSITIES: dict[int | None, Intensity] = dict(
    zip([0, 10, 20, 30, 40, 45, 50, 55, 60, 70], Intensity, strict=True)
)


def telegram_of(frame: Frame) -> bytes:
    """The same bytes for each repeat of a report. Raises Garbled."""
    envelope = _envelope(frame)
    if flag(frame, "cancelled"):
        return write_cancellation("VXSE43", envelope)
    areas = frame.get("areas")
    regions = tuple(
        _region(area)
        for area in (areas[:MAX_AREAS] if isinstance(areas, list) else ())
        if isinstance(area, dict) and words(area, "name")
    )
    earthquake = part(frame, "earthquake")
    if not (regions or earthquake):
        raise Garbled("it is an early warning with neither an earthquake nor an area")
    warning = EarlyWarning(intensity=_highest(regions), lgint=None, regions=regions, final=False)
    return write_early_warning(envelope, _quake(earthquake) if earthquake else None, warning)


def issued_at(frame: Frame) -> datetime | None:
    return _moment(part(frame, "issue"), "time") or _moment(frame, "time")


def _envelope(frame: Frame) -> Envelope:
    issue = part(frame, "issue")
    event_id, issued = words(issue, "eventId"), issued_at(frame)
    if not _EVENT_ID.fullmatch(event_id) or issued is None:
        raise Garbled("it is an early warning without an event id or a time")
    status = Status.TEST if flag(frame, "test") else Status.NORMAL
    return Envelope(event_id, issued, status, serial=_whole(issue, "serial"), relay=RELAY)


def _quake(earthquake: Frame) -> Quake:
    hypocenter, origin_at = part(earthquake, "hypocenter"), _moment(earthquake, "originTime")
    assumed = words(earthquake, "condition") == "仮定震源要素"
    depth = _within(hypocenter, "depth", 0, 1000)
    return Quake(
        name=words(hypocenter, "name"),
        code="",
        origin_at=origin_at or _moment(earthquake, "arrivalTime"),
        latitude=_within(hypocenter, "latitude", -90, 90),
        longitude=_within(hypocenter, "longitude", -180, 180),
        # With no origin time the depth is a dummy, as it is for an assumed hypocentre.
        depth_km=None if depth is None or assumed or not origin_at else int(depth),
        magnitude=None if assumed else _within(hypocenter, "magnitude", 0.1, 10),
        assumed=assumed,
    )


def _region(area: Frame) -> RegionForecast:
    name, kind = words(area, "name"), words(area, "kindCode")
    known = places.region_named(name)
    plum = kind in ("09", "19")
    return RegionForecast(
        # Regions are told apart by code, so each unknown one needs its own, and one that no table has.
        code=known.code if known else f"?{name}",
        name=name,
        prefecture_name=words(area, "pref"),
        warned=kind not in ("00", "01", "09"),
        intensity=_span(_whole(area, "scaleFrom"), _whole(area, "scaleTo")),
        lgint=None,
        arrives_at=None if plum else _moment(area, "arrivalTime"),
        arrived=kind in ("01", "11"),
        plum=plum,
    )


def _span(scale_from: int | None, scale_to: int | None) -> Span[Intensity] | None:
    low, high = _INTENSITIES.get(scale_from), _INTENSITIES.get(scale_to)
    if low is None and _PRESUMED_FIVE_LOWER in (scale_from, scale_to):
        low = Intensity.FIVE_LOWER
    if low is None:
        return Span(high, high) if high else None
    return Span(low, high)  # 99, "or more", is no intensity, and so leaves the top open


def _highest(regions: tuple[RegionForecast, ...]) -> Span[Intensity] | None:
    """JMA's figure for the whole warning is the top of its strongest region's range."""
    spans = [region.intensity for region in regions if region.intensity]
    top = max(spans, key=lambda span: (span.counts_as, span.high is None), default=None)
    return Span(top.counts_as, top.high) if top else None


def _within(frame: Frame, name: str, least: float, most: float) -> float | None:
    """Unknown values come as -1, or as -200 for a position."""
    value = to_number(words(frame, name))
    return value if value is not None and least <= value <= most else None


def _whole(frame: Frame, name: str) -> int | None:
    value = _within(frame, name, 0, 1_000_000)
    return None if value is None else int(value)


def _moment(frame: Frame, name: str) -> datetime | None:
    found = _TIME.match(words(frame, name))
    try:
        return datetime.fromisoformat(found[0].replace("/", "-")).replace(tzinfo=JST) if found else None
    except ValueError:
        return None
