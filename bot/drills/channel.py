"""A small drill in a channel's own areas."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime, timedelta

from bot.drills.scene import drill_envelope, known, prefecture_names, reporting_cities, shaking_in
from bot.jma import Intensity
from bot.jma.quake import Quake
from bot.jma.writing import write_detail, write_flash
from bot.places import Kind, Place, coverage

_TOKYO = "1310100"  # 千代田区
_CITIES_PER_AREA = 3
_INTENSITY = Intensity.FOUR  # the same in both telegrams, so that the second is a reply and interrupts nobody


def channel_drill(areas: Sequence[Place], now: datetime, event_id: str) -> list[bytes]:
    """A flash report, and a second later, at `now`, the detailed one."""
    cities = [city for area in areas for city in _cities_of(area)] or [known(Kind.CITY, _TOKYO)]
    shaking = shaking_in(dict.fromkeys(cities, _INTENSITY))
    origin_at = now.replace(second=0, microsecond=0) - timedelta(minutes=1)
    region = shaking.regions[0]
    centre = known(Kind.CITY, region.cities[0].code)
    quake = Quake(region.name, "", origin_at, centre.latitude, centre.longitude, depth_km=40, magnitude=5.0)
    flash = drill_envelope(event_id, now - timedelta(seconds=1), "実際の地震ではありません。")
    return [
        write_flash(replace(flash, target_at=origin_at), shaking, prefecture_names()),
        write_detail(replace(flash, issued_at=now, serial=1), quake, shaking, prefecture_names()),
    ]


def _cities_of(area: Place) -> list[Place]:
    """A few in the area; for a coast or a volcano, which hold none, a few that touch it."""
    own = coverage(area)
    cities = [
        city
        for city in reporting_cities()
        if city.code in own.cities
        or (area.kind is Kind.COAST and area.code in coverage(city).coasts)
        or (area.kind is Kind.VOLCANO and area.code in coverage(city).volcanoes)
    ]
    return cities[:_CITIES_PER_AREA]
