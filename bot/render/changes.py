"""Words a message from its change: what the channel was told, what it is now, and the place that is new."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from bot.alerts.changes import FALLS, RISES, Change, Trend
from bot.alerts.facts import CALL_ENDED
from bot.alerts.statements import UNLISTED, WARNED, Hazard, Weight
from bot.jma import Grade
from bot.render import severity
from bot.render.audience import Audience
from bot.render.severity import Severity
from bot.render.views.base import View
from bot.render.views.grades import GradeView, Standing, Step
from bot.render.wording.catalogue import say
from bot.render.wording.joining import few, joined
from bot.render.wording.statements import level_of, places_of

if TYPE_CHECKING:
    from bot.render.scene import Variables

_MOST_LINES, _MOST_NAMED = 4, 6
_VOLCANO_STEPS = {Trend.FELL: "lowered", Trend.ENDED: "lifted"}
_SPELT_OUT = (Hazard.TSUNAMI, Hazard.MEASURE, Hazard.ASH)


class ChangeView(View):
    trend: str  # began, rose, widened, fell or ended
    before: str
    after: str
    places: tuple[str, ...]
    lead: str  # for the first line, where the message's own words would not say it
    lines: tuple[str, ...]


class _Group:
    """The places that changed alike."""

    def __init__(self, changes: Sequence[Change], audience: Audience) -> None:
        self.first, language = changes[0], audience.language
        self.trend, before, after = self.first
        self.hazard = after.hazard
        self.told = before if before and before.hazard is after.hazard and before.level else None
        self.places = places_of((change.after for change in changes), audience.areas, language)
        self.before = level_of(self.told, language) if self.told else ""
        self.after = level_of(after, language)
        self.unlisted = after.code == UNLISTED
        self.few = few(self.places, language)


def word_changes(
    variables: "Variables", changes: Sequence[Change], audience: Audience, gravity: Severity
) -> Severity:
    """Sets `change`, and makes the other variables tell of this channel's change and not of JMA's last."""
    alike: dict[object, list[Change]] = {}
    for change in changes:
        trend, before, after = change
        if trend not in (Trend.NONE, Trend.WITHDRAWN) and after.hazard not in (Hazard.QUAKE, Hazard.REPORT):
            told = before and (before.hazard, before.level, before.words)
            alike.setdefault((trend in RISES, told, after.hazard, after.level, after.words), []).append(
                change
            )
    if not (groups := [_Group(each, audience) for each in alike.values()]):
        return gravity
    _reword_tsunami(variables, [group for group in groups if group.hazard is Hazard.TSUNAMI], audience)
    _reword_others(variables, groups)
    lines = dict.fromkeys(
        line for group in groups[:_MOST_LINES] for line in _lines(group, variables, audience)
    )
    first = groups[0]
    lead = _lead(first, variables, audience)
    variables.change = ChangeView(
        first.trend.value, first.before, first.after, first.places, lead, tuple(lines)
    )
    lifted = first.trend is Trend.ENDED and first.first.weight >= Weight.SERIOUS and not first.unlisted
    return max(gravity, severity.LIFTED) if lifted and first.hazard is not Hazard.SHAKING else gravity


def _reword_tsunami(variables: "Variables", groups: Sequence[_Group], audience: Audience) -> None:
    own = variables.own_tsunami
    said = [view for group in groups if (view := _grade_view(group))]
    if own is None or not groups:
        return
    standing = own.grades[0] if own.in_force else None
    highest = max((group.first.after.level for group in groups), default=0)
    if standing and said and not any(view.grade == standing.grade and view.step != "lifted" for view in said):
        said.insert(0, standing)  # it stands on a coast that has not changed
    elif standing and highest >= Grade.ADVISORY:
        said.sort(key=lambda view: view.grade != standing.grade or view.step == "lifted")
    heights = {coast.name: coast.height for coast in own.coasts}
    for index, view in enumerate(said):
        if view.step == "height":
            said[index] = replace(view, names=tuple(f"{n} {heights.get(n, '')}".strip() for n in view.names))
    lifted = {name: view for view in said if view.step == "lifted" for name in view.names}
    coasts = tuple(replace(c, state=lifted[c.name]) if c.name in lifted else c for c in own.coasts)
    variables.own_tsunami = replace(own, changes=tuple(said[:2]), coasts=coasts)


def _grade_view(group: _Group) -> GradeView | None:
    told, after = group.told, group.first.after
    was = told.level if told and told.in_force else 0
    if group.unlisted or not (was or after.in_force):
        return None
    step: Step
    if not after.in_force:
        step = "lifted"
    elif after.unknown or (told and told.unknown):  # we cannot say which way it went
        step = "issued"
    else:
        step = (
            "issued"
            if not was
            else "height"
            if was == after.level
            else "raised"
            if was < after.level
            else "lowered"
        )
    icon = Standing(step, Grade(after.level)).severity.icon
    return GradeView(
        step, group.before if step == "lifted" else group.after, icon, group.places, group.places
    )


def _reword_others(variables: "Variables", groups: Sequence[_Group]) -> None:
    volcano = next((g for g in groups if g.hazard in (Hazard.VOLCANO, Hazard.MARINE) and g.told), None)
    if volcano and variables.volcano and not variables.volcano.levels:
        step = _VOLCANO_STEPS.get(volcano.trend, "raised")
        variables.volcano = replace(variables.volcano, change=step, before=volcano.before)  # type: ignore[arg-type]
    new = [name for g in groups if g.hazard is Hazard.EARLY_WARNING and g.trend in RISES for name in g.places]
    if new and (own := variables.own_early_warning):
        variables.own_early_warning = replace(own, where=tuple(sorted(own.where, key=lambda n: n not in new)))


def _lead(group: _Group, variables: "Variables", audience: Audience) -> str:
    language, before, hazard = audience.language, group.first.before, group.hazard
    if hazard is Hazard.SHAKING and group.unlisted:
        if group.told is None:
            if not group.places:
                return say(language, "No shaking was reported")
            return say(language, "No shaking was reported in %(places)s", places=group.few)
        earlier = _intensity(group.before, group.few, audience)
        return say(language, "Not in this report: %(earlier)s", earlier=earlier)
    if (
        group.told
        and group.told.estimate
        and group.trend is Trend.FELL
        and group.first.weight < Weight.SERIOUS
    ):
        return ""  # a town's own value is no downgrade of its region's
    if hazard is Hazard.SHAKING and (group.told or group.trend is Trend.WIDENED):
        now = _intensity(group.after, group.few, audience)
        return (
            say(language, "%(now)s (was intensity %(before)s)", now=now, before=group.before)
            if group.told
            else now
        )
    by_town = hazard is Hazard.ASH or (hazard is Hazard.MEASURE and not _level_changed(variables))
    if (by_town or hazard is Hazard.TSUNAMI) and group.unlisted and before and before.in_force:
        earlier = joined([group.before, group.few], "subject", language)
        return say(language, "Not in this report: %(earlier)s", earlier=earlier)
    if hazard is Hazard.MEGAQUAKE and group.first.after.code == CALL_ENDED:
        return say(language, "Call for caution ended: %(advisory)s", advisory=group.before)
    if by_town:
        if group.trend is Trend.ENDED:
            state = say(language, "%(grade)s lifted", grade=group.before)
        elif group.trend is Trend.FELL:
            state = say(language, "Downgraded to %(grade)s", grade=group.after)
        else:
            state = say(language, "%(grade)s issued", grade=group.after)
        return joined([state, group.few], "subject", language)
    return ""


def _level_changed(variables: "Variables") -> bool:
    return variables.volcano is not None and variables.volcano.change != "same"


def _intensity(value: str, places: str, audience: Audience) -> str:
    if places:
        return say(audience.language, "Intensity %(intensity)s in %(places)s", intensity=value, places=places)
    return say(audience.language, "Max intensity %(intensity)s", intensity=value)


def _lines(group: _Group, variables: "Variables", audience: Audience) -> Iterator[str]:
    language, (trend, before, after) = audience.language, group.first
    names = few(group.places, language, _MOST_NAMED)
    if group.hazard is Hazard.SHAKING:
        # JMA's automatic flash can mix in a second earthquake, which its staff then report apart.
        if (
            trend in FALLS
            and group.told
            and group.first.weight >= Weight.SERIOUS
            and variables.telegram.type == "VXSE53"
        ):
            yield say(
                language,
                "The stronger shaking that was reported earlier may belong to another earthquake at about "
                "the same time. This does not mean that it did not happen.",
            )
    elif group.hazard is Hazard.TSUNAMI and before and not before.level:
        yield say(language, "This replaces the earlier word that no tsunami was expected here.")
    elif group.hazard in (Hazard.MEGAQUAKE, Hazard.INQUIRY) and group.told:
        yield say(language, "Until now: %(before)s", before=group.before)
    elif group.hazard is Hazard.EARLY_WARNING and trend is Trend.WIDENED and after.level == WARNED:
        yield say(language, "Newly included: %(places)s", places=names)
    elif group.told and after.in_force and group.before != group.after and group.hazard in _SPELT_OUT:
        yield joined([names, f"{group.before} → {group.after}"], "field", language)
