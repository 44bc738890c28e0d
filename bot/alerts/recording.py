"""What each of a channel's cards has told, once a telegram has been acted on."""

from collections import defaultdict
from collections.abc import Sequence

from bot.alerts.changes import FALLS, RISES, Change, Trend
from bot.alerts.findings import Findings
from bot.alerts.interests import EARLY_WARNING, OF_A_QUAKE, TSUNAMI
from bot.alerts.interests.tsunami import TsunamiInterests
from bot.alerts.news import News
from bot.alerts.statements import ANYWHERE, LASTING, Hazard, Statement, Weight
from bot.alerts.subscription import Subscription
from bot.alerts.told import NO_TSUNAMI_HERE, Card, Heard, Ping, Told

_NOTHING = Told()


def record(
    news: News,
    subscriptions: Sequence[Subscription],
    found: Findings,
    pings: Sequence[Ping],
    cards: Sequence[Card],
    heard: Heard,
    own: int | None,
    home: int | None,
) -> dict[int | None, Told]:
    """By the index of each card that differs, and None for a new one. A statement is kept on one card."""
    speaker = home if home is None or own is None else own  # the card that shows this telegram
    kept = _worth_keeping(found, pings)
    if not cards:
        return {None: _of_this_telegram(news, subscriptions, found, pings, _NOTHING, kept, opens=True)}
    placed = _placed(kept, found, heard, speaker)
    before: dict[int | None, Told] = {index: card.told for index, card in enumerate(cards)}
    after = dict(before)
    if speaker is None:
        after[None] = _NOTHING
    if speaker is None and own is not None:  # the new card takes over from one that has grown old
        after[None], after[own] = _carried_over(before[own]), before[own]._replace(closed=True)
        placed[None] += placed[own]
    for index, told in after.items():
        if not told.closed:
            left = [s for s in told.statements if not _is_replaced(s, found, on_speaker=index == speaker)]
            after[index] = Told((*left, *placed[index]), *told[1:])
        elif not any(_stands(news, statement) for statement in told.statements):
            after[index] = told._replace(statements=())  # it will show the end, and needs no further edit
    told = after[speaker]
    after[speaker] = _of_this_telegram(
        news, subscriptions, found, pings, told, told.statements, opens=speaker is None
    )
    return {index: told for index, told in after.items() if told != before.get(index)}


def _worth_keeping(found: Findings, pings: Sequence[Ping]) -> tuple[Statement, ...]:
    pinged, kept = max(ping.intensity for ping in pings) if pings else 0, []
    for key, (before, after) in found.pairs.items():
        if (pinged or before) and after.hazard is Hazard.SHAKING:
            was_pinged = before and before.key == key and before.weight is Weight.GRAVE
            if 0 < pinged <= after.level or (was_pinged and before and before.level <= after.level):
                after = after._replace(weight=Weight.GRAVE)  # so that they hear if it is taken back
        elif not after.weight and after.hazard is not Hazard.SHAKING:
            continue  # it is over, so the next must meet the thresholds anew
        kept.append(after)
    return tuple(kept)


def _placed(
    statements: Sequence[Statement], found: Findings, heard: Heard, speaker: int | None
) -> defaultdict[int | None, list[Statement]]:
    """A warning stays with the card that told it, until it rises."""
    placed: defaultdict[int | None, list[Statement]] = defaultdict(list)
    risen = {change.after.key for change in found.changes if change.trend in RISES}
    for statement in statements:
        stays = statement.hazard in LASTING and statement.key not in risen
        placed[heard.holders.get(statement.key, speaker) if stays else speaker].append(statement)
    return placed


def _is_replaced(statement: Statement, found: Findings, *, on_speaker: bool) -> bool:
    if statement.place != ANYWHERE:  # another card loses only what was read from it
        pair = found.pairs.get(statement.key)
        return pair is not None and (on_speaker or (statement.hazard in LASTING and pair[0] is not None))
    return (on_speaker or statement.hazard in LASTING) and any(
        after.hazard is statement.hazard and (after.in_force or statement.in_force)
        for _, after in found.pairs.values()
    )


def _of_this_telegram(
    news: News,
    subscriptions: Sequence[Subscription],
    found: Findings,
    pings: Sequence[Ping],
    told: Told,
    statements: tuple[Statement, ...],
    *,
    opens: bool,
) -> Told:
    slots = dict(told.slots) if told.slots else {}
    if news.telegram.cancelled:
        # The kinds of early warning are cancelled together. Say so once, but always for the warning itself.
        together = set(EARLY_WARNING.slots) - {"VXSE43"} if news.family is EARLY_WARNING else set()
        slots = {
            slot: edition for slot, edition in slots.items() if slot != news.slot and slot not in together
        }
    for family in () if news.telegram.cancelled else found.families:
        for slot in family.slots if slots.keys().isdisjoint(family.slots) else (news.slot,):
            if slot in news.editions:
                slots[slot] = news.editions[slot]

    if NO_TSUNAMI_HERE not in statements and _reassures(news, subscriptions):
        statements += (NO_TSUNAMI_HERE,)
    earlier = _pings_that_stand(told.pings, statements, found) if told.pings else ()
    return Told(statements, slots, (*earlier, *pings), _on_the_card(told, found, opens=opens))


def _pings_that_stand(pings: Sequence[Ping], statements: Sequence[Statement], found: Findings) -> list[Ping]:
    taken_back = any(
        change.trend in FALLS and change.after.hazard is Hazard.SHAKING and change.weight >= Weight.SERIOUS
        for change in found.changes
    )
    strongest = max((s.level for s in statements if s.hazard is Hazard.SHAKING), default=0)
    return [ping for ping in pings if not taken_back or ping.intensity <= strongest]


def _on_the_card(told: Told, found: Findings, *, opens: bool) -> tuple[Change, ...]:
    """The changes that the card must say itself, since its event as it stands does not show them."""
    of_what_was_told = [change for change in found.changes if change.before]
    if opens and of_what_was_told and any(change.trend is not Trend.NONE for change in of_what_was_told):
        return found.changes
    if not (found.changes and (told.changes or of_what_was_told)):
        return told.changes
    newest = {change.after.key: change for change in (*told.changes, *found.changes)}
    return tuple(
        change
        for change in newest.values()
        if change.trend is Trend.ENDED and change.after.hazard is Hazard.SHAKING
    )


def _reassures(news: News, subscriptions: Sequence[Subscription]) -> bool:
    """Whether the card now says that no tsunami is coming to the channel's coasts."""
    if news.family not in OF_A_QUAKE or not (news.summary.reassures or news.event.coasts):
        return False
    coasts = news.shown.get(TSUNAMI)
    return not isinstance(coasts, TsunamiInterests) or not any(
        statement.in_force
        for subscription in subscriptions
        for statement in coasts.on_coasts_of(subscription)
    )


def _carried_over(old: Told) -> Told:
    """Older telegrams stay known, so that their cancellation is told, but are not the new card's subject."""
    return Told(tuple(s for s in old.statements if s.hazard in LASTING), dict.fromkeys(old.slots, ""))


def _stands(news: News, statement: Statement) -> bool:
    return statement.hazard in LASTING and news.situation.present_of(statement).in_force
