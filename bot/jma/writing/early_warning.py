"""An earthquake early warning or forecast: VXSE43, 44 or 45."""

from itertools import groupby

from bot.jma.document import Element
from bot.jma.early_warning import EarlyWarning, RegionForecast
from bot.jma.quake import Quake
from bot.jma.telegram import Comment
from bot.jma.writing.elements import SEISMIC, add, optional
from bot.jma.writing.envelope import Envelope, comments_element, write_telegram
from bot.jma.writing.quake import quake_element

_TAKE_CARE = Comment("0201", "強い揺れに警戒してください。")


def write_early_warning(
    envelope: Envelope, quake: Quake | None, warning: EarlyWarning, type_code: str = "VXSE43"
) -> bytes:
    intensity = SEISMIC.Intensity()
    forecast = add(intensity, "Forecast")
    _add_spans(forecast, warning)
    for name, regions in groupby(warning.regions, key=lambda region: region.prefecture_name):
        prefecture = add(forecast, "Pref")
        add(prefecture, "Name", name)
        add(prefecture, "Code")
        for region in regions:
            _add_region(prefecture, region)
    return write_telegram(
        type_code,
        envelope,
        quake_element(quake, envelope.issued_at) if quake else None,
        intensity,
        optional(
            "NextAdvisory", "この情報をもって、緊急地震速報：最終報とします。" if warning.final else None
        ),
        comments_element("WarningComment", [_TAKE_CARE] if warning.warned else []),
    )


def _add_region(prefecture: Element, region: RegionForecast) -> None:
    name, first_digit = ("緊急地震速報（警報）", "1") if region.warned else ("緊急地震速報（予報）", "0")
    second_digit = "9" if region.plum else "1" if region.arrived else "0"
    area = add(prefecture, "Area")
    add(area, "Name", region.name)
    add(area, "Code", region.code)
    kind = add(add(area, "Category"), "Kind")
    add(kind, "Name", name)
    add(kind, "Code", first_digit + second_digit)
    _add_spans(area, region)
    if region.arrives_at:
        add(area, "ArrivalTime", region.arrives_at)
    if region.arrived:
        add(area, "Condition", "既に主要動到達と推測")


def _add_spans(parent: Element, forecast: EarlyWarning | RegionForecast) -> None:
    for name, span in (("ForecastInt", forecast.intensity), ("ForecastLgInt", forecast.lgint)):
        if span:
            element = add(parent, name)
            add(element, "From", span.low)
            add(element, "To", "over" if span.high is None else span.high)
