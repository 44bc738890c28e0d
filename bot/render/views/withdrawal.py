"""A cancellation, and what it withdraws."""

from collections.abc import Callable

from bot.alerts.event import Event
from bot.alerts.filing import EARLY_WARNING_TYPES, TSUNAMI_TYPES, slot_of
from bot.alerts.subscription import Language
from bot.jma import Grade, Telegram, types
from bot.render.subject import QUAKE_SLOTS, Subject
from bot.render.views.base import View
from bot.render.views.telegram import telegram_view
from bot.render.wording import terms, values
from bot.render.wording.catalogue import say, term
from bot.render.wording.joining import separator

# Their cards lead with the warning that they repeat, which their cancellation does not withdraw.
_DETAILS_OF_A_WARNING = ("VTSE51", "VTSE52", "VFVO51")


class WithdrawalView(View):
    title: str
    issued: str
    said: str
    text: str
    prominent: bool
    gist: str = ""


def withdrawal_view(
    subject: Subject, cancellation: Telegram, language: Language, headline_of: Callable[[Event], str]
) -> WithdrawalView:
    event = subject.event
    before = event.last_issued(slot_of(cancellation))
    title = _title(before or cancellation, language)
    if cancellation.type == "VTSE41":  # if it never reached us, the warning is known from its details
        before = before or event.last_issued("VTSE51")
    detail = cancellation.type in _DETAILS_OF_A_WARNING
    said = headline_of(Event(event.key, [before])) if before and not detail else ""
    view = telegram_view(cancellation, language)
    said = said.removeprefix(title + separator("halves", language))
    return WithdrawalView(
        title=title,
        issued=values.date_and_time(before.reported_at if before else None, language),
        said=said,
        text=view.text or view.headline,
        prominent=not (detail or _overtaken(cancellation, subject)),
        gist=said.partition(separator("halves", language))[0],
    )


def _overtaken(cancellation: Telegram, subject: Subject) -> bool:
    """Whether the first line rests on other reports, which a mark before it would seem to withdraw."""
    if cancellation.type in EARLY_WARNING_TYPES:
        return subject.lead.type not in EARLY_WARNING_TYPES
    if cancellation.type == "VXSE51":
        return subject.event.live("VXSE53") is not None
    measured = subject.event.live("VXSE51", "VXSE53") is not None
    return measured and cancellation.type in ("VXSE52", "VXSE61", "VXSE62")


def still_standing(subject: Subject, headline_of: Callable[[Event], str]) -> str:
    """A cancellation voids one type alone, and must not read as the end of the rest."""
    event = subject.event
    if not subject.of_quake:
        warning = event.live("VFVO50")
        return headline_of(Event(event.key, [warning])) if warning else ""
    void = {slot for slot, telegram in event.newest.items() if telegram.cancelled}
    if event.tsunami_withdrawn:
        void.update(TSUNAMI_TYPES)
    if subject.lead.type in EARLY_WARNING_TYPES:  # they are cancelled together, within seconds
        void.update(EARLY_WARNING_TYPES)
    rest = [t for t in event.telegrams if t.type in QUAKE_SLOTS and t.type not in void]
    if subject.lead.type == "VTSE51" and event.tsunami_forecast:  # it may be all that we have of the warning
        rest.append(event.tsunami_forecast)
    return headline_of(Event(event.key, rest)) if rest else ""


def _title(telegram: Telegram, language: Language) -> str:
    title = terms.title(telegram, language)
    if telegram.type == types.MARINE and language == "ja":  # JMA titles it as it does the warning on land
        return f"{title.removesuffix('噴火警報').removesuffix('噴火予報')}海上警報"
    if language == "ja":  # JMA's title names the grade, or the volcano
        return title
    if telegram.type == "VTSE41" and telegram.tsunami and telegram.tsunami.grade >= Grade.ADVISORY:
        worst = max(telegram.tsunami.coasts, key=lambda coast: coast.grade)
        return values.grade(worst.grade, language, worst.grade_name, renamed=not worst.unknown_grade)
    # A volcano's EventID is, or ends with, its code.
    code = telegram.event_ids[0].rpartition("_")[2] if telegram.event_ids else ""
    volcano = values.named("volcano", code, "", language) if telegram.type.startswith("VF") else ""
    return (
        say(language, term("%(title)s for %(volcano)s"), title=title, volcano=volcano) if volcano else title
    )
