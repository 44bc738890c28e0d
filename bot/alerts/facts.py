"""The warnings that a telegram states, place by place."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from functools import lru_cache
from typing import NamedTuple

from bot import places
from bot.alerts.statements import EVACUATED, RESTRICTED, WARNED, Hazard, Statement, Weight
from bot.jma import Grade, Telegram, types
from bot.jma.early_warning import RegionForecast
from bot.jma.ended_call import ended_call
from bot.jma.tsunami import Coast
from bot.jma.volcano import Area, Kind, Volcano

NANKAI, SANRIKU = "nankai", "sanriku"  # as places
CALL_ENDED = "call_ended"  # as a code, with JMA's sentence as the words
NOTHING_FOUND = "ended"  # as a code: 調査終了

OF_GRADE = (Weight.CALM, Weight.LESSER, Weight.SERIOUS, Weight.GRAVE, Weight.GRAVE)
OF_LEVEL = (Weight.CALM, Weight.CALM, Weight.SERIOUS, Weight.SERIOUS, Weight.GRAVE, Weight.GRAVE)
_OF_MEASURE = (Weight.CALM, Weight.LESSER, Weight.GRAVE)
OF_ASH = (Weight.CALM, Weight.SERIOUS, Weight.SERIOUS, Weight.GRAVE)
_NO_MEASURE = "45"  # 活火山であることに留意
# "Huge" and "high" stand for at least these metres, so a figure that follows them is a rise only above that.
_WORD_METRES = {"huge": 5.0, "high": 3.0}
# Each with the weeks for which the government's plan asks people to take care.
_STAGES = {"advisory": 1, "warning": 2}
# A tsunami is remembered for a week, and most of its coasts have what the last one's had.
_shared_statement = lru_cache(maxsize=512)(Statement)


class Source(NamedTuple):
    """The telegram that something rests on."""

    digest: str
    type: str
    event_key: str
    issued_at: datetime
    reported_at: datetime

    @classmethod
    def of(cls, telegram: Telegram, event_key: str) -> "Source":
        return cls(telegram.digest, telegram.type, event_key, telegram.issued_at, telegram.reported_at)


@dataclass(frozen=True, slots=True)
class Fact:
    """Equal to another that states the same, since a repeat changes nothing that a card shows."""

    statement: Statement
    source: Source = field(compare=False)
    area: Coast | RegionForecast | Volcano | Area | None = field(compare=False, default=None)


def facts_in(telegram: Telegram, event_key: str) -> tuple[Fact, ...]:
    source = Source.of(telegram, event_key)
    return tuple(Fact(statement, source, area) for statement, area in _stated(telegram))


def lowerings_in(telegram: Telegram, event_key: str) -> list[Fact]:
    """What it says has been eased or ended. That holds for every earlier warning there, under any EventID."""
    if telegram.type == "VTSE41":
        return [f for f in facts_in(telegram, event_key) if isinstance(f.area, Coast) and f.area.lowered]
    return [f for f in facts_in(telegram, event_key) if not f.statement.level] if telegram.megaquake else []


def warned_in(region: RegionForecast, source: Source) -> Fact:
    place = f"region:{region.code}"
    statement = Statement(Hazard.EARLY_WARNING, place, WARNED, Weight.GRAVE, estimate=True, name=region.name)
    return Fact(statement, source, region)


def of_volcano(hazard: Hazard, volcano: Volcano, kind: Kind) -> Statement:
    level, place = kind.counts_as, f"volcano:{volcano.code}"
    weight = OF_LEVEL[level] if hazard is Hazard.VOLCANO else min(OF_LEVEL[level], Weight.SERIOUS)
    return Statement(
        hazard, place, level, weight, name=volcano.name, words=kind.name, code=kind.code, unknown=kind.unknown
    )


def of_area(hazard: Hazard, area: Area, kind: Kind, scope: str) -> Statement:
    if hazard is Hazard.ASH:
        level = kind.counts_as
    else:
        level = EVACUATED if kind.evacuation else RESTRICTED * (kind.code != _NO_MEASURE)
    weight = (OF_ASH if hazard is Hazard.ASH else _OF_MEASURE)[level]
    place = f"{'pref' if len(area.code) == 2 else 'city'}:{area.code}"
    return Statement(
        hazard,
        place,
        level,
        weight,
        "",
        0,
        False,
        scope,
        area.name,
        kind.name,
        kind.code,
        unknown=kind.unknown,
    )


def _stated(telegram: Telegram) -> Iterator[tuple[Statement, Coast | Volcano | Area | None]]:
    for coast in telegram.tsunami.coasts if telegram.tsunami else ():
        yield _of_coast(coast), coast
    if telegram.megaquake:
        yield from ((statement, None) for statement in _of_megaquake(telegram))
    if not (report := telegram.volcano):
        return
    if telegram.type == "VFVO70":
        for area in (*report.cities, *report.prefectures):
            yield of_area(Hazard.ASH, area, area.kind, ""), area
    elif telegram.type in ("VFVO50", types.MARINE):
        hazard = Hazard.VOLCANO if telegram.type == "VFVO50" else Hazard.MARINE
        for volcano in report.volcanoes:
            yield of_volcano(hazard, volcano, volcano.kind), volcano
        gravest = max(report.volcanoes, key=lambda volcano: volcano.kind.counts_as, default=None)
        for area in report.cities if hazard is Hazard.VOLCANO else ():
            yield of_area(Hazard.MEASURE, area, area.kind, gravest.code if gravest else ""), area


def _of_coast(coast: Coast) -> Statement:
    height, centimetres = coast.highest.height, 0
    if height and coast.grade >= Grade.ADVISORY:
        metres = height.metres or _WORD_METRES.get(height.bound, 0)
        centimetres = round(100 * metres) + (height.bound == "over")
    known = places.get(places.Kind.COAST, coast.code)
    return _shared_statement(
        Hazard.TSUNAMI,
        f"coast:{coast.code}",
        int(coast.grade),
        OF_GRADE[coast.grade],
        figure=centimetres,
        name="" if known and known.name == coast.name else coast.name,
        words=coast.grade_name,
        unknown=coast.unknown_grade,
    )


def _of_megaquake(telegram: Telegram) -> Iterator[Statement]:
    assert telegram.megaquake
    notice, stage = telegram.megaquake, telegram.megaquake.counts_as
    place, title = SANRIKU if notice.type == "VYSE60" else NANKAI, notice.title
    if stage == "investigating":  # it says nothing of an advisory that stands
        yield Statement(Hazard.INQUIRY, place, 1, Weight.SERIOUS, words=title, code=stage)
    elif stage in _STAGES:
        until = telegram.valid_until or telegram.reported_at + timedelta(weeks=_STAGES[stage])
        advisory = Statement(Hazard.MEGAQUAKE, place, _STAGES[stage], Weight.GRAVE, words=title, code=stage)
        yield advisory._replace(until=int(until.timestamp()), unknown=bool(notice.unknown_stage))
        yield Statement(Hazard.INQUIRY, place, 0, Weight.CALM, words=title, code=stage)
    elif stage == NOTHING_FOUND:
        for hazard in (Hazard.MEGAQUAKE, Hazard.INQUIRY):
            yield Statement(hazard, place, 0, Weight.CALM, words=title, code=stage)
    elif sentence := ended_call(notice):
        yield Statement(Hazard.MEGAQUAKE, place, 0, Weight.CALM, words=sentence, code=CALL_ENDED)
