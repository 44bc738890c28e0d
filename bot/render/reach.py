"""A channel may follow its own areas and all Japan too. Its areas lead only where the event touches them."""

from dataclasses import replace

from bot.alerts.filing import EARLY_WARNING_TYPES, TSUNAMI_TYPES
from bot.alerts.locating import has_coast
from bot.alerts.subscription import Topic
from bot.jma import Grade
from bot.render.audience import Audience
from bot.render.subject import Subject


def as_reached(subject: Subject, audience: Audience) -> Audience:
    """Without its areas, if it is told of this only for the sake of the rest of Japan."""
    if not (audience.areas and audience.nationwide and subject.of_quake):
        return audience
    event, areas = subject.event, audience.areas
    if subject.lead.type in EARLY_WARNING_TYPES:
        elsewhere = not audience.nationwide.isdisjoint({Topic.EEW, Topic.EEW_FORECAST}) and not any(
            map(event.warned.reach, areas)
        )
    elif subject.lead.type in TSUNAMI_TYPES and not subject.is_card:
        elsewhere = tsunami_is_elsewhere(subject, audience)
    else:
        shaken = any(reading.counts_as or reading.lgint for reading in map(event.observed.at, areas))
        on_coast = any(has_coast(area, coast) for area in areas for coast in event.coasts)
        elsewhere = not shaken and (
            tsunami_is_elsewhere(subject, audience)
            or (Topic.EARTHQUAKE in audience.nationwide and not on_coast)
        )
    return replace(audience, areas=()) if elsewhere else audience


def tsunami_is_elsewhere(subject: Subject, audience: Audience) -> bool:
    """Whether the channel follows every coast, and the news is of none of its own."""
    if Topic.TSUNAMI not in audience.nationwide:
        return False
    coasts = subject.event.coasts
    serious = [coast for coast in coasts if max(coast.grade, coast.last_grade) >= Grade.ADVISORY]
    changed = [] if subject.is_card else [coast for coast in serious if coast.grade != coast.last_grade]
    news = changed or [coast for coast in serious if coast.grade >= Grade.ADVISORY] or serious or coasts
    return bool(news) and not any(has_coast(area, coast) for area in audience.areas for coast in news)
