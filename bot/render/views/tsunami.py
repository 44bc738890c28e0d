"""A tsunami: its grades and observations, for the country and for a channel's own coasts."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

from cachetools import LRUCache

from bot.alerts.event import Event
from bot.alerts.locating import has_coast
from bot.alerts.statements import Hazard
from bot.alerts.subscription import Language
from bot.jma import Grade, Telegram
from bot.jma.tsunami import Coast, Gauge
from bot.places import Place
from bot.render.memo import per_language
from bot.render.severity import NEUTRAL, UNGRADED, Severity
from bot.render.views.base import View
from bot.render.views.grades import GradeView, change_of, grouped, headline_changes, state_of
from bot.render.views.telegram import telegram_view
from bot.render.wording import values, waves
from bot.render.wording.advice import what_to_do, with_tsunami_advice
from bot.render.wording.comments import sentences
from bot.render.wording.values import named

_WARNED = (Grade.WARNING, Grade.MAJOR)
_IN_FORCE = (Grade.ADVISORY, *_WARNED)
_CALM = (Grade.NONE, Grade.FORECAST)
# The worst grade on a channel's coasts for which a fixed sentence is meant. Any other is for everyone.
_MEANT_FOR = {
    "0121": (Grade.MAJOR,),
    "0122": (Grade.WARNING,),
    "0124": (Grade.FORECAST,),
    **dict.fromkeys(["0123", "0132"], _IN_FORCE),
    **dict.fromkeys(["0131", "0141", "0149"], _WARNED),
    **dict.fromkeys(["0101", "0102", "0103", "0104", "0105", "0107"], _CALM),
}
_ADVISORY_ADVICE, _NONE_IN_FORCE = "0123", "0107"
_SMALL_PRINT = ("0131", "0132")


class CoastView(View):
    name: str
    state: GradeView
    height: str
    arrival: str
    timetable: tuple[str, ...]
    observed: tuple[str, ...]
    estimate: str
    first_wave: str = ""


class TsunamiView(View):
    graded: bool
    in_force: bool
    grades: tuple[GradeView, ...]
    valid_until: str
    observed: tuple[str, ...]
    observed_at: str
    caveats: tuple[str, ...]
    offshore: tuple[str, ...]
    estimates: tuple[str, ...]
    offshore_caveats: tuple[str, ...]
    text: str


class OwnTsunamiView(View):
    in_force: bool
    grades: tuple[GradeView, ...]
    changes: tuple[GradeView, ...]
    coasts: tuple[CoastView, ...]
    covers_all: bool
    advice: tuple[str, ...]
    small_print: tuple[str, ...]
    action: str = ""


class TsunamiViews:
    def __init__(self, event: Event, language: Language) -> None:
        self._event, self._language = event, language
        self._source = event.tsunami_forecast
        withdrawn = event.tsunami_withdrawn
        self._warning = event.live("VTSE41")
        self._observing = event.tsunami_observations
        self._offshore = None if withdrawn else event.live("VTSE52")
        self._coasts = [
            (coast, name := named("coast", coast.code, coast.name, language), self._details(coast, name))
            for coast in sorted(event.coasts, key=lambda coast: (-coast.grade, -_metres(coast)))
        ]
        self._own: LRUCache[tuple[int, ...], tuple[OwnTsunamiView, Severity]] = LRUCache(256)
        self._covered: dict[Place, list[int]] = {}

    @cached_property
    def national(self) -> TsunamiView | None:
        if not (self._source or self._observing or self._offshore):
            return None
        language, observing, offshore = self._language, self._observing, self._offshore
        valid_until = next(
            (t.valid_until for t in (self._source, self._warning) if t and t.valid_until), None
        )
        texts = (telegram_view(t, language) for t in [self._warning] if t)
        return TsunamiView(
            graded=bool(self._coasts),
            in_force=any(coast.grade >= Grade.ADVISORY for coast in self._event.coasts),
            grades=grouped(self._coasts, state_of, language),
            valid_until=values.date_and_time(valid_until, language),
            observed=self._observed(observing),
            observed_at=values.date_and_time(observing.target_at if observing else None, language),
            caveats=sentences(observing.comments, language) if observing else (),
            offshore=self._observed(offshore),
            estimates=tuple(self._estimates().values()),
            offshore_caveats=sentences(offshore.comments, language) if offshore else (),
            text="\n".join(filter(None, (part for view in texts for part in (view.text, view.remark)))),
        )

    @cached_property
    def without_cautions(self) -> TsunamiView | None:
        """For a channel whose warning is over: that the waves may grow belonged to the warning."""
        national = self.national
        return (
            replace(national, caveats=(), offshore_caveats=()) if national and national.graded else national
        )

    def own(self, areas: Sequence[Place]) -> tuple[OwnTsunamiView, Severity]:
        """With no areas, every coast is the channel's."""
        for place in areas:
            if place not in self._covered:
                self._covered[place] = [i for i, (c, _, _) in enumerate(self._coasts) if has_coast(place, c)]
        covered = {index for place in areas for index in self._covered[place]}
        indices = tuple(sorted(covered) if areas else range(len(self._coasts)))
        if (own := self._own.get(indices)) is None:
            own = self._own[indices] = self._of_coasts(indices)
        return own

    def _of_coasts(self, indices: tuple[int, ...]) -> tuple[OwnTsunamiView, Severity]:
        language = self._language
        own = [self._coasts[index] for index in indices]
        standings = [standing for coast, _, _ in own if (standing := state_of(coast))]
        grades = {coast.grade for coast, _, _ in own}
        worst = max(grades, default=Grade.NONE)
        unmeant = {code for code, meant in _MEANT_FOR.items() if worst not in meant}
        if Grade.ADVISORY not in grades:
            unmeant.add(_ADVISORY_ADVICE)
        if any(coast.unknown_grade for coast, _, _ in own):  # any advice to take care may be meant for it
            unmeant = {code for code, meant in _MEANT_FOR.items() if max(meant) < Grade.ADVISORY}
        if self.national and self.national.in_force:
            unmeant.add(_NONE_IN_FORCE)
        comments = [c for c in self._warning.comments if c.code not in unmeant] if self._warning else []
        comments = with_tsunami_advice(comments, worst, language)
        view = OwnTsunamiView(
            in_force=worst >= Grade.ADVISORY,
            grades=grouped(own, state_of, language),
            changes=headline_changes(grouped(own, change_of, language)),
            coasts=tuple(self._coast(*entry) for entry in own if state_of(entry[0])),
            action=what_to_do(Hazard.TSUNAMI, worst, language) if worst >= Grade.ADVISORY else "",
            covers_all=len(own) == len(self._coasts),
            advice=sentences((c for c in comments if standings and c.code not in _SMALL_PRINT), language),
            small_print=sentences((c for c in comments if c.code in _SMALL_PRINT), language),
        )
        return view, max(
            (standing.severity for standing in standings), default=NEUTRAL if self._coasts else UNGRADED
        )

    def _coast(self, coast: Coast, name: str, details: str) -> CoastView:
        assert self._source
        today, language = self._source.reported_at, self._language
        return CoastView(
            name=name,
            state=grouped([(coast, name, details)], state_of, language)[0],
            height=values.height(coast.highest.height, language),
            arrival=waves.arrival(coast.first, today, language),
            timetable=tuple(waves.timetable(gauge, today, language) for gauge in coast.gauges),
            observed=self._observed(self._observing, coast.code),
            estimate=self._estimates().get(coast.code, ""),
            first_wave=waves.first_wave(coast.first, today, language),
        )

    def _details(self, coast: Coast, name: str) -> str:
        assert self._source
        if coast.grade < Grade.ADVISORY:
            return name
        arrival = waves.arrival(coast.first, self._source.reported_at, self._language)
        height = values.height(coast.highest.height, self._language)
        return waves.with_details(f"{name} {height}".strip(), [arrival], self._language)

    def _observed(self, telegram: Telegram | None, coast: str | None = None) -> tuple[str, ...]:
        if not (telegram and telegram.tsunami):
            return ()
        gauges = [gauge for gauge in telegram.tsunami.observations if coast in (None, gauge.coast)]
        gauges.sort(key=_metres, reverse=True)
        return tuple(waves.observation(gauge, telegram.reported_at, self._language) for gauge in gauges)

    def _estimates(self) -> dict[str, str]:
        telegram, language = self._offshore, self._language
        if not (telegram and telegram.tsunami):
            return {}
        return {
            c.code: waves.estimate(
                c, named("coast", c.code, c.name, language), telegram.reported_at, language
            )
            for c in telegram.tsunami.estimates
        }


tsunami_views = per_language(TsunamiViews)


def _metres(place: Coast | Gauge) -> float:
    height = place.highest.height
    return (height.metres or 0) + (height.bound == "over") if height else 0
