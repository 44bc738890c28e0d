"""What stands now as a list, for `/yure latest` and the status page."""

from collections.abc import Iterable, Sequence
from datetime import datetime, timedelta
from typing import NamedTuple

from bot.alerts.context import reaches
from bot.alerts.facts import Fact
from bot.alerts.situation import Situation
from bot.alerts.statements import Hazard, Weight
from bot.alerts.subscription import Language
from bot.places import Place, coverage
from bot.render import severity
from bot.render.wording.statements import level_of, places_of

_LONGEST_SILENCE = timedelta(days=2)  # JMA reports every few hours while a tsunami lasts


class Entry(NamedTuple):
    """The places that one telegram puts at one level."""

    icon: str
    name: str
    places: tuple[str, ...]  # the reader's own first
    reported_at: datetime
    silent: bool = False  # for so long that we may have missed its end


def warnings_in(
    situation: Situation, areas: Sequence[Place], language: Language, now: datetime
) -> list[Entry]:
    """The gravest first. Of a volcano's measures, only evacuation is listed."""
    listed = (f for f in situation.in_force if f.statement.weight >= Weight.SERIOUS)
    own_first = sorted(listed, key=lambda fact: not any(reaches(area, fact) for area in areas))
    return _entries(own_first, language, now)


def strongest_shaking(
    situation: Situation, areas: Sequence[Place], language: Language, now: datetime
) -> Entry | None:
    """Of the last day, in the regions that these areas lie in. With no areas, anywhere."""
    own = {f"region:{code}" for area in areas for code in coverage(area).parent_regions}
    felt = [fact for fact in situation.shaking if not areas or fact.statement.place in own]
    return next(iter(_entries(felt, language, now)), None)


def _entries(facts: Iterable[Fact], language: Language, now: datetime) -> list[Entry]:
    alike: dict[object, list[Fact]] = {}
    for fact in facts:
        statement = fact.statement
        alike.setdefault((statement.hazard, statement.level, statement.words, fact.source), []).append(fact)
    entries = []
    for group in sorted(alike.values(), key=_order, reverse=True):
        statement, source = group[0].statement, group[0].source
        entries.append(
            Entry(
                severity.of_warning(statement).icon,
                level_of(statement, language),
                places_of((fact.statement for fact in group), (), language),
                source.reported_at,
                statement.hazard is Hazard.TSUNAMI and now - source.issued_at > _LONGEST_SILENCE,
            )
        )
    return entries


def _order(group: Sequence[Fact]) -> tuple[int, datetime]:
    return severity.of_warning(group[0].statement).rank, group[0].source.issued_at
