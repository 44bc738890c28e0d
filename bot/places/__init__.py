"""Prefectures, regions, municipalities, tsunami coasts and volcanoes, by name, reading or code."""

from bot.places.covering import Coverage, coverage, region_of_city
from bot.places.errors import PlaceError
from bot.places.labels import label
from bot.places.lookup import find_area, find_volcano, search
from bot.places.place import Kind, Place
from bot.places.table import english, every, get, prefecture_of, region_named, station_city, station_position

__all__ = [
    "Coverage",
    "Kind",
    "Place",
    "PlaceError",
    "coverage",
    "english",
    "every",
    "find_area",
    "find_volcano",
    "get",
    "label",
    "prefecture_of",
    "region_named",
    "region_of_city",
    "search",
    "station_city",
    "station_position",
]
