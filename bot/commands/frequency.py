"""How often a subscription would have started a card, among the stored telegrams."""

import math
import time
from collections import defaultdict, deque
from datetime import datetime, timedelta
from typing import NamedTuple

from bot.alerts.subscription import Subscription
from bot.commands.caller import Caller
from bot.commands.stored import opens_card, replay, serves
from bot.intake import REHEARSAL
from bot.pipeline import Pipeline
from bot.store import command_queries
from bot.store.command_queries import Filed

PATIENCE = 2.0  # seconds, after which the count stops and covers a shorter span
_PAGE, _MOST_PAGES = 250, 24
_LONGEST_SPAN = timedelta(days=366)


class Count(NamedTuple):
    cards: int
    since: datetime


async def how_often(pipeline: Pipeline, caller: Caller, subscription: Subscription) -> str:
    found, now = await count(pipeline, subscription, PATIENCE), pipeline.clock()
    if found is None:
        return caller.say(
            "保存済みの電文がまだないため、通知の頻度の目安は出せません。",
            "No reports are stored yet, so there is no telling how often it would fire.",
        )
    hours = max(math.ceil((now - found.since) / timedelta(hours=1)), 1)
    if hours > 48:
        span = caller.say(f"{round(hours / 24)}日間", f"{round(hours / 24)} days")
    else:
        span = caller.say(f"{hours}時間", "hour" if hours == 1 else f"{hours} hours")
    since = caller.time(found.since, now)
    return caller.say(
        f"目安：保存済みの過去{span}（{since} 以降）の電文では、{found.cards}回の通知になる設定です。",
        f"It would have fired {found.cards} time{'s' * (found.cards != 1)} "
        f"among the stored reports of the last {span} (since {since}).",
    )


async def count(pipeline: Pipeline, subscription: Subscription, patience: float) -> Count | None:
    deadline = time.monotonic() + patience
    filed = await _index(pipeline)
    if not filed:
        return None
    by_event = defaultdict(list)
    for each in filed:
        if serves(each.type, subscription.topics):
            by_event[each.event_key].append(each)
    # The event with the newest telegram first, so that all telegrams after `floor` have been tried.
    waiting = deque(event[::-1] for event in by_event.values())
    openers: list[int] = []
    while waiting:
        decided = await replay(pipeline, waiting.popleft(), [subscription], None)
        openers += [each.id for each, decision in decided if opens_card(decision)]
        if time.monotonic() > deadline:
            break
    floor = waiting[0][-1].id if waiting else 0
    since = min((each.issued_at for each in filed if each.id > floor), default=pipeline.clock())
    return Count(sum(number > floor for number in openers), since)


async def _index(pipeline: Pipeline) -> list[Filed]:
    """Newest first. Volcano warnings outlive the retention, and would make the span look longer."""
    since = pipeline.clock() - min(pipeline.config.retention, _LONGEST_SPAN)
    filed: list[Filed] = []
    for _ in range(_MOST_PAGES):
        before = filed[-1].id if filed else None
        if not (
            page := await pipeline.database.run(command_queries.filed_before, before, since, REHEARSAL, _PAGE)
        ):
            break
        filed += page
    return filed
