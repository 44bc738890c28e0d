"""The demo: an earthquake off Shikoku that never happened, from early warning to the all-clear."""

import math
import zlib
from bisect import bisect
from dataclasses import replace
from datetime import datetime, timedelta

from bot.drills.scene import (
    as_flashed,
    drill_envelope,
    known,
    prefecture_names,
    reporting_cities,
    shaking_in,
)
from bot.jma import Grade, Intensity
from bot.jma.early_warning import EarlyWarning, RegionForecast, Span
from bot.jma.fields import JST
from bot.jma.quake import Quake
from bot.jma.shaking import Shaking
from bot.jma.telegram import Comment
from bot.jma.tsunami import Coast, Height, Wave
from bot.jma.writing import write_detail, write_early_warning, write_flash, write_tsunami
from bot.jma.writing.tsunami import USUAL_KIND
from bot.places import Kind, Place

DEMO_AREA = known(Kind.CITY, "3920100")  # 高知市

_EPICENTRE = 33.2, 133.7
_STEP = timedelta(seconds=3)
_SCALE = list(Intensity)
_LOWER_BOUNDS = (0.5, 1.5, 2.5, 3.5, 4.5, 5.0, 5.5, 6.0, 6.5)  # of instrumental intensity, from class 1 up
# Each coast's grade, and the minutes until its first wave.
_COASTS = {
    "610": (Grade.WARNING, 10),
    "580": (Grade.WARNING, 20),
    "530": (Grade.ADVISORY, 30),
    "600": (Grade.ADVISORY, 30),
    "751": (Grade.ADVISORY, 40),
    "760": (Grade.ADVISORY, 30),
}
_METRES = {Grade.WARNING: 3.0, Grade.ADVISORY: 1.0}

_WATCH_FOR_MORE = Comment("0217", "今後の情報に注意してください。")
_TSUNAMI_IN_FORCE = Comment("0211", "津波警報等（大津波警報・津波警報あるいは津波注意報）を発表中です。")


def demo_drill(start: datetime) -> list[bytes]:
    """Early warning, flash report, tsunami warning, detailed report, downgrade and lifting, in that order."""
    origin_at = start.replace(microsecond=0) - timedelta(seconds=8)
    event_id = f"{origin_at.astimezone(JST):%Y%m%d%H%M%S}"
    minute = origin_at.replace(second=0)
    quake = Quake("土佐湾", "673", minute, *_EPICENTRE, depth_km=20, magnitude=7.4)
    first_estimate = replace(quake, origin_at=origin_at, magnitude=6.9, depth_km=10)
    shaking = shaking_in({c: i for c in reporting_cities() if (i := _intensity_at(c)) >= Intensity.TWO})
    headlines = (
        "土佐湾で地震。四国で強い揺れ。",
        "各地で強い揺れを観測しました。",
        "津波警報を発表しました。海岸から離れ、高い所へ避難してください。",
        "土佐湾を震源とする地震がありました。",
        "津波警報を津波注意報に切り替えました。",
        "津波注意報を解除しました。",
    )
    early, flash, warning, detail, downgrade, lifting = (
        drill_envelope(event_id, start + step * _STEP, headline) for step, headline in enumerate(headlines)
    )
    names = prefecture_names()
    return [
        write_early_warning(replace(early, serial=1), first_estimate, _early_warning(shaking)),
        write_flash(replace(flash, target_at=minute), as_flashed(shaking), names, [_WATCH_FOR_MORE]),
        write_tsunami(warning, _coasts(minute, Grade.NONE, Grade.WARNING), [quake]),
        write_detail(replace(detail, serial=1), quake, shaking, names, [_TSUNAMI_IN_FORCE]),
        write_tsunami(downgrade, _coasts(minute, Grade.WARNING, Grade.ADVISORY), [quake]),
        write_tsunami(lifting, _coasts(minute, Grade.ADVISORY, Grade.NONE), [quake]),
    ]


def _intensity_at(city: Place) -> Intensity:
    """Falls off with distance, and varies a little from town to town as the ground does."""
    if city.latitude is None or city.longitude is None:
        return Intensity.ZERO
    km = 111 * math.hypot(city.latitude - _EPICENTRE[0], (city.longitude - _EPICENTRE[1]) * 0.84)
    ground = zlib.crc32(city.code.encode()) % 61 / 100 - 0.3
    return _SCALE[bisect(_LOWER_BOUNDS, 10.3 - 2.5 * math.log10(km) - km / 150 + ground)]


def _early_warning(shaking: Shaking) -> EarlyWarning:
    """Errs a class on the low side, as a first estimate tends to."""
    names = prefecture_names()
    regions = []
    for region in shaking.regions:
        if region.intensity and region.intensity >= Intensity.FIVE_LOWER:
            forecast = _SCALE[_SCALE.index(region.intensity) - 1]
            span, prefecture = Span(forecast, forecast), names[region.prefecture][:-1]
            regions.append(
                RegionForecast(region.code, region.name, prefecture, True, span, None, None, False, False)
            )
    return EarlyWarning(regions[0].intensity, None, tuple(regions), final=False)


def _coasts(origin_at: datetime, ceiling_before: Grade, ceiling: Grade) -> list[Coast]:
    """Every coast at its own grade, or at the ceiling if that is lower."""
    coasts = []
    for code, (worst, minutes) in _COASTS.items():
        grade, last_grade = min(worst, ceiling), min(worst, ceiling_before)
        if not grade:
            kind, first, highest = "60", Wave(), Wave()
        else:
            kind, highest = USUAL_KIND[grade], Wave(height=Height(_METRES[grade]))
            expected = Wave(at=origin_at + timedelta(minutes=minutes))
            first = Wave(notes=("第１波の到達を確認",)) if last_grade else expected
        coasts.append(Coast(code, known(Kind.COAST, code).name, kind, grade, last_grade, first, highest))
    return coasts
