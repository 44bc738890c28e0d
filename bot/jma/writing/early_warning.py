"""An earthquake early warning or forecast: VXSE43, 44 or 45."""

from itertools import groupby
from typing import Any

from bot.jma.document import Element
from bot.jma.early_warning import EarlyWarning, RegionForecast, Span
from bot.jma.quake import Quake
from bot.jma.telegram import Comment
from bot.jma.writing.elements import SEISMIC, optional
from bot.jma.writing.envelope import Envelope, comments_element, write_telegram
from bot.jma.writing.quake import quake_element

_TAKE_CARE = Comment("0201", "強い揺れに警戒してください。")


def write_early_warning(
    envelope: Envelope, quake: Quake | None, warning: EarlyWarning, type_code: str = "VXSE43"
) -> bytes:
    prefectures = (
        SEISMIC.Pref(SEISMIC.Name(name), SEISMIC.Code(), *map(_region, regions))
        for name, regions in groupby(warning.regions, key=lambda region: region.prefecture_name)
    )
    forecast = SEISMIC.Forecast(
        _span("ForecastInt", warning.intensity), _span("ForecastLgInt", warning.lgint), *prefectures
    )
    return write_telegram(
        type_code,
        envelope,
        quake_element(quake, envelope.issued_at) if quake else None,
        SEISMIC.Intensity(forecast),
        optional(
            "NextAdvisory", "この情報をもって、緊急地震速報：最終報とします。" if warning.final else None
        ),
        comments_element("WarningComment", [_TAKE_CARE] if warning.warned else []),
    )


def _region(region: RegionForecast) -> Element:
    name, first_digit = ("緊急地震速報（警報）", "1") if region.warned else ("緊急地震速報（予報）", "0")
    second_digit = "9" if region.plum else "1" if region.arrived else "0"
    return SEISMIC.Area(
        SEISMIC.Name(region.name),
        SEISMIC.Code(region.code),
        SEISMIC.Category(SEISMIC.Kind(SEISMIC.Name(name), SEISMIC.Code(first_digit + second_digit))),
        _span("ForecastInt", region.intensity),
        _span("ForecastLgInt", region.lgint),
        optional("ArrivalTime", region.arrives_at),
        optional("Condition", "既に主要動到達と推測" if region.arrived else None),
    )


def _span(name: str, span: Span[Any] | None) -> Element | None:
    if span is None:
        return None
    high = "over" if span.high is None else str(span.high)
    return SEISMIC(name, SEISMIC.From(str(span.low)), SEISMIC.To(high))
