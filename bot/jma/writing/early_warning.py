"""An earthquake early warning or forecast: VXSE43, 44 or 45."""

from itertools import groupby

from bot.jma.early_warning import EarlyWarning, RegionForecast
from bot.jma.quake import Quake
from bot.jma.telegram import Comment
from bot.jma.writing.elements import escaped, from_markup, optional
from bot.jma.writing.envelope import Envelope, comments_element, write_telegram
from bot.jma.writing.quake import quake_element

_TAKE_CARE = Comment("0201", "強い揺れに警戒してください。")


def write_early_warning(
    envelope: Envelope, quake: Quake | None, warning: EarlyWarning, type_code: str = "VXSE43"
) -> bytes:
    prefectures = "".join(
        f"<Pref><Name>{escaped(name)}</Name><Code/>{''.join(map(_region, regions))}</Pref>"
        for name, regions in groupby(warning.regions, key=lambda region: region.prefecture_name)
    )
    return write_telegram(
        type_code,
        envelope,
        quake_element(quake, envelope.issued_at) if quake else None,
        from_markup("Intensity", f"<Forecast>{_spans(warning)}{prefectures}</Forecast>"),
        optional(
            "NextAdvisory", "この情報をもって、緊急地震速報：最終報とします。" if warning.final else None
        ),
        comments_element("WarningComment", [_TAKE_CARE] if warning.warned else []),
    )


def _region(region: RegionForecast) -> str:
    name, first_digit = ("緊急地震速報（警報）", "1") if region.warned else ("緊急地震速報（予報）", "0")
    second_digit = "9" if region.plum else "1" if region.arrived else "0"
    arrival = f"<ArrivalTime>{escaped(region.arrives_at)}</ArrivalTime>" if region.arrives_at else ""
    condition = "<Condition>既に主要動到達と推測</Condition>" if region.arrived else ""
    return (
        f"<Area><Name>{escaped(region.name)}</Name><Code>{escaped(region.code)}</Code>"
        f"<Category><Kind><Name>{name}</Name><Code>{first_digit}{second_digit}</Code></Kind></Category>"
        f"{_spans(region)}{arrival}{condition}</Area>"
    )


def _spans(forecast: EarlyWarning | RegionForecast) -> str:
    return "".join(
        f"<{name}><From>{span.low!s}</From><To>{'over' if span.high is None else span.high!s}</To></{name}>"
        for name, span in (("ForecastInt", forecast.intensity), ("ForecastLgInt", forecast.lgint))
        if span
    )
