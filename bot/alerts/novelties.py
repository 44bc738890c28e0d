"""All that a telegram holds which we do not recognise, and whom each concerns. See `jma.unknown`."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

from bot import places
from bot.alerts import locating, new_places
from bot.jma import Telegram, types
from bot.jma.early_warning import EarlyWarning, RegionForecast
from bot.jma.shaking import Region, Shaking
from bot.jma.tsunami import Coast, Tsunami
from bot.jma.unknown import Novelty
from bot.jma.volcano import VolcanoReport
from bot.places import Kind, Place, coverage


class Finding(NamedTuple):
    novelty: Novelty
    concerns: Callable[[Place], bool] | None = None  # None: all who get the telegram
    guessed: bool = True  # false where what is new left no doubt, so the reader needs no note


_Found = Iterator[Finding]


def novelties(telegram: Telegram) -> tuple[Novelty, ...]:
    """Each once. Stations and gauges decide nothing, so a new one is none."""
    return tuple(dict.fromkeys(finding.novelty for finding in _all(telegram)))


def findings(telegram: Telegram) -> tuple[Finding, ...]:
    return tuple(_all(telegram))


def _is_new_name(kind: Kind, name: str) -> bool:
    return all(place.name != name for place in places.every(kind))


def _renamed(known: Place, area: Coast | Region | RegionForecast) -> _Found:
    """A known code under another name. It is a guess only for the places that the name adds."""
    if new_places.is_renamed(known, area.name):
        added, of_coast = new_places.taken_in(known, area.name, area.listed), known.kind is Kind.COAST

        def concerns(place: Place) -> bool:
            return not added.isdisjoint(
                coverage(place).coasts if of_coast else coverage(place).parent_regions
            )

        novelty = Novelty("coast" if of_coast else "region", area.name, area.code)
        yield Finding(novelty, concerns, _is_new_name(known.kind, area.name))


def _all(telegram: Telegram) -> _Found:
    if telegram.type not in types.CURRENT and telegram.type not in types.NEW:
        return  # retired, or a harmless notice
    if telegram.retitled:
        yield Finding(Novelty("title", telegram.control_title))
    if telegram.unknown_info_type:
        yield Finding(Novelty("info_type", telegram.unknown_info_type))
    if telegram.megaquake and telegram.megaquake.unknown_stage and not telegram.cancelled:
        yield Finding(Novelty("stage", telegram.megaquake.unknown_stage))
    for quake in telegram.quakes:
        if quake.unknown_magnitude:
            yield Finding(Novelty("magnitude", quake.unknown_magnitude))
    if shaking := telegram.shaking or telegram.realtime:
        yield from _of_shaking(shaking)
    if shaking and telegram.type == "VXSE53" and any(region.lacks_towns for region in shaking.regions):
        yield Finding(Novelty("layout", "VXSE53 without City"), guessed=False)
    if telegram.early_warning:
        yield from _of_early_warning(telegram.early_warning)
    if telegram.tsunami:
        yield from _of_tsunami(telegram.tsunami)
    if telegram.volcano:
        yield from _of_volcano(telegram.volcano)


def _of_shaking(shaking: Shaking) -> _Found:
    known = locating.city_codes()
    for region in shaking.regions:
        here = partial(_has_region, region=region)
        if not places.get(Kind.PREFECTURE, region.prefecture):
            yield Finding(Novelty("prefecture", region.prefecture_name, region.prefecture), here)
        if not (ours := places.get(Kind.REGION, region.code)):
            yield Finding(Novelty("region", region.name, region.code), here)
        elif ours.name != region.name:
            yield from _renamed(ours, region)
        if region.unknown_intensity:
            yield Finding(Novelty("intensity", region.unknown_intensity), here)
        if region.unknown_lgint:
            yield Finding(Novelty("lgint", region.unknown_lgint), here)
        for city in region.cities:
            if city.code not in known and not locating.is_known_city(city.code):
                yield Finding(Novelty("town", city.name, city.code), here, locating.is_new_city(city, region))
            if city.unknown_intensity:
                yield Finding(Novelty("intensity", city.unknown_intensity), here)


def _has_region(place: Place, region: Region) -> bool:
    return not coverage(place).parent_regions.isdisjoint(locating.our_regions(region))


def _of_early_warning(warning: EarlyWarning) -> _Found:
    forecasts: list[EarlyWarning | RegionForecast] = [warning, *warning.regions]
    for forecast in forecasts:
        here = None
        if isinstance(forecast, RegionForecast):
            here = partial(locating.has_forecast_region, region=forecast)
            if not (known := places.get(Kind.REGION, forecast.code)):
                yield Finding(
                    Novelty("region", forecast.name, forecast.code),
                    here,
                    _is_new_name(Kind.REGION, forecast.name),
                )
            elif known.name != forecast.name:
                yield from _renamed(known, forecast)
            if forecast.unknown_kind:
                yield Finding(Novelty("warning_kind", forecast.unknown_kind), here)
        if forecast.unknown_intensity:
            yield Finding(Novelty("intensity", forecast.unknown_intensity), here)
        if forecast.unknown_lgint:
            yield Finding(Novelty("lgint", forecast.unknown_lgint), here)


def _of_tsunami(tsunami: Tsunami) -> _Found:
    for coast in tsunami.coasts:
        here = partial(locating.has_coast, coast=coast)
        if not (known := places.get(Kind.COAST, coast.code)):
            yield Finding(
                Novelty("coast", coast.name, coast.code), here, _is_new_name(Kind.COAST, coast.name)
            )
        elif known.name != coast.name:
            yield from _renamed(known, coast)
        if coast.grade_name:
            yield Finding(Novelty("grade", coast.grade_name, coast.kind), here, coast.unknown_grade)


def _of_volcano(report: VolcanoReport) -> _Found:
    for volcano in report.volcanoes:
        if not (places.get(Kind.VOLCANO, volcano.code) or volcano.code in locating.NATIONWIDE_VOLCANO_CODES):
            yield Finding(
                Novelty("volcano", volcano.name, volcano.code), None, _is_new_name(Kind.VOLCANO, volcano.name)
            )
        if volcano.kind.unknown:
            yield Finding(Novelty("level", volcano.kind.name, volcano.kind.code))
    for area in (*report.cities, *report.prefectures, *(city for zone in report.ash for city in zone.cities)):
        here = partial(locating.has_volcano_area, area=area)
        if area.is_prefecture and not places.get(Kind.PREFECTURE, area.code):
            yield Finding(
                Novelty("prefecture", area.name, area.code), here, _is_new_name(Kind.PREFECTURE, area.name)
            )
        elif not area.is_prefecture and area.code not in locating.towns_of(area.code, area.name):
            yield Finding(
                Novelty("town", area.name, area.code), here, not locating.towns_of(area.code, area.name)
            )
        if area.kind.unknown:
            yield Finding(
                Novelty("ash_grade" if area.kind.of_ash else "measure", area.kind.name, area.kind.code), here
            )
