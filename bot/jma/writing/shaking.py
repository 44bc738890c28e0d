"""The flash report (VXSE51) and the detailed report (VXSE53)."""

from collections.abc import Mapping, Sequence
from itertools import groupby

from bot.jma.document import Element
from bot.jma.quake import Quake
from bot.jma.shaking import City, Region, Shaking, Station
from bot.jma.telegram import Comment
from bot.jma.writing.elements import SEISMIC, optional
from bot.jma.writing.envelope import Envelope, comments_element, write_telegram
from bot.jma.writing.quake import quake_element

_UNREPORTED = "震度５弱以上未入電"


def write_flash(
    envelope: Envelope,
    shaking: Shaking,
    prefecture_names: Mapping[str, str],
    comments: Sequence[Comment] = (),
) -> bytes:
    """Regions only, whatever else `shaking` holds. The envelope's `target_at` is when it shook."""
    observation = _intensity(shaking, prefecture_names, with_cities=False)
    return write_telegram("VXSE51", envelope, observation, comments_element("ForecastComment", comments))


def write_detail(
    envelope: Envelope,
    quake: Quake,
    shaking: Shaking | None,
    prefecture_names: Mapping[str, str],
    comments: Sequence[Comment] = (),
    remark: str = "",
) -> bytes:
    return write_telegram(
        "VXSE53",
        envelope,
        quake_element(quake, envelope.issued_at),
        _intensity(shaking, prefecture_names, with_cities=True) if shaking else None,
        comments_element("ForecastComment", comments, remark),
        title="震源・震度情報",
    )


def _intensity(shaking: Shaking, prefecture_names: Mapping[str, str], *, with_cities: bool) -> Element:
    observation = SEISMIC.Observation(optional("MaxInt", shaking.max_intensity))
    for code, group in groupby(shaking.regions, key=lambda region: region.prefecture):
        regions = list(group)
        observation.append(
            SEISMIC.Pref(
                SEISMIC.Name(prefecture_names.get(code, "")),
                SEISMIC.Code(code),
                optional("MaxInt", max((r.intensity for r in regions if r.intensity), default=None)),
                *(_place("Area", r, *map(_city, r.cities if with_cities else ())) for r in regions),
            )
        )
    return SEISMIC.Intensity(observation)


def _place(tag: str, place: Region | City, *children: Element | None) -> Element:
    strongest = optional("MaxInt", place.intensity)
    return SEISMIC(tag, SEISMIC.Name(place.name), SEISMIC.Code(place.code), strongest, *children)


def _city(city: City) -> Element:
    condition = optional("Condition", _UNREPORTED if city.unreported else None)
    return _place("City", city, condition, *map(_station, city.stations))


def _station(station: Station) -> Element:
    value = optional("Int", _UNREPORTED if station.unreported else station.intensity)
    return SEISMIC.IntensityStation(SEISMIC.Name(station.name), SEISMIC.Code(station.code), value)
