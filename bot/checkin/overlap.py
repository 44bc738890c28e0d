"""Check-ins that were open together are read as one, since people answer on whichever they see."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from bot.alerts.checkin import Checkin, Choice, Ending, Origin, Response


class Standing(NamedTuple):
    """Each person's latest answer, the earliest first."""

    current: list[Response]
    still_in_need: list[Response]  # asked for help before the check-in opened, and silent since


def overlapping(checkin: Checkin, every: Sequence[Checkin]) -> list[Checkin]:
    """It and all that it is linked to by overlaps. `every` are the channel's, the oldest first."""
    runs: list[list[Checkin]] = []
    for later in every:
        joined = [run for run in runs if any(_overlap(earlier, later) for earlier in run)]
        runs = [run for run in runs if run not in joined]
        runs.append([*(each for run in joined for each in run), later])
    return next(run for run in runs if checkin in run)


def standing(checkin: Checkin, responses: Mapping[Checkin, Sequence[Response]]) -> Standing:
    """An answer from before `checkin` opened says nothing of its earthquake."""
    given = sorted((each for own in responses.values() for each in own), key=lambda each: each.at)
    latest = sorted({each.person.id: each for each in given}.values(), key=lambda each: each.at)
    answered = {each.person.id for each in responses[checkin]}
    answered |= {each.person.id for each in latest if each.at >= checkin.opened_at}
    return Standing(
        [each for each in latest if each.person.id in answered],
        [each for each in latest if each.person.id not in answered and each.choice is Choice.NEEDS_HELP],
    )


def _overlap(earlier: Checkin, later: Checkin) -> bool:
    """The time of an early ending is not kept, so in doubt they did."""
    if earlier.origin is Origin.DRILL or later.origin is not Origin.EARTHQUAKE:
        return False  # only an earthquake opens one beside another, and that ends a drill
    # A manager closes all that are open, so one that was spared had not opened yet.
    spared = earlier.ending is Ending.CLOSED and later.ending not in (Ending.CLOSED, Ending.CANCELLED)
    return later.opened_at < earlier.closes_at and not spared
