"""The variables that a template is given, and the colour that goes with them."""

from collections.abc import Callable
from copy import copy
from dataclasses import dataclass, replace

from bot.alerts.event import Event
from bot.alerts.filing import EARLY_WARNING_TYPES, SHAKING_TYPES, TSUNAMI_TYPES
from bot.alerts.statements import Hazard
from bot.jma import Telegram, types
from bot.jma.ended_call import ended_call
from bot.render import severity
from bot.render.audience import Audience
from bot.render.changes import ChangeView, word_changes
from bot.render.first_line import FirstLine, awaits_shaking
from bot.render.reach import as_reached, tsunami_is_elsewhere
from bot.render.severity import Severity
from bot.render.subject import Subject
from bot.render.views.early_warning import EarlyWarningView, OwnEarlyWarningView, early_warning_views
from bot.render.views.quake import QuakeView, quake_in_context, quake_view
from bot.render.views.shaking import OwnShakingView, ShakingView, shaking_views
from bot.render.views.telegram import TelegramView, telegram_view
from bot.render.views.tsunami import OwnTsunamiView, TsunamiView, tsunami_views
from bot.render.views.volcano import OwnVolcanoView, VolcanoView, volcano_views
from bot.render.views.withdrawal import WithdrawalView, still_standing, withdrawal_view
from bot.render.wording.catalogue import phrase, say


@dataclass
class Variables:
    """Every template gets all of these. What does not apply is None, or empty."""

    telegram: TelegramView
    is_card: bool
    all_japan: bool
    one_area: bool
    icon: str = ""
    all_coasts: bool = False
    quake: QuakeView | None = None
    shaking: ShakingView | None = None
    own_shaking: OwnShakingView | None = None
    realtime: ShakingView | None = None
    own_realtime: OwnShakingView | None = None
    early_warning: EarlyWarningView | None = None
    own_early_warning: OwnEarlyWarningView | None = None
    tsunami: TsunamiView | None = None
    own_tsunami: OwnTsunamiView | None = None
    tsunami_first: bool = False
    volcano: VolcanoView | None = None
    own_volcano: OwnVolcanoView | None = None
    withdrawals: tuple[WithdrawalView, ...] = ()
    still_standing: str = ""
    on_coast: bool = False
    call_ended: str = ""
    first_line: FirstLine | None = None
    change: ChangeView | None = None


@dataclass(frozen=True)
class Scene:
    """The variables for one template, with the message's colour and thread name."""

    variables: Variables
    colour: int
    topic: str  # names the thread, so it must stay true as the event goes on
    gravity: Severity = severity.NEUTRAL


def plain_scene(subject: Subject, audience: Audience) -> Scene:
    view = telegram_view(subject.lead, audience.language)
    gravity = severity.CAUTION if subject.lead.damaged or subject.lead.type in types.NEW else severity.NEUTRAL
    variables = Variables(view, subject.is_card, not audience.areas, len(audience.areas) == 1, gravity.icon)
    return Scene(variables, gravity.colour, f"{view.title} {view.time}", gravity)


def scene_of(subject: Subject, audience: Audience, headline_of: Callable[[Event], str]) -> Scene:
    audience = as_reached(subject, audience)
    plain = plain_scene(subject, audience)
    variables, lead, language = plain.variables, subject.lead, audience.language
    if lead.fragment:
        return plain
    gravity, topic = severity.NEUTRAL, plain.topic
    variables.withdrawals = tuple(
        withdrawal_view(subject, cancellation, language, headline_of)
        for cancellation in subject.cancellations
    )
    if lead.cancelled:
        gravity = severity.WITHDRAWN
        variables.still_standing = (
            "" if subject.is_card and subject.of_quake else still_standing(subject, headline_of)
        )
    elif subject.of_quake:
        gravity = _add_quake(variables, subject, audience)
        topic = _quake_topic(quake_view(subject.event, language), audience)
    elif lead.volcano:
        report = volcano_views(lead, language)
        variables.volcano = report.national
        variables.own_volcano, gravity = report.own(audience.areas)
        topic = f"{report.national.name or variables.telegram.title} {variables.telegram.time}"
    elif lead.megaquake:
        gravity = severity.OF_STAGE.get(lead.megaquake.counts_as, severity.NEUTRAL)
        variables.call_ended = ended_call(lead.megaquake)
    if subject.changes:
        gravity = word_changes(variables, subject.changes, audience, gravity)
    variables.icon = gravity.icon
    variables.first_line = FirstLine(
        copy(variables), language
    )  # a copy, so that there is no cycle to collect
    return Scene(variables, gravity.colour, topic, gravity)


def _add_quake(variables: Variables, subject: Subject, audience: Audience) -> Severity:
    event, areas, language = subject.event, audience.areas, audience.language
    context = subject.context
    under_tsunami = any(fact.statement.hazard is Hazard.TSUNAMI for fact in context.warnings)
    variables.quake = quake_in_context(
        quake_view(event, language), event, context.tsunami_mention, under_tsunami, language
    )

    observed = shaking_views(event.observed, language)
    variables.shaking, shaking = observed.national, observed.severity
    if areas and observed.national:
        variables.own_shaking, shaking = observed.own(areas)
    _show_long_period(variables, event, audience)

    wave = tsunami_views(event, language)
    variables.tsunami, tsunami = wave.national, severity.NEUTRAL
    variables.all_coasts = not areas or (subject.is_card and tsunami_is_elsewhere(subject, audience))
    if wave.national:
        variables.own_tsunami, tsunami = wave.own(() if variables.all_coasts else areas)
        variables.on_coast = bool(variables.own_tsunami.grades)
        if not variables.own_tsunami.in_force:
            variables.tsunami = wave.without_cautions
        if under_tsunami and not wave.national.in_force:  # JMA's "none is in force" speaks of this one alone
            variables.own_tsunami = replace(variables.own_tsunami, advice=())
    variables.tsunami_first = tsunami > shaking

    warning = early_warning_views(event, language)
    variables.early_warning, early = warning.national, warning.severity
    if areas and warning.national:
        variables.own_early_warning, early = warning.own(areas)
    if variables.early_warning and not context.passed.isdisjoint(t.digest for t in _early(event)):
        variables.early_warning = replace(variables.early_warning, passed=True)

    if event.live("VXSE47"):
        measured = shaking_views(event.realtime, language)
        variables.realtime = measured.national
        variables.own_realtime = measured.own(areas)[0] if areas else None
        early = max(early, severity.CAUTION)

    if subject.lead.type in EARLY_WARNING_TYPES:
        return early
    if not subject.is_card and subject.lead.type in TSUNAMI_TYPES:
        return tsunami
    if not subject.is_card and subject.lead.type in SHAKING_TYPES:
        return shaking
    worst, passed = max(shaking, tsunami), variables.early_warning and variables.early_warning.passed
    return early if worst is severity.NEUTRAL and awaits_shaking(variables) and not passed else worst


def _early(event: Event) -> list[Telegram]:
    return [telegram for slot in EARLY_WARNING_TYPES if (telegram := event.live(slot))]


def _show_long_period(variables: Variables, event: Event, audience: Audience) -> None:
    """A class that the message was sent for belongs in the first line."""
    if not (
        event.observed.national.lgint
        and any(
            reading.lgint_counts_as >= lgint and not (intensity and (reading.counts_as or 0) >= intensity)
            for reading in [*map(event.observed.at, audience.areas)] or [event.observed.national]
            for lgint, intensity in audience.lgint_rules
        )
    ):
        return
    if variables.own_shaking:
        variables.own_shaking = replace(variables.own_shaking, lgint_matters=True)
    elif variables.shaking:
        variables.shaking = replace(variables.shaking, lgint_matters=True)


def _quake_topic(quake: QuakeView, audience: Audience) -> str:
    if quake.eruption:
        message = phrase("Eruption, %(time)s: %(place)s")
    elif quake.place:
        message = phrase("Earthquake, %(time)s: %(place)s")
    else:
        message = phrase("Earthquake, %(time)s")
    return say(audience.language, message, time=quake.time, place=quake.place)
