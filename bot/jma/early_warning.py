"""Earthquake early warnings and forecasts: VXSE43, 44 and 45."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from datetime import datetime
from functools import lru_cache
from typing import Any, Generic, TypeVar

from bot.jma import unknown
from bot.jma.document import Element
from bot.jma.fields import each, find, moment, text
from bot.jma.scales import Intensity, read_intensity, read_lgint

Value = TypeVar("Value", bound=int)

_WARNS_BY_CODE = {**dict.fromkeys(["00", "01", "09"], False), **dict.fromkeys(["10", "11", "19"], True)}
_WARNS_BY_NAME = {"緊急地震速報（予報）": False, "緊急地震速報（警報）": True}
_NO_FIGURE = ("", "over", "不明")


@dataclass(frozen=True)
class Span(Generic[Value]):
    low: Value
    high: Value | None  # None: `low` or more

    @property
    def counts_as(self) -> Value:
        return self.low if self.high is None else self.high


@dataclass(frozen=True)
class RegionForecast:
    code: str
    name: str
    prefecture_name: str  # as early warnings write it: 愛媛, 北海道道南
    warned: bool
    intensity: Span[Intensity] | None
    lgint: Span[int] | None
    arrives_at: datetime | None
    arrived: bool
    plum: bool  # forecast from shaking nearby, so with no time of arrival
    # JMA's words, where they are new to us.
    unknown_kind: str = ""
    unknown_intensity: str = ""
    unknown_lgint: str = ""
    listed: frozenset[str] = field(default=frozenset(), compare=False, repr=False)  # the telegram's regions

    @property
    def counts_as(self) -> tuple[int, int]:
        return _counts_as(self)


@dataclass(frozen=True)
class EarlyWarning:
    intensity: Span[Intensity] | None
    lgint: Span[int] | None
    regions: tuple[RegionForecast, ...]
    final: bool
    unknown_intensity: str = ""
    unknown_lgint: str = ""

    @property
    def counts_as(self) -> tuple[int, int]:
        return _counts_as(self)

    @property
    def warned(self) -> tuple[RegionForecast, ...]:
        return tuple(region for region in self.regions if region.warned)


def _counts_as(forecast: RegionForecast | EarlyWarning) -> tuple[int, int]:
    """Intensity and long-period class, for thresholds; 0 where none is forecast."""
    intensity, lgint = (span.counts_as if span else 0 for span in (forecast.intensity, forecast.lgint))
    return (
        unknown.INTENSITY if forecast.unknown_intensity else intensity,
        unknown.LGINT if forecast.unknown_lgint else lgint,
    )


def read_early_warning(head: Element, body: Element) -> EarlyWarning:
    forecast = find(body, "Intensity/Forecast")
    areas = [(area, text(p, "Name")) for p in each(forecast, "Pref") for area in each(p, "Area")]
    listed = frozenset(text(area, "Code") for area, _ in areas)
    regions = {region.code: region for region in (_region(*pair, listed) for pair in areas)}
    # A warning stays on a region whose forecast has since fallen or gone. The head still lists it.
    for information in each(head, "Headline/Information"):
        if "細分区域" in information.get("type", ""):
            for item in each(information, "Item"):
                for area in each(item, "Areas/Area") if text(item, "Kind/Code") != "00" else ():
                    if (code := text(area, "Code")) not in regions:
                        name = text(area, "Name")
                        regions[code] = RegionForecast(
                            code, name, "", True, None, None, None, False, False, listed=listed
                        )
                    elif not regions[code].warned:
                        regions[code] = replace(regions[code], warned=True)
    intensity, unknown_intensity = _span(find(forecast, "ForecastInt"), read_intensity)
    lgint, unknown_lgint = _span(find(forecast, "ForecastLgInt"), read_lgint)
    return EarlyWarning(
        intensity=intensity,
        lgint=lgint,
        regions=tuple(regions.values()),
        final="最終報" in text(body, "NextAdvisory"),
        unknown_intensity=unknown_intensity,
        unknown_lgint=unknown_lgint,
    )


def _region(area: Element, prefecture_name: str, listed: frozenset[str]) -> RegionForecast:
    kind, kind_name = text(area, "Category/Kind/Code"), text(area, "Category/Kind/Name")
    known = kind in _WARNS_BY_CODE or kind_name in _WARNS_BY_NAME
    unknown_kind = "" if known else kind_name or kind
    intensity, unknown_intensity = _span(find(area, "ForecastInt"), read_intensity)
    lgint, unknown_lgint = _span(find(area, "ForecastLgInt"), read_lgint)
    plum = kind in ("09", "19")
    return RegionForecast(
        code=text(area, "Code"),
        name=text(area, "Name"),
        prefecture_name=prefecture_name,
        warned=bool(_WARNS_BY_CODE.get(kind) or "警報" in kind_name or unknown_kind),
        intensity=intensity,
        lgint=lgint,
        # Under PLUM this element holds the time of the forecast instead.
        arrives_at=None if plum else moment(area, "ArrivalTime"),
        arrived=kind in ("01", "11") or "到達" in text(area, "Condition"),
        plum=plum,
        unknown_kind=unknown_kind,
        unknown_intensity=unknown_intensity,
        unknown_lgint=unknown_lgint,
        listed=listed,
    )


def _span(element: Element | None, read: Callable[[str], Value | None]) -> tuple[Span[Value] | None, str]:
    """With JMA's words for a bound that is new to us."""
    if element is None:
        return None, ""
    return _span_between(text(element, "From"), text(element, "To"), read)


@lru_cache(maxsize=128)  # a warning's regions share a few
def _span_between(lower: str, upper: str, read: Callable[[str], Any]) -> tuple[Span[Any] | None, str]:
    low, high = read(lower), read(upper)
    unread = (words for words, value in ((upper, high), (lower, low)) if value is None)
    words = next((words for words in unread if words not in _NO_FIGURE), "")
    if low is None:
        return None if high is None else Span(high, high), words
    return Span(low, high), words
