"""Place names to find one's way by."""

from collections.abc import Iterator
from functools import cache, lru_cache
from math import dist

from bot import places
from bot.places import Kind, Place
from bot.render.maps.frame import HEIGHT, WIDTH, Frame, km_between
from bot.render.maps.lettering import drawable
from bot.render.maps.locate import position_of
from bot.render.maps.scene import Label, Position
from bot.render.maps.words import Words
from bot.render.wording.catalogue import phrase

_TOWNS_UNDER_KM = 240
_PREFECTURES_UNDER_KM = 1300
_WORLD_FROM_KM = 5000

# These lists are model-labelled, from general knowledge.
_CITIES = [
    ((35.69, 139.69), "東京", "Tokyo"),
    ((34.69, 135.50), "大阪", "Osaka"),
    ((43.06, 141.35), "札幌", "Sapporo"),
    ((33.59, 130.40), "福岡", "Fukuoka"),
    ((38.27, 140.87), "仙台", "Sendai"),
    ((26.21, 127.68), "那覇", "Naha"),
]
_ISLANDS = [
    ((27.07, 142.21), "父島", "Chichijima"),
    ((33.11, 139.79), "八丈島", "Hachijojima"),
    ((28.30, 129.40), "奄美大島", "Amami Oshima"),
    ((24.40, 124.18), "石垣島", "Ishigaki"),
    ((24.77, 125.32), "宮古島", "Miyakojima"),
    ((24.46, 122.99), "与那国島", "Yonaguni"),
    ((25.84, 131.24), "南大東島", "Minamidaito"),
    ((30.34, 130.52), "屋久島", "Yakushima"),
    ((34.40, 129.32), "対馬", "Tsushima"),
    ((24.78, 141.32), "硫黄島", "Ioto"),
]
_HOKKAIDO = [
    ((43.06, 141.35), "札幌", "Sapporo"),
    ((42.98, 144.38), "釧路", "Kushiro"),
    ((41.77, 140.73), "函館", "Hakodate"),
    ((45.41, 141.67), "稚内", "Wakkanai"),
]
_NEIGHBOURS = [((23.80, 121.00), phrase("Taiwan")), ((36.30, 127.90), phrase("Korea"))]
_WORLD = [
    ((36.5, 138.5), phrase("Japan")),
    ((8.0, -165.0), phrase("Pacific Ocean")),
    ((-25.0, 134.0), phrase("Australia")),
    ((43.0, -101.0), phrase("North America")),
    ((-10.0, -60.0), phrase("South America")),
    ((45.0, 95.0), phrase("Asia")),
    ((10.0, 20.0), phrase("Africa")),
]


@cache
def _towns() -> list[tuple[Position, Place]]:
    cities = (city for city in places.every(Kind.CITY) if not city.name.endswith(("区", "）", "島")))
    return [(at, city) for city in cities if (at := position_of(city))]


@lru_cache(maxsize=64)
def nearest_town(at: Position) -> Position:
    return min((town for town, _ in _towns()), key=lambda town: km_between(at, town))


def landmarks(frame: Frame, words: Words) -> Iterator[tuple[Label, bool]]:
    """Those in view, the most useful first, each with whether it names a spot and not a wide area."""

    def listed(rows: list[tuple[Position, str, str]]) -> list[tuple[Label, bool]]:
        return [(Label(at, words(japanese, latin)), True) for at, japanese, latin in rows]

    def wide(rows: list[tuple[Position, str]]) -> list[tuple[Label, bool]]:
        return [(Label(at, words.say(name)), False) for at, name in rows]

    def off_centre(at: Position) -> float:
        return dist(frame.point(at), (WIDTH / 2, HEIGHT / 2))

    if frame.km >= _WORLD_FROM_KM:
        found = wide(_WORLD)
    elif frame.km >= _PREFECTURES_UNDER_KM:
        found = listed(_CITIES + _ISLANDS[:4])
    else:
        prefectures = [(at, p) for p in places.every(Kind.PREFECTURE) if (at := position_of(p))]
        prefectures.sort(key=lambda pair: off_centre(pair[0]))
        if frame.km < _TOWNS_UNDER_KM:
            suffix = " Pref." if words.language == "en" else ""  # the others' names say so themselves
            found = [(Label(at, words.name(p) + suffix), False) for at, p in prefectures]
            # A prefecture's lowest codes are its largest cities, and its towns come after its cities.
            towns = sorted(_towns(), key=lambda pair: pair[1].code[2:])
            found += [(Label(at, words.short_name(town)), True) for at, town in towns if frame.shows(at)]
        else:
            found = [(Label(at, words.name(prefecture)), False) for at, prefecture in prefectures]
            found += listed(_ISLANDS + _HOKKAIDO) + wide(_NEIGHBOURS)
    return (pair for pair in found if frame.shows(pair[0].at) and drawable(pair[0].text))
