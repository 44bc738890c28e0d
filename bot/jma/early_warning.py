"""Earthquake early warnings and forecasts: VXSE43, 44 and 45."""

from dataclasses import dataclass, replace
from datetime import datetime
from typing import Generic, TypeVar

from bot.jma.document import Element
from bot.jma.fields import each, find, moment, text
from bot.jma.scales import INTENSITY_BY_CODE, Intensity

Value = TypeVar("Value", bound=int)

_CLASS_BY_CODE = {str(lgint): lgint for lgint in range(5)}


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


@dataclass(frozen=True)
class EarlyWarning:
    intensity: Span[Intensity] | None
    lgint: Span[int] | None
    regions: tuple[RegionForecast, ...]
    final: bool

    @property
    def warned(self) -> tuple[RegionForecast, ...]:
        return tuple(region for region in self.regions if region.warned)


def read_early_warning(head: Element, body: Element) -> EarlyWarning:
    forecast = find(body, "Intensity/Forecast")
    listed = (_region(area, text(p, "Name")) for p in each(forecast, "Pref") for area in each(p, "Area"))
    regions = {region.code: region for region in listed}
    # A warning stays on a region whose forecast has since fallen or gone. The head still lists it.
    for information in each(head, "Headline/Information"):
        if "細分区域" in information.get("type", ""):
            for item in each(information, "Item"):
                for area in each(item, "Areas/Area") if text(item, "Kind/Code") == "31" else ():
                    if (code := text(area, "Code")) not in regions:
                        name = text(area, "Name")
                        regions[code] = RegionForecast(code, name, "", True, None, None, None, False, False)
                    elif not regions[code].warned:
                        regions[code] = replace(regions[code], warned=True)
    return EarlyWarning(
        intensity=_span(find(forecast, "ForecastInt"), INTENSITY_BY_CODE),
        lgint=_span(find(forecast, "ForecastLgInt"), _CLASS_BY_CODE),
        regions=tuple(regions.values()),
        final="最終報" in text(body, "NextAdvisory"),
    )


def _region(area: Element, prefecture_name: str) -> RegionForecast:
    kind = text(area, "Category/Kind/Code")
    plum = kind in ("09", "19")
    return RegionForecast(
        code=text(area, "Code"),
        name=text(area, "Name"),
        prefecture_name=prefecture_name,
        warned=kind.startswith("1") or "警報" in text(area, "Category/Kind/Name"),
        intensity=_span(find(area, "ForecastInt"), INTENSITY_BY_CODE),
        lgint=_span(find(area, "ForecastLgInt"), _CLASS_BY_CODE),
        # Under PLUM this element holds the time of the forecast instead.
        arrives_at=None if plum else moment(area, "ArrivalTime"),
        arrived=kind in ("01", "11") or "到達" in text(area, "Condition"),
        plum=plum,
    )


def _span(element: Element | None, scale: dict[str, Value]) -> Span[Value] | None:
    if element is None:
        return None
    low, high = scale.get(text(element, "From")), scale.get(text(element, "To"))
    if low is None:
        return None if high is None else Span(high, high)
    return Span(low, high)
