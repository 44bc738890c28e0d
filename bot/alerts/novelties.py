"""All that a telegram holds which we do not recognise, and whom each concerns. See `jma.unknown`."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial

from bot import places
from bot.alerts import locating
from bot.jma import Telegram, types
from bot.jma.early_warning import EarlyWarning, RegionForecast
from bot.jma.shaking import Region, Shaking
from bot.jma.tsunami import Tsunami
from bot.jma.unknown import Novelty
from bot.jma.volcano import VolcanoReport
from bot.places import Kind, Place, coverage

# With the test of whether it concerns a place; None where it concerns all who get the telegram.
_Found = Iterator[tuple[Novelty, Callable[[Place], bool] | None]]


def novelties(telegram: Telegram, areas: Sequence[Place] = ()) -> tuple[Novelty, ...]:
    """With `areas`, only those that could concern them. Stations decide nothing, so are left out."""
    found = (new for new, concerns in _all(telegram) if not (areas and concerns) or any(map(concerns, areas)))
    return tuple(dict.fromkeys(found))


def _all(telegram: Telegram) -> _Found:
    if telegram.type not in types.CURRENT and telegram.type not in types.NEW:
        return  # retired, or a harmless notice
    if telegram.retitled:
        yield Novelty("title", telegram.control_title), None
    if telegram.unknown_info_type:
        yield Novelty("info_type", telegram.unknown_info_type), None
    if telegram.megaquake and telegram.megaquake.unknown_stage and not telegram.cancelled:
        yield Novelty("stage", telegram.megaquake.unknown_stage), None
    for quake in telegram.quakes:
        if quake.unknown_magnitude:
            yield Novelty("magnitude", quake.unknown_magnitude), None
    if shaking := telegram.shaking or telegram.realtime:
        yield from _of_shaking(shaking)
    if telegram.early_warning:
        yield from _of_early_warning(telegram.early_warning)
    if telegram.tsunami:
        yield from _of_tsunami(telegram.tsunami)
    if telegram.volcano:
        yield from _of_volcano(telegram.volcano)


def _of_shaking(shaking: Shaking) -> _Found:
    for region in shaking.regions:
        here = partial(_has_region, region=region)
        if not places.get(Kind.PREFECTURE, region.prefecture):
            yield Novelty("prefecture", region.prefecture_name, region.prefecture), here
        if not places.get(Kind.REGION, region.code):
            yield Novelty("region", region.name, region.code), here
        if region.unknown_intensity:
            yield Novelty("intensity", region.unknown_intensity), here
        if region.unknown_lgint:
            yield Novelty("lgint", region.unknown_lgint), here
        for city in region.cities:
            if not locating.is_known_city(city.code):
                yield Novelty("town", city.name, city.code), here
            if city.unknown_intensity:
                yield Novelty("intensity", city.unknown_intensity), here


def _has_region(place: Place, region: Region) -> bool:
    return not coverage(place).parent_regions.isdisjoint(locating.our_regions(region))


def _of_early_warning(warning: EarlyWarning) -> _Found:
    forecasts: list[EarlyWarning | RegionForecast] = [warning, *warning.regions]
    for forecast in forecasts:
        here = None
        if isinstance(forecast, RegionForecast):
            here = partial(locating.has_forecast_region, region=forecast)
            if not places.get(Kind.REGION, forecast.code):
                yield Novelty("region", forecast.name, forecast.code), here
            if forecast.unknown_kind:
                yield Novelty("warning_kind", forecast.unknown_kind), here
        if forecast.unknown_intensity:
            yield Novelty("intensity", forecast.unknown_intensity), here
        if forecast.unknown_lgint:
            yield Novelty("lgint", forecast.unknown_lgint), here


def _of_tsunami(tsunami: Tsunami) -> _Found:
    for coast in tsunami.coasts:
        here = partial(locating.has_coast, coast=coast)
        if not places.get(Kind.COAST, coast.code):
            yield Novelty("coast", coast.name, coast.code), here
        if coast.unknown_grade:
            yield Novelty("grade", coast.grade_name, coast.kind), here


def _of_volcano(report: VolcanoReport) -> _Found:
    for volcano in report.volcanoes:
        if not (places.get(Kind.VOLCANO, volcano.code) or volcano.code in locating.NATIONWIDE_VOLCANO_CODES):
            yield Novelty("volcano", volcano.name, volcano.code), None
        if volcano.kind.unknown:
            yield Novelty("level", volcano.kind.name, volcano.kind.code), None
    for area in (*report.cities, *report.prefectures, *(city for zone in report.ash for city in zone.cities)):
        here = partial(locating.has_volcano_area, area=area)
        if area.is_prefecture and not places.get(Kind.PREFECTURE, area.code):
            yield Novelty("prefecture", area.name, area.code), here
        elif not area.is_prefecture and area.code not in locating.towns_of(area.code, area.name):
            yield Novelty("town", area.name, area.code), here
        if area.kind.unknown:
            yield (
                Novelty("ash_grade" if area.kind.of_ash else "measure", area.kind.name, area.kind.code),
                here,
            )
