"""An early warning or forecast, for the country and for a channel's own areas."""

from collections.abc import Sequence

from bot.alerts.event import Event
from bot.alerts.locating import has_forecast_region
from bot.alerts.subscription import Language
from bot.jma.early_warning import EarlyWarning, RegionForecast
from bot.jma.fields import JST
from bot.places import Kind, Place, get, region_named
from bot.render.memo import per_language
from bot.render.severity import CAUTION, EARLY_WARNING, NEUTRAL, Severity
from bot.render.views.base import Group, View
from bot.render.wording import values
from bot.render.wording.values import named, place_name


class ForecastView(View):
    name: str
    warned: bool
    intensity: str
    lgint: str
    arrival: str
    arrived: bool
    plum: bool


class EarlyWarningView(View):
    warned: bool
    serial: int | None
    final: bool
    intensity: str
    lgint: str
    warned_regions: tuple[str, ...]
    steps: tuple[Group, ...]
    passed: bool = False


class OwnEarlyWarningView(View):
    warned: bool
    where: tuple[str, ...]
    intensity: str
    regional: bool
    regions: tuple[ForecastView, ...]


class EarlyWarningViews:
    def __init__(self, event: Event, language: Language) -> None:
        self._language = language
        telegram = event.live("VXSE43", "VXSE44", "VXSE45")
        newest = telegram.early_warning if telegram else None
        regions = {region.code: region for region in newest.regions} if newest else {}
        warned = {region.code: region for region in event.warned_regions}
        # A warning stands even where the newest forecast has left the region out.
        regions = warned | {code: r for code, r in regions.items() if r.counts_as[0] or code not in warned}
        self._regions = [
            (region, _forecast(region, region.code in warned, language))
            for region in sorted(regions.values(), key=_strength, reverse=True)
        ]
        self._new = {
            view for r, view in self._regions if not (get(Kind.REGION, r.code) or region_named(r.name))
        }
        steps: dict[str, list[str]] = {}
        for _, view in self._regions:
            if view.intensity:
                steps.setdefault(view.intensity, []).append(view.name)
        is_warning = bool(warned or event.live("VXSE43"))
        self.severity = EARLY_WARNING if is_warning else CAUTION if newest else NEUTRAL
        self.national = None
        if telegram and newest:
            self.national = EarlyWarningView(
                warned=is_warning,
                serial=telegram.serial,
                final=newest.final,
                intensity=_intensity(newest, language),
                lgint=_lgint(newest, language),
                warned_regions=tuple(view.name for _, view in self._regions if view.warned),
                steps=tuple(Group(label, tuple(names)) for label, names in steps.items()),
            )

    def own(self, areas: Sequence[Place]) -> tuple[OwnEarlyWarningView, Severity]:
        found = [
            (view, inside)
            for region, view in self._regions
            if (inside := [place for place in areas if has_forecast_region(place, region)])
        ]
        warned = [name for view, inside in found if view.warned for name in self._names(view, inside)]
        where = warned or (self._names(*found[0]) if found else [])
        own = OwnEarlyWarningView(
            warned=bool(warned),
            where=tuple(dict.fromkeys(where)),
            intensity=next((view.intensity for view, _ in found if view.warned or not warned), ""),
            regional=any(place.kind is Kind.CITY for _, inside in found for place in inside),
            regions=tuple(view for view, _ in found),
        )
        return own, EARLY_WARNING if warned else CAUTION

    def _names(self, region: ForecastView, inside: list[Place]) -> list[str]:
        """The channel's own, unless it is only a guess that the region holds them."""
        return [region.name] if region in self._new else [place_name(p, self._language) for p in inside]


early_warning_views = per_language(EarlyWarningViews)


def _strength(region: RegionForecast) -> tuple[int, int]:
    return region.counts_as[0], region.intensity.low if region.intensity else 0


def _intensity(forecast: EarlyWarning | RegionForecast, language: Language) -> str:
    if forecast.unknown_intensity:
        return values.unknown(forecast.unknown_intensity, language)
    return values.span(forecast.intensity, language)


def _lgint(forecast: EarlyWarning | RegionForecast, language: Language) -> str:
    """Class 0 only means that none is forecast."""
    if forecast.unknown_lgint:
        return values.unknown(forecast.unknown_lgint, language)
    return values.span(forecast.lgint, language) if forecast.counts_as[1] else ""


def _forecast(region: RegionForecast, warned: bool, language: Language) -> ForecastView:
    arrival = region.arrives_at.astimezone(JST) if region.arrives_at else None
    return ForecastView(
        name=named("region", region.code, region.name, language),
        warned=warned,
        intensity=_intensity(region, language),
        lgint=_lgint(region, language),
        arrival=values.in_jst(f"{arrival:%H:%M:%S}", language) if arrival else "",
        arrived=region.arrived,
        plum=region.plum,
    )
