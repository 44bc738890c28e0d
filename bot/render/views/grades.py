"""Tsunami coasts grouped by what is in force on them, and by what has just changed."""

from collections.abc import Callable, Iterable
from typing import Literal, NamedTuple

from bot.alerts.subscription import Language
from bot.jma import Grade
from bot.jma.tsunami import Coast
from bot.render.severity import LIFTED, OF_GRADE, Severity
from bot.render.views.base import View
from bot.render.wording import values

Step = Literal["issued", "raised", "lowered", "height", "in_force", "lifted", "forecast"]

# What a kind code lifts, for when the telegram that said so has not reached us.
_LIFTS = {"50": Grade.WARNING, "73": Grade.WARNING, "60": Grade.ADVISORY, "72": Grade.ADVISORY}
_ORDER: tuple[Step, ...] = ("raised", "issued", "lowered", "height", "in_force", "lifted", "forecast")


class Standing(NamedTuple):
    step: Step
    grade: Grade  # for a lifting, the grade that was lifted
    new_name: str = ""  # JMA's, where it is new to us
    renamed: bool = False  # only the name is new

    @property
    def severity(self) -> Severity:
        return LIFTED if self.step == "lifted" else OF_GRADE[self.grade]


class GradeView(View):
    step: Step
    grade: str
    icon: str
    names: tuple[str, ...]
    details: tuple[str, ...]


def state_of(coast: Coast) -> Standing | None:
    if coast.grade >= Grade.ADVISORY:
        return _in_force("in_force", coast)
    if lifted := coast.last_grade if coast.last_grade >= Grade.ADVISORY else _LIFTS.get(coast.kind):
        return Standing("lifted", lifted, coast.last_grade_name)
    return _in_force("forecast", coast) if coast.grade else None


def change_of(coast: Coast) -> Standing | None:
    now, before = coast.grade, coast.last_grade
    if now < Grade.ADVISORY:
        return Standing("lifted", before, coast.last_grade_name) if before >= Grade.ADVISORY else None
    if coast.grade_name != coast.last_grade_name and (coast.unknown_grade or coast.last_grade_name):
        return _in_force("issued", coast)  # we cannot tell which is the higher
    if now == before:
        return _in_force("height" if coast.highest.revised else "in_force", coast)
    return _in_force("issued" if before < Grade.ADVISORY else "raised" if now > before else "lowered", coast)


def _in_force(step: Step, coast: Coast) -> Standing:
    return Standing(step, coast.grade, coast.grade_name, bool(coast.grade_name) and not coast.unknown_grade)


def grouped(
    coasts: Iterable[tuple[Coast, str, str]],
    standing_of: Callable[[Coast], Standing | None],
    language: Language,
) -> tuple[GradeView, ...]:
    """From each coast with its name and its details; the gravest first."""
    groups: dict[Standing, dict[str, str]] = {}
    for coast, name, details in coasts:
        if standing := standing_of(coast):
            groups.setdefault(standing, {})[name] = details
    return tuple(
        GradeView(
            s.step,
            values.grade(s.grade, language, s.new_name, renamed=s.renamed),
            s.severity.icon,
            (*groups[s],),
            (*groups[s].values(),),
        )
        for s in sorted(groups, key=lambda s: (-s.severity.rank, -s.grade, _ORDER.index(s.step)))
    )


def headline_changes(changes: tuple[GradeView, ...]) -> tuple[GradeView, ...]:
    """What changed comes first, but never hides a graver grade that still stands on another coast."""
    news = [change for change in changes if change.step != "in_force"]
    if news and changes[0].step == "in_force":
        return news[0], changes[0]
    return tuple(news[:2])
