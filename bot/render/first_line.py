"""What the first line of each kind of message says, and in which order.

A template hands over the macros that it has imported, since an operator may have reworded them.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Protocol

from bot.alerts.subscription import Language
from bot.render.memo import once
from bot.render.views.grades import GradeView
from bot.render.views.quake import QuakeView
from bot.render.views.shaking import OwnShakingView, ShakingView
from bot.render.views.tsunami import OwnTsunamiView, TsunamiView
from bot.render.wording.catalogue import phrase, say, within
from bot.render.wording.joining import by_script, few, joined

if TYPE_CHECKING:
    from bot.render.scene import Variables

_VOLCANO_CHANGES = {
    "lifted": phrase("%(volcano)s: warning lifted, now %(level)s"),
    "raised": phrase("%(volcano)s: raised to %(level)s"),
    "lowered": phrase("%(volcano)s: lowered to %(level)s"),
    "same": phrase("%(volcano)s: still %(level)s"),
    "": phrase("%(volcano)s: %(level)s"),
}
_LIFTED_AT_SEA = phrase("%(volcano)s, at sea: warning lifted, now %(level)s")


class QuakeParts(Protocol):
    epicentre: Callable[[QuakeView], str]
    worst_here: Callable[[OwnShakingView], str]
    strongest: Callable[[ShakingView], str]


class TsunamiParts(Protocol):
    grade: Callable[[GradeView], str]
    state: Callable[[OwnTsunamiView, TsunamiView], str]


def awaits_shaking(of: "Variables") -> bool:
    """Whether an early warning for the channel's areas has had no full report to answer it."""
    warning = of.early_warning if of.all_japan else of.own_early_warning
    return bool(warning and warning.warned) and of.telegram.type != "VXSE53"


@dataclass(frozen=True)
class FirstLine:
    _of: "Variables"
    _language: Language

    def card(self, q: QuakeParts, t: TsunamiParts) -> str:
        of, language = self._of, self._language
        assert of.quake
        felt = self._felt_and_changed(q)
        wave = self._wave(t, bool(felt))
        worst = joined([wave, felt] if of.tsunami_first else [felt, wave], "alerts", language)
        if not worst and awaits_shaking(of):
            worst = self._warned()
        abroad = ""
        if of.quake.eruption:
            abroad = say(language, "Large eruption abroad")
        elif of.quake.distant:
            abroad = say(language, "Earthquake abroad")
        shook = of.shaking or of.telegram.type == "VTSE41" or (of.tsunami and of.tsunami.graded)
        lead = (
            worst
            or abroad
            or (say(language, within("first line", "Earthquake")) if shook else of.telegram.title)
        )
        source = joined([self._epicentre(q) or of.telegram.title, self._national(q)], "headline", language)
        if of.shaking and of.shaking.steps and not of.quake.place:
            places = few(of.shaking.steps[0].names, language)
            source = say(language, "%(report)s · strongest in %(places)s", report=source, places=places)
        line = self._halves(lead, worst and abroad, source, of.quake.outlook)
        return self._marked(line, [each.title for each in of.withdrawals if each.prominent])

    def shaking(self, q: QuakeParts) -> str:
        felt, title = self._felt_and_changed(q), self._of.telegram.title
        return self._halves(
            felt or title, felt and title, self._epicentre(q), self._national(q), self._outlook
        )

    def hypocentre(self, q: QuakeParts) -> str:
        if self._of.telegram.type == "VXSE61":
            title = say(self._language, "Hypocentre update")
        else:
            title = say(self._language, "Hypocentre report")
        return self._halves(title, self._epicentre(q), self._outlook)

    def long_period(self, q: QuakeParts) -> str:
        own, national, language = self._of.own_shaking, self._of.shaking, self._language
        felt = q.worst_here(own).strip() if own else ""
        if own and not own.lgint_matters:
            felt = joined([felt, own.lgint_phrase], "words", language)
        intensity, lgint = (national.intensity, national.lgint) if national else ("", "")
        if not own and (change := self._of.change) and change.lead and change.after == intensity:
            felt, intensity = self._felt(q), ""
        felt = self._with_change(felt)
        title = say(language, "Long-period ground motion report")
        return self._halves(
            felt or title,
            title if felt and own and not own.lgint else "",
            self._epicentre(q),
            intensity and say(language, "Max intensity %(intensity)s", intensity=intensity),
            lgint and say(language, "Max class %(lgint)s", lgint=lgint),
        )

    def tsunami(self, q: QuakeParts, t: TsunamiParts) -> str:
        return self._halves(self._grades(t), self._epicentre(q) or self._of.telegram.title)

    def _grades(self, t: TsunamiParts) -> str:
        of, language = self._of, self._language
        assert of.tsunami and of.own_tsunami
        changes = of.own_tsunami.changes
        most = by_script(2, 1, language) if len(changes) > 1 else 2
        said = []
        for change in changes:
            grade = t.grade(change)
            if change.step == "in_force":
                grade = say(language, "%(grade)s still in effect", grade=grade)
            said.append(joined([grade, few(change.names, language, most)], "subject", language))
        lead = joined(said, "changes", language) or t.state(of.own_tsunami, of.tsunami) or of.telegram.title
        if of.own_tsunami.in_force and not changes:
            lead = say(language, "%(warning)s (still in effect)", warning=lead)
        if of.change and of.change.lead:
            return joined([lead if of.own_tsunami.in_force else "", of.change.lead], "changes", language)
        return lead

    def tsunami_details(self, t: TsunamiParts) -> str:
        of = self._of
        if not (of.tsunami and of.own_tsunami):
            return of.telegram.title
        return self._halves(
            self._grades(t) if of.change else t.state(of.own_tsunami, of.tsunami), of.telegram.title
        )

    def early_warning(self, q: QuakeParts) -> str:
        assert self._of.early_warning
        highest = self._of.early_warning.intensity
        expected = highest and say(self._language, "Max intensity %(intensity)s expected", intensity=highest)
        caveat = ""
        if self._of.quake and self._of.quake.one_station:
            caveat = say(self._language, "estimated from one station alone")
        line = self._halves(self._warned(), caveat, self._epicentre(q), expected)
        return self._marked(line, [each.title for each in self._of.withdrawals])

    def realtime(self, q: QuakeParts) -> str:
        of, own, language = self._of, self._of.own_realtime, self._language
        if own and own.intensity:
            message = phrase("Real-time intensity %(intensity)s in %(places)s")
            lead = say(language, message, intensity=own.intensity, places=few(own.where, language))
        elif of.realtime:
            lead = say(language, "Real-time intensity up to %(intensity)s", intensity=of.realtime.intensity)
        else:
            lead = say(language, "Real-time intensity")
        return self._halves(lead, self._epicentre(q) if of.quake and of.quake.place else "")

    def volcano_warning(self) -> str:
        volcano, own, language = self._of.volcano, self._of.own_volcano, self._language
        assert volcano and own
        name, message = volcano.name, _VOLCANO_CHANGES[volcano.change]
        if volcano.seas and volcano.change == "lifted":
            message = _LIFTED_AT_SEA
        elif volcano.seas:
            name = say(language, "%(volcano)s, at sea", volcano=name)
        here = volcano.warning
        if own.areas:
            places = few(own.areas[0].names, language)
            here = say(language, "%(places)s — %(measure)s", places=places, measure=own.areas[0].label)
        if (change := self._of.change) and change.lead:  # the level is as it was, but not a town's measure
            return self._halves(change.lead, say(language, message, volcano=name, level=volcano.level))
        return self._halves(say(language, message, volcano=name, level=volcano.level), here)

    def ash(self) -> str:
        of, language = self._of, self._language
        assert of.volcano and of.own_volcano
        worst, change = of.own_volcano.worst, of.change
        state = joined([worst.label, few(worst.names, language)], "subject", language) if worst else ""
        if change and change.lead and (change.trend != "began" or change.before):
            graver = of.own_volcano.under_ash and worst and not worst.label.startswith(change.after)
            state = joined([state if graver else "", change.lead], "changes", language)
        return self._halves(state or of.telegram.title, of.volcano.name)

    def megaquake(self) -> str:
        of = self._of
        if not of.call_ended:
            return of.telegram.title
        lead = (of.change and of.change.lead) or say(self._language, "Call for caution ended")
        return self._halves(lead, of.telegram.title)

    def _warned(self) -> str:
        warning, own, language = self._of.early_warning, self._of.own_early_warning, self._language
        assert warning
        places, intensity = (few(own.where, language), own.intensity) if own else ("", "")
        if warning.passed and warning.warned and (self._of.all_japan or (own and own.warned)):
            message = phrase("An Earthquake Early Warning was issued for %(places)s")
            places = places or few(warning.warned_regions, language)
        elif own and own.warned and intensity:
            message = phrase(
                "Earthquake Early Warning: strong shaking expected in %(places)s, intensity %(intensity)s"
            )
        elif own and own.warned:
            message = within(
                "the channel's areas", "Earthquake Early Warning: strong shaking expected in %(places)s"
            )
        elif warning.warned_regions and self._of.all_japan:
            message = phrase("Earthquake Early Warning: strong shaking expected in %(places)s")
            places = few(warning.warned_regions, language, by_script(3, 2, language))
        elif warning.warned and self._of.all_japan:
            message = phrase("Earthquake Early Warning: strong shaking expected")
        elif intensity:
            message = phrase(
                "Earthquake Early Warning (forecast): intensity %(intensity)s expected in %(places)s"
            )
        elif warning.warned:
            message = phrase("Earthquake Early Warning for other areas")
        else:
            message = phrase("Earthquake Early Warning (forecast)")
        return say(language, message, places=places, intensity=intensity)

    def _felt(self, q: QuakeParts) -> str:
        if self._of.own_shaking:
            return q.worst_here(self._of.own_shaking).strip()
        return once(self._of.shaking, q.strongest) if self._of.shaking else ""

    def _felt_and_changed(self, q: QuakeParts) -> str:
        return self._with_change(self._felt(q))

    def _with_change(self, felt: str) -> str:
        """The worst comes first, and then the place that has changed, if that is another."""
        change, shown = self._of.change, self._of.own_shaking or self._of.shaking
        if not (change and change.lead):
            return felt
        if not (shown and shown.intensity == change.after and all(name in felt for name in change.places)):
            return joined([felt, change.lead], "changes", self._language)
        return (
            say(self._language, "%(now)s (was intensity %(before)s)", now=felt, before=change.before)
            if change.before
            else felt
        )

    def _wave(self, t: TsunamiParts, felt: bool) -> str:
        """A mere forecast gives way to shaking. A channel with one area needs no coast's name beside it."""
        of, own = self._of, self._of.own_tsunami
        if own and of.change and own.changes and of.tsunami:  # the card opens with a change to what was told
            return self._grades(t)
        if not (own and own.grades and (own.in_force or not felt or own.grades[0].step == "lifted")):
            return ""
        if felt and of.one_area and not of.all_coasts:
            return t.grade(own.grades[0])
        return once(own, t.state, of.tsunami)

    def _national(self, q: QuakeParts) -> str:
        """The country's highest, for a channel whose own areas lead."""
        return once(self._of.shaking, q.strongest) if self._of.shaking and not self._of.all_japan else ""

    def _epicentre(self, q: QuakeParts) -> str:
        return once(self._of.quake, q.epicentre) if self._of.quake else ""

    @property
    def _outlook(self) -> str:
        return self._of.quake.outlook if self._of.quake else ""

    def _halves(self, lead: str, *rest: str) -> str:
        return joined([lead, joined(rest, "headline", self._language)], "halves", self._language)

    def _marked(self, line: str, withdrawn: list[str]) -> str:
        for title in reversed(withdrawn):
            line = say(self._language, "[%(title)s CANCELLED] %(headline)s", title=title, headline=line)
        return line
