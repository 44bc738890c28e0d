"""Where on the map a thing in a telegram is. None if that is not known."""

from bot import places
from bot.alerts.locating import our_city
from bot.jma.quake import Quake
from bot.jma.volcano import Volcano
from bot.places import Kind, Place
from bot.render.maps.scene import Position


def on_earth(latitude: float | None, longitude: float | None) -> Position | None:
    if latitude is None or longitude is None or not (abs(latitude) <= 90 and abs(longitude) <= 360):
        return None
    return latitude, longitude


def position_of(place: Place | None) -> Position | None:
    return on_earth(place.latitude, place.longitude) if place else None


def epicentre_of(quake: Quake | None) -> Position | None:
    return on_earth(quake.latitude, quake.longitude) if quake and not quake.assumed else None


def volcano_position(volcano: Volcano) -> Position | None:
    stated = on_earth(volcano.latitude, volcano.longitude)
    return stated or position_of(places.get(Kind.VOLCANO, volcano.code))


def region_place(code: str, name: str) -> Place | None:
    return places.get(Kind.REGION, code) or places.region_named(name)


def city_place(code: str, name: str) -> Place | None:
    return places.get(Kind.CITY, code) or places.get(Kind.CITY, our_city(code, name, code[:2]))


def coast_place(code: str, name: str) -> Place | None:
    named = (coast for coast in places.every(Kind.COAST) if coast.name == name)
    return places.get(Kind.COAST, code) or next(named, None)
