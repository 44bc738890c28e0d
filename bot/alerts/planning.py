"""What one telegram means for one channel: a card, an announcement, a reply, an edit, or nothing."""

from collections.abc import Sequence
from datetime import timedelta
from typing import NamedTuple

from bot.alerts.actions import Action, Kind, Urgency, response_to
from bot.alerts.changes import FALLS, Change, Trend
from bot.alerts.filing import is_endless, topic_of
from bot.alerts.findings import Findings, find
from bot.alerts.interests import EARLY_WARNING, TSUNAMI
from bot.alerts.news import News
from bot.alerts.pings import Mentions, mentions_due
from bot.alerts.reasons import ALL_JAPAN, Reason, because, for_change
from bot.alerts.recording import record
from bot.alerts.statements import LASTING, Hazard, Statement, Weight
from bot.alerts.subscription import Subscription, Topic
from bot.alerts.told import NOTHING_HEARD, Card, Heard, Told

# For an EventID that is a volcano's code, or empty, and so never ends.
CARD_LIFE = timedelta(hours=24)
_KEEP_TRUE, _NO_CHANGE = because("keep_true"), because("no_change")


class Step(NamedTuple):
    card: int | None  # its index among the channel's cards; None for a new one
    told: Told
    actions: tuple[Action, ...]
    current: bool = True  # from now on the card shows this telegram


class Verdict(NamedTuple):
    reason: Reason
    steps: tuple[Step, ...] = ()
    changes: tuple[Change, ...] = ()

    @property
    def actions(self) -> tuple[Action, ...]:
        return tuple(action for step in self.steps for action in step.actions)


def judge(
    news: News, subscriptions: Sequence[Subscription], cards: Sequence[Card] = (), pinged: Sequence[Card] = ()
) -> Verdict:
    """`cards` are the channel's of this event and related ones, and `pinged` any others that have pinged."""
    if news.telegram.drill:
        subscriptions = [subscription for subscription in subscriptions if subscription.drills]
    if not subscriptions:
        return Verdict(because("drill") if news.telegram.drill else _topic_off(news))
    own = _own_card(news, cards) if cards else None
    heard = Heard(cards, news.own_keys, news.now) if cards else NOTHING_HEARD
    found, silence = _look(news, subscriptions, heard, None if own is None else cards[own].told)
    if own is None and not found.changes:
        return Verdict(silence)

    mentions = mentions_due(news, found, (*cards, *pinged))
    home, kind = _home(news, found, mentions, cards, own, heard)
    post = _post(news, found, kind, mentions)
    told = record(news, subscriptions, found, mentions.for_shaking, cards, heard, own, home)
    steps = [Step(None, told[None], (post,))] if home is None else []
    for index, card in enumerate(cards):
        edit = keep_true(news, found.changes)
        after = told.get(index, card.told)
        if after.closed or (card.event_key == news.event.key and _is_worn_out(news, card)):
            # An old card is rewritten only for what it is about.
            warned = any(statement.key in found.pairs for statement in card.told.statements)
            about = bool(card.told.slots.get(news.slot)) and (
                news.telegram.cancelled or (warned and _lasts(found))
            )
            if about or index in told:
                posts = (post,) * (index == home and post.kind is not Kind.EDIT)
                steps.append(Step(index, after, (*posts, edit), current=about or bool(posts)))
        elif index == home and post.kind is not Kind.EDIT:
            steps.insert(0, Step(index, after, (post, edit)))
        elif index in told or card.event_key in news.own_keys:
            steps.append(Step(index, after, (edit,)))
    return Verdict(post.reason if found.changes else silence, tuple(steps), found.changes)


def keep_true(news: News, changes: Sequence[Change] = ()) -> Action:
    if news.family is EARLY_WARNING:
        urgency = Urgency.EARLY_WARNING - 1
    else:  # a card that still shows a danger that is over misleads, so its edit does not wait with the rest
        eased = any(change.trend in FALLS and change.weight >= Weight.SERIOUS for change in changes)
        urgency = Urgency.WARNING if eased or news.telegram.cancelled else Urgency.EDIT
    return Action(Kind.EDIT, _KEEP_TRUE, urgency)


def _own_card(news: News, cards: Sequence[Card]) -> int | None:
    return next((i for i, c in enumerate(cards) if c.event_key == news.event.key and not c.told.closed), None)


def _look(
    news: News, subscriptions: Sequence[Subscription], heard: Heard, told: Told | None
) -> tuple[Findings, Reason]:
    """What has changed, and the reason to give if nothing has."""
    if news.stale or (told and told.slots.get(news.slot) == news.edition):
        return find(news, (), subscriptions, heard), because("stale")
    found = find(news, news.shown if told is None else (news.family,), subscriptions, heard)
    # It opens no card, so it speaks for its own family alone.
    if told is None and heard.statements and not found.rises:
        found = find(news, (news.family,), subscriptions, heard)
    if news.telegram.cancelled:
        if told and news.slot in told.slots and not found.changes:
            report = Statement(Hazard.REPORT, ALL_JAPAN, 1, Weight.LESSER, scope=news.slot)
            found.changes = (Change(Trend.WITHDRAWN, report, report.unlisted()),)
        return found, because("never_told")
    if news.too_old and found.pairs and not _is_owed(news, found, heard):
        return Findings(), news.too_old
    if found.pairs:
        return found, _NO_CHANGE
    return found, _topic_off(news) if news.telegram.distant or not found.refusal else found.refusal


def _is_owed(news: News, found: Findings, heard: Heard) -> bool:
    """However late it comes: a tsunami that is in force, and the rest of what was told."""
    if any(after.hazard is Hazard.TSUNAMI and after.in_force for _, after in found.pairs.values()):
        return True
    if news.family is EARLY_WARNING or (news.backlog and news.family is not TSUNAMI):
        return False
    told = [key for key in found.pairs if key in heard.statements]
    # One routine report does not follow from another.
    return any(
        key[0] is not Hazard.REPORT or news.telegram.corrected or news.telegram.fragment for key in told
    )


def _home(
    news: News, found: Findings, mentions: Mentions, cards: Sequence[Card], own: int | None, heard: Heard
) -> tuple[int | None, Kind]:
    """The card that it goes under, None for a new one, and as what. An ending goes where the start did."""
    if own is None and found.rises:
        return None, Kind.CARD
    kind = Kind.ANNOUNCE if mentions.names else response_to(found.changes)
    if not found.changes:
        return own, kind
    gravest = found.changes[0]
    holder = heard.holders.get(gravest.after.key, own)
    home = holder if gravest.trend in FALLS or own is None else own
    worn_out = home is not None and home == own and _is_worn_out(news, cards[home])
    replaced = worn_out and kind is not Kind.EDIT and not (news.telegram.cancelled or news.too_old)
    return (None, Kind.CARD) if home is None or replaced else (home, kind)


def _post(news: News, found: Findings, kind: Kind, mentions: Mentions) -> Action:
    if not found.changes:
        return keep_true(news)
    gravest, urgency = found.changes[0], found.urgency
    if news.telegram.cancelled:
        urgency = Urgency.EARLY_WARNING if news.family is EARLY_WARNING else Urgency.WARNING + 50
    elif kind is Kind.REPLY:
        urgency = Urgency.REPLY
    elif gravest.after.hazard in LASTING and gravest.weight >= Weight.SERIOUS:
        urgency = max(urgency, Urgency.WARNING)
    reason = for_change(gravest, found.reason if kind is Kind.CARD else "")
    return Action(kind, reason, urgency, mentions.names)


def _is_worn_out(news: News, card: Card) -> bool:
    return news.now - card.opened_at >= CARD_LIFE and is_endless(news.event.id)


def _lasts(found: Findings) -> bool:
    return any(key[0] in LASTING for key in found.pairs)


def _topic_off(news: News) -> Reason:
    return because("topic_off", Topic.DISTANT if news.telegram.distant else topic_of(news.telegram.type))
