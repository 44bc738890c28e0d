"""An event's earthquake: when, where, how large, and what JMA says of a tsunami."""

import re
from dataclasses import replace
from functools import lru_cache

from bot.alerts.context import Mention
from bot.alerts.event import Event
from bot.alerts.filing import SHAKING_TYPES, TSUNAMI_TYPES, rank_of
from bot.alerts.subscription import Language
from bot.jma import Grade
from bot.jma.quake import Quake
from bot.jma.telegram import Comment
from bot.render.memo import per_language
from bot.render.text import tidy
from bot.render.views.base import View
from bot.render.views.telegram import telegram_view
from bot.render.wording import naming, values
from bot.render.wording.catalogue import phrase, say
from bot.render.wording.comments import HYPOCENTRE_CORRECTED, NO_TSUNAMI, sentences

_WARNINGS_IN_EFFECT, _EARLY_WARNING_ISSUED = "0211", "0241"
_ONLY_OF_EARTHQUAKES = ("0216", "0228")
# In the order in which they matter.
_OUTLOOKS = {
    _WARNINGS_IN_EFFECT: phrase("tsunami warning or advisory in effect"),
    "0229": phrase("tsunami risk to Japan being assessed"),
    "0216": phrase("tsunami possible"),
    "0212": phrase("slight sea-level changes, no damage expected"),
    "0215": phrase("no tsunami threat"),
    "0230": phrase("no tsunami threat to Japan"),
}
_VOLCANO = re.compile(r"）に([^、。（）\s]{1,40}火山)(?:（[^）]*）)?で")


class QuakeView(View):
    place: str
    time: str
    magnitude: str
    depth: str
    landmark: str
    position: str
    source: str
    assumed: bool
    distant: bool
    eruption: bool
    volcano: str
    others: tuple[str, ...]
    outlook: str
    comments: tuple[str, ...]
    remark: str
    site: str = ""
    estimated: bool = False
    one_station: bool = False


@per_language
def quake_view(event: Event, language: Language) -> QuakeView:
    # A warning (VXSE43) is not to be shown with a magnitude or a depth.
    forecast = event.live("VXSE44", "VXSE45")
    early = forecast or event.live("VXSE43", "VXSE47")
    quake = event.quake or (early.quakes[0] if early and early.quakes else None)
    live = [telegram for slot in SHAKING_TYPES + TSUNAMI_TYPES if (telegram := event.live(slot))]
    eruption = _is_eruption(event, quake)
    sized = quake if quake and (event.quake or forecast) and not (quake.assumed or eruption) else None
    report = event.live("VXSE53", "VXSE52", "VXSE51")
    first = min(live, key=rank_of, default=early)
    comments = _comments(event, eruption)
    codes = {comment.code.removesuffix(" of an eruption") for comment in comments}
    volcano = _VOLCANO.search("".join(t.remark + t.text for t in live)) if eruption else None
    place = _place(quake, language) if quake else ""
    magnitude = values.magnitude(sized, language) if sized else ""
    depth = values.depth(sized.depth_km, language) if sized else ""
    estimated = quake is not None and event.quake is None
    if estimated and live and quake and not quake.assumed:  # beside what was observed, it would pass for fact
        place = place if magnitude else _as_estimate(place, language)
        magnitude, depth = _as_estimate(magnitude, language), _as_estimate(depth, language)
    return QuakeView(
        estimated=estimated,
        one_station=bool(estimated and quake and quake.one_station),
        place=place,
        time=values.date_and_time(
            (quake.origin_at if quake else None) or (first.target_at if first else None), language
        ),
        magnitude=magnitude,
        depth=depth,
        landmark=tidy(sized.landmark) if sized and language == "ja" else "",
        position=values.position(sized.latitude, sized.longitude, language) if sized else "",
        source=tidy(sized.source) if sized else "",
        assumed=bool(quake and quake.assumed),
        distant=any(telegram.distant for telegram in live),
        eruption=eruption,
        volcano=tidy(volcano[1]) if volcano else "",
        others=tuple(_brief(other, language) for other in _others(event)),
        outlook=next((say(language, words) for code, words in _OUTLOOKS.items() if code in codes), ""),
        comments=sentences(comments, language),
        remark=telegram_view(report, language).remark if report else "",
        site=naming.volcano_abroad(tidy(volcano[1]), language) if volcano else place,
    )


def quake_in_context(
    view: QuakeView, event: Event, mention: Mention, under_tsunami: bool, language: Language
) -> QuakeView:
    """What a report said of a tsunami leaves the first line once it is old, or a warning stands here."""
    if mention is Mention.HOLDS or not (report := event.tsunami_outlook):
        return _without_outlook(view) if under_tsunami and view.outlook else view
    said = sentences((c for c in report.comments if c.code == _WARNINGS_IN_EFFECT), language)
    time = values.date_and_time(report.reported_at, language)
    dated = [say(language, "As of %(time)s: %(sentence)s", time=time, sentence=each) for each in said]
    others = [comment for comment in view.comments if comment not in said]
    return replace(view, outlook="", comments=(*(dated if mention is Mention.DATED else ()), *others))


@lru_cache(maxsize=16)
def _without_outlook(view: QuakeView) -> QuakeView:
    return replace(view, outlook="")


def _as_estimate(value: str, language: Language) -> str:
    return value and say(language, "%(value)s (estimate)", value=value)


def _is_eruption(event: Event, quake: Quake | None) -> bool:
    """Later telegrams of the event may not say so again."""
    measured = quake is not None and (quake.over_m8 or quake.magnitude is not None)
    return not measured and any(telegram.eruption_abroad for telegram in event.telegrams)


def _place(quake: Quake, language: Language) -> str:
    name = naming.epicentre(quake, language)
    return name or say(language, "Epicentre unknown")


def _others(event: Event) -> list[Quake]:
    """One tsunami can come of several earthquakes."""
    telegram = event.live(*TSUNAMI_TYPES)
    if telegram is None:
        return []
    paired = len(telegram.quakes) == len(telegram.event_ids) and event.id in telegram.event_ids
    own = telegram.event_ids.index(event.id) if paired else 0
    return [quake for index, quake in enumerate(telegram.quakes) if index != own]


def _brief(quake: Quake, language: Language) -> str:
    time = values.date_and_time(quake.origin_at, language)
    return f"{time} {_place(quake, language)} {values.magnitude(quake, language)}".strip()


def _comments(event: Event, eruption: bool) -> list[Comment]:
    reports = sorted(filter(None, map(event.live, SHAKING_TYPES)), key=rank_of, reverse=True)
    comments = _on_tsunami(event)
    unsaid = {HYPOCENTRE_CORRECTED}
    if event.warned_regions:
        unsaid.add(_EARLY_WARNING_ISSUED)
    report = event.live("VXSE53") or next(iter(reports), None)
    comments += [c for c in report.comments if c.code not in unsaid and not c.about_tsunami] if report else []
    if not eruption:
        return comments
    return [
        Comment(
            NO_TSUNAMI if code == "0215" else code,
            re.sub("この地震によ[るり]、?", "", text).replace("震源の近傍", "近傍"),
        )
        for code, text in comments
        if code not in _ONLY_OF_EARTHQUAKES
    ]


def _on_tsunami(event: Event) -> list[Comment]:
    if (report := event.tsunami_outlook) is None:
        return []
    comments = [comment for comment in report.comments if comment.about_tsunami]
    tsunami = event.tsunami_forecast or event.newest.get("VTSE41")
    if tsunami is None:
        return comments
    # The tsunami telegram knows better, unless the warning that this speaks of has not reached us.
    missed = report.issued_at > tsunami.issued_at and all(c.grade < Grade.ADVISORY for c in event.coasts)
    return [comment for comment in comments if missed and comment.code == _WARNINGS_IN_EFFECT]
