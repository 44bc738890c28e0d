"""Observed intensity, by region or by station, and long-period classes."""

from collections.abc import Iterator
from typing import NamedTuple

from bot import places
from bot.alerts.event import Event
from bot.jma import Intensity, Telegram
from bot.jma.shaking import Region, Shaking
from bot.places import Kind, Place
from bot.render.maps import colours
from bot.render.maps.frame import JAPAN
from bot.render.maps.locate import city_place, position_of, region_place
from bot.render.maps.scene import Key, Label, Mark, Position, Scene, Symbol
from bot.render.maps.scenes.hypocentre import describe, epicentre_key, near_japan, quake_of
from bot.render.maps.words import Words
from bot.render.wording import values

_AT_STATION = {i: Symbol("circle", colour, str(i), int(i)) for i, colour in colours.INTENSITY.items()}
_IN_REGION = {intensity: symbol._replace(shape="square") for intensity, symbol in _AT_STATION.items()}
_CLASSES = {n: Symbol("circle", colour, str(n), n) for n, colour in colours.LONG_PERIOD.items()}
_UNREPORTED = Symbol("circle", colours.BLACK, "?", Intensity.FIVE_LOWER + 1)
# The frame holds this value and above, by the maximum. The rest is drawn where it falls inside.
_FRAMED_FROM = {Intensity.FOUR: Intensity.TWO, Intensity.FIVE_LOWER: Intensity.THREE}
_FRAMED_FROM |= {Intensity.FIVE_UPPER: Intensity.FOUR, Intensity.SIX_LOWER: Intensity.FOUR}
_FRAMED_FROM |= {Intensity.SIX_UPPER: Intensity.FIVE_LOWER, Intensity.SEVEN: Intensity.FIVE_LOWER}
_MOST_LABELS = 4


class _Reading(NamedTuple):
    at: Position | None
    symbol: Symbol
    place: Place | None


def shaking_scene(event: Event, subject: Telegram, shaking: Shaking, words: Words) -> Scene:
    long_period = subject.type == "VXSE62"
    read = _classes if long_period else _intensities
    readings = sorted((r for region in shaking.regions for r in read(region)), key=lambda r: -r.symbol.rank)
    marks = tuple(Mark(reading.at, reading.symbol) for reading in readings if reading.at)
    measured = [reading for reading in readings if reading.symbol is not _UNREPORTED]
    strongest = [reading for reading in measured if reading.symbol.rank == measured[0].symbol.rank]
    named = {reading.place: reading.at for reading in reversed(strongest) if reading.place and reading.at}

    if long_period:
        top = shaking.max_lgint
        title = words.say("Long-period ground motion")
        maximum = words.say("Max class %(lgint)s", lgint=top) if top else ""
        colour, floor = colours.LONG_PERIOD.get(top or 0), (top or 0) - 2
    else:
        worst = shaking.max_intensity
        flash = subject.type == "VXSE51"
        title = words.say("Intensity flash") if flash else words.say("Seismic intensity")
        maximum = (
            words.say("max. %(intensity)s", intensity=values.intensity(worst, words.language))
            if worst
            else ""
        )
        colour, floor = (colours.INTENSITY.get(worst), _FRAMED_FROM.get(worst, 0)) if worst else (None, 0)

    quake = quake_of(event, subject)
    epicentres = near_japan([quake])
    framed = [mark.at for mark in marks if mark.symbol.rank >= floor] or [mark.at for mark in marks]
    symbols = dict.fromkeys(mark.symbol for mark in marks)
    return Scene(
        language=words.language,
        drill=subject.drill,
        title=words.line(title, maximum),
        subtitle=describe(quake, words) if quake else words.about(subject.target_at),
        colour=colour or colours.NEUTRAL,
        focus=(*framed, *epicentres) or JAPAN,
        least_km=320 if any(symbol.shape == "square" for symbol in symbols) else 200,
        legend=(*_legend(list(symbols), long_period, words), *epicentre_key(epicentres, words)),
        summary=words.listing(words.say("Strongest"), (words.name(r.place) for r in strongest if r.place)),
        epicentres=epicentres,
        marks=marks,
        labels=tuple(Label(at, words.short_name(place)) for place, at in named.items())[::-1][:_MOST_LABELS],
    )


def _intensities(region: Region) -> Iterator[_Reading]:
    """By station, falling back on the municipality, and then on the region."""
    located = False
    for city in region.cities:
        place = city_place(city.code, city.name)
        centre = position_of(place)
        measured = [(places.station_position(s.code), s.intensity, s.unreported) for s in city.stations]
        for at, intensity, unreported in measured or [(None, city.intensity, city.unreported)]:
            if symbol := _UNREPORTED if unreported and not intensity else _symbol(_AT_STATION, intensity):
                located = located or bool(at or centre)
                yield _Reading(at or centre, symbol, place)
    if not located and (symbol := _symbol(_IN_REGION, region.intensity)):
        place = region_place(region.code, region.name)
        yield _Reading(position_of(place), symbol, place)


def _symbol(symbols: dict[Intensity, Symbol], intensity: Intensity | None) -> Symbol | None:
    return symbols.get(intensity) if intensity else None


def _classes(region: Region) -> Iterator[_Reading]:
    place = region_place(region.code, region.name)
    for code, lgint in [(s.code, s.lgint) for s in region.stations] or [("", region.lgint)]:
        if lgint in _CLASSES:
            city = places.get(Kind.CITY, places.station_city(code) or code[:5] + "00")
            at = places.station_position(code) or position_of(city) or position_of(place)
            yield _Reading(at, _CLASSES[lgint], city or place)


def _legend(symbols: list[Symbol], long_period: bool, words: Words) -> Iterator[Key]:
    scale = {symbol.rank: symbol for symbol in symbols if symbol is not _UNREPORTED}
    if scale:
        yield Key(None, words.say("Class") if long_period else words.say("Intensity"))
        yield from map(Key, scale.values())
    if _UNREPORTED in symbols:
        yield Key(_UNREPORTED, words.say("5- or more, not yet reported"))
