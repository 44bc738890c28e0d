"""`yurebot inspect`."""

from collections.abc import Iterable
from dataclasses import fields, is_dataclass
from datetime import datetime
from typing import Any

from bot.alerts.novelties import novelties
from bot.cli.common import AsJson, File, Files, Paths, print_json
from bot.jma import Grade, Intensity
from bot.jma.fields import JST
from bot.jma.quake import DEEPEST_KM, Quake

_LISTED = 12


def inspect(paths: Paths, as_json: AsJson = False) -> None:
    """Show what is read from each telegram."""
    files = Files()
    for file in files.read(paths):
        if as_json:
            print_json(_facts(file))
        else:
            print(_summary(file))
    files.finish()


def _facts(file: File) -> dict[str, Any]:
    telegram = file.telegram
    shaking, tsunami, volcano = telegram.shaking, telegram.tsunami, telegram.volcano
    regions = shaking.regions if shaking else ()
    cities = list(shaking.cities) if shaking else []
    return {
        "file": str(file.path),
        "type": telegram.type,
        "status": telegram.status,
        "info_type": telegram.info_type,
        "event_ids": telegram.event_ids,
        "issued_at": telegram.issued_at.isoformat(),
        "serial": telegram.serial,
        "title": telegram.title,
        "headline": telegram.headline.strip(),
        "hypocenters": _plain(telegram.quakes),
        "max_intensity": _plain(shaking and shaking.max_intensity),
        "max_lgint": shaking and shaking.max_lgint,
        "regions": {region.code: str(region.intensity) for region in regions if region.intensity},
        "cities": {city.code: str(city.intensity) for city in cities if city.intensity},
        "unreported_cities": [city.code for city in cities if city.unreported],
        "long_period": {
            region.code: {"lgint": region.lgint, "stations": _plain(region.stations)}
            for region in regions
            if region.lgint is not None
        },
        "coasts": {coast.code: coast.kind for coast in tsunami.coasts} if tsunami else {},
        "volcanoes": {each.code: each.kind.code for each in volcano.volcanoes} if volcano else {},
        "early_warning": _plain(telegram.early_warning),
        "unrecognised": _plain(novelties(telegram)),
    }


def _plain(value: Any) -> Any:
    if isinstance(value, Intensity):
        return str(value)
    if isinstance(value, datetime):
        return value.isoformat()
    if is_dataclass(value):
        return {field.name: _plain(getattr(value, field.name)) for field in fields(value) if field.repr}
    if hasattr(value, "_asdict"):
        return {name: _plain(each) for name, each in value._asdict().items()}
    return [_plain(each) for each in value] if isinstance(value, tuple) else value


def _summary(file: File) -> str:
    telegram = file.telegram
    rows = [
        ("telegram", f"{telegram.type} {telegram.title} ({telegram.status}, {telegram.info_type})"),
        ("event", " ".join(telegram.event_ids) or "none"),
        ("issued", f"{telegram.issued_at.astimezone(JST):%Y-%m-%d %H:%M:%S} JST by {telegram.office}"),
        ("headline", " ".join(telegram.headline.split())),
        *(("hypocentre", _hypocentre(quake)) for quake in telegram.quakes),
    ]
    if shaking := telegram.shaking:
        regions = shaking.regions
        rows += [
            (
                "intensity",
                _some(f"{r.name} {i}" for r in regions if (i := r.unknown_intensity or r.intensity)),
            ),
            (
                "cities",
                _some(
                    f"{c.name} {c.unknown_intensity or c.intensity or 'not yet reported'}"
                    for c in shaking.cities
                ),
            ),
            ("long-period", _some(f"{r.name} {r.lgint}" for r in regions if r.lgint)),
        ]
    if warning := telegram.early_warning:
        rows.append(("warned", _some(region.name for region in warning.warned)))
    if tsunami := telegram.tsunami:
        coasts = sorted(tsunami.coasts, key=lambda coast: Grade.MAJOR - coast.grade)
        rows.append(
            ("coasts", _some(f"{coast.name} {coast.grade_name or coast.grade.word}" for coast in coasts))
        )
        rows.append(("gauges", _some(gauge.name for gauge in tsunami.observations)))
    if report := telegram.volcano:
        rows.append(("volcanoes", _some(f"{each.name} {each.kind.name}" for each in report.volcanoes)))
        rows.append(("cities", _some(city.name for city in report.cities)))
    rows.append(("unrecognised", _some(map(str, novelties(telegram)))))
    return "\n".join([str(file.path), *(f"  {name:<12} {value}" for name, value in rows if value)])


def _hypocentre(quake: Quake) -> str:
    if quake.assumed:
        return f"{quake.name} (assumed)"
    size = "over M8" if quake.over_m8 else "M unknown" if quake.magnitude is None else f"M{quake.magnitude}"
    depths = {None: "depth unknown", 0: "very shallow", DEEPEST_KM: f"{DEEPEST_KM} km or more"}
    position = "position unknown" if quake.latitude is None else f"{quake.latitude:+} {quake.longitude:+}"
    return f"{quake.name}, {position}, {depths.get(quake.depth_km, f'{quake.depth_km} km')}, {size}"


def _some(items: Iterable[str]) -> str:
    listed = list(items)
    more = f" and {len(listed) - _LISTED} more" if len(listed) > _LISTED else ""
    return ", ".join(listed[:_LISTED]) + more
