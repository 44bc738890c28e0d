"""Observed intensity and long-period class, for the country and for a channel's own areas."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from functools import cached_property, partial
from typing import NamedTuple

from bot import places
from bot.alerts.locating import cities_in, our_prefectures, our_regions
from bot.alerts.observed import Observed, Reading
from bot.alerts.subscription import Language
from bot.jma import Intensity
from bot.jma.shaking import Region
from bot.places import Kind, Place, coverage
from bot.render.memo import per_language
from bot.render.severity import NEUTRAL, OF_INTENSITY, OF_LGINT, Severity
from bot.render.text import tidy
from bot.render.views.base import Group, View, ranked
from bot.render.views.ranks import Ranks
from bot.render.wording.catalogue import say
from bot.render.wording.joining import few, joined
from bot.render.wording.values import named, place_name
from bot.render.wording.waves import with_details


class ShakingView(View):
    intensity: str
    lgint: str
    lgint_matters: bool
    steps: tuple[Group, ...]
    lgint_steps: tuple[Group, ...]
    unreported: tuple[str, ...]


class OwnShakingView(View):
    intensity: str
    where: tuple[str, ...]
    regional: bool
    only_unreported: bool
    lgint: str
    lgint_where: tuple[str, ...]
    lgint_matters: bool
    steps: tuple[Group, ...]
    lgint_steps: tuple[Group, ...]
    unreported: tuple[str, ...]
    silent: tuple[str, ...]
    inside: tuple[Group, ...]
    inside_count: int
    covers_all: bool
    lgint_phrase: str = ""


class _Spot(NamedTuple):
    """A municipality or, where the telegram is coarser, a region."""

    name: str
    intensity: int  # its rank
    unreported: bool
    regions: set[str]
    city: str


_spot = partial(tuple.__new__, _Spot)  # a great earthquake has over 1,000, and this takes half the time


class ShakingViews:
    def __init__(self, observed: Observed, language: Language) -> None:
        self._observed, self._language = observed, language
        self._ranks = Ranks(language)
        self._spots: list[_Spot] = []
        self._by_prefecture: dict[str, list[_Spot]] = defaultdict(list)
        regions = (*(observed.detail.regions if observed.detail else ()), *observed.ahead.values())
        for region in {id(region): region for region in regions}.values():
            spots = self._spots_in(region)
            self._spots += spots
            self._by_prefecture[min(our_prefectures(region), default=region.prefecture)] += spots
        self.severity = _severity(observed.national)

    @cached_property
    def national(self) -> ShakingView | None:
        reading, language = self._observed.national, self._language
        if not (reading.counts_as or reading.lgint_counts_as):
            return None
        ranks = self._ranks
        regions = self._observed.long_period.regions if self._observed.long_period else ()
        classes = ((ranks.of(region.lgint, region.unknown_lgint), region) for region in regions)
        return ShakingView(
            intensity=ranks.intensity(ranks.of(reading.intensity, reading.unknown_intensity)),
            lgint=ranks.lgint(ranks.of(reading.lgint, reading.unknown_lgint)),
            lgint_matters=bool(reading.lgint_counts_as)
            and self.severity is OF_LGINT[reading.lgint_counts_as],
            steps=self._steps(self._spots),
            lgint_steps=ranked(
                ((rank, named("region", r.code, r.name, language)) for rank, r in classes if rank),
                ranks.lgint,
            ),
            unreported=tuple(spot.name for spot in self._spots if spot.unreported),
        )

    def own(self, areas: Sequence[Place]) -> tuple[OwnShakingView, Severity]:
        language, ranks = self._language, self._ranks
        land = [
            (p, name, self._observed.at(p)) for p, name in _names(areas, language) if p.kind is not Kind.COAST
        ]
        # A value that may be another place's goes under that place's name.
        felt = [
            (ranks.of(r.intensity, r.unknown_intensity), p, tidy(r.new_place) or name, r)
            for p, name, r in land
        ]
        classes = [(ranks.of(r.lgint, r.unknown_lgint), p, name) for p, name, r in land]
        strongest = max((rank for rank, _, _, _ in felt), default=0)
        lgint = max((rank for rank, _, _ in classes), default=0)
        inside: dict[int, _Spot] = {}
        unreported: list[str] = []
        for place, name, reading in land:
            spots = self._inside(place)
            inside.update((id(spot), spot) for spot in spots)
            if reading.unreported:
                unreported += [spot.name for spot in spots if spot.unreported] or [name]
        where = tuple(dict.fromkeys(name for rank, _, name, _ in felt if rank and rank == strongest))
        lgint_where = tuple(name for rank, _, name in classes if rank and rank == lgint)
        view = OwnShakingView(
            intensity=ranks.intensity(strongest),
            where=where,
            regional=any(r.regional and rank == strongest for rank, _, _, r in felt),
            only_unreported=bool(unreported) and strongest < Intensity.FIVE_LOWER,
            lgint=ranks.lgint(lgint),
            lgint_where=lgint_where,
            lgint_matters=lgint >= 4 or (lgint > 0 and strongest < Intensity.FIVE_LOWER),
            steps=ranked(
                dict.fromkeys(
                    (rank, name + self._region_note(p) * (r.regional and not r.new_place))
                    for rank, p, name, r in felt
                    if rank
                ),
                ranks.intensity,
            ),
            lgint_steps=ranked(
                ((rank, name + self._region_note(p)) for rank, p, name in classes if rank), ranks.lgint
            ),
            unreported=tuple(dict.fromkeys(unreported)),
            silent=tuple(name for _, name, r in land if not r.counts_as),
            inside=self._steps(list(inside.values())),
            inside_count=len(inside),
            covers_all=len(inside) == len(self._spots),
            lgint_phrase=_lgint_phrase(
                ranks.lgint(lgint), () if lgint_where == where else lgint_where, language
            ),
        )
        return view, max((_severity(reading) for _, _, reading in land), default=NEUTRAL)

    def _spots_in(self, region: Region) -> list[_Spot]:
        language, rank, regions = self._language, self._ranks.of, our_regions(region)
        if region.lacks_towns or not region.cities:
            name = named("region", region.code, region.name, language)
            unreported = any(city.unreported for city in region.cities)
            return [_Spot(name, rank(region.intensity, region.unknown_intensity), unreported, regions, "")]
        return [
            _spot((named("city", code, name, language), rank(intensity, unknown), unreported, regions, ours))
            for ours, (code, name, intensity, unreported, _, unknown) in zip(
                cities_in(region), region.cities, strict=True
            )
        ]

    def _inside(self, place: Place) -> list[_Spot]:
        if place.kind is Kind.PREFECTURE:
            return self._by_prefecture.get(place.code, [])
        covered = coverage(place)
        prefecture = places.prefecture_of(place)
        if prefecture is None or (place.kind is Kind.CITY and len(covered.cities) < 2):
            return []
        nearby = self._by_prefecture.get(prefecture.code, [])
        if place.kind is Kind.REGION:
            return [spot for spot in nearby if spot.city and place.code in spot.regions]
        wards = [spot for spot in nearby if spot.city in covered.cities]
        return wards if len(wards) > 1 else []

    def _steps(self, spots: list[_Spot]) -> tuple[Group, ...]:
        felt = [(spot.intensity, spot.name) for spot in spots if spot.intensity]
        return ranked(felt, self._ranks.intensity)

    def _region_note(self, place: Place) -> str:
        """For a municipality that is given its region's value."""
        if place.kind is not Kind.CITY:
            return ""
        language = self._language
        parents = (places.get(Kind.REGION, code) for code in sorted(coverage(place).parent_regions))
        regions = joined((place_name(region, language) for region in parents if region), "names", language)
        return with_details("", [say(language, "value for %(regions)s", regions=regions)], language)


shaking_views = per_language(ShakingViews)


def _names(areas: Sequence[Place], language: Language) -> list[tuple[Place, str]]:
    names = {place: place_name(place, language) for place in areas}
    counts = Counter(name for place, name in names.items() if place.kind is Kind.CITY)
    return [(p, _with_prefecture(p, language) if counts[name] > 1 else name) for p, name in names.items()]


def _with_prefecture(place: Place, language: Language) -> str:
    prefecture = places.prefecture_of(place)
    details = [place_name(prefecture, language)] if prefecture and place.kind is Kind.CITY else []
    return with_details(place_name(place, language), details, language)


def _lgint_phrase(lgint: str, where: tuple[str, ...], language: Language) -> str:
    if where:
        return say(
            language, "long-period class %(lgint)s in %(places)s", lgint=lgint, places=few(where, language)
        )
    return say(language, "long-period class %(lgint)s", lgint=lgint) if lgint else ""


def _severity(reading: Reading) -> Severity:
    """The colour is the intensity's, unless a long-period class is graver."""
    return max(
        OF_INTENSITY[reading.counts_as] if reading.counts_as else NEUTRAL, OF_LGINT[reading.lgint_counts_as]
    )
