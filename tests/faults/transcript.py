"""What each channel's readers see, in a form that two runs can be compared by."""

import re
from collections import Counter
from typing import NamedTuple


class Seen(NamedTuple):
    kind: str
    text: str
    pings: tuple[str, ...]


def _seen(kind, message):
    # `pings` has the mention, which on Slack an edit takes out. Slack's link to a card names the card's id.
    text = re.sub(r"\s*(@here|<!here>|<https://slack\.com/archives/[^>]+>)", "", message.text)
    return Seen(kind, text, tuple(message.pings))


def comparable(conversation):
    """What is cancelled before its turn comes pings nobody, so a storm may rightly differ there."""
    cancellations = [at for at, seen in enumerate(conversation) if re.search("取消|CANCELLED", seen.text)]
    last = max(cancellations, default=0)
    return tuple(seen._replace(pings=()) if at < last else seen for at, seen in enumerate(conversation))


def on_slack(slack, channel):
    """A tuple for each card: the card, then its replies and announcements in order."""
    conversations = {}
    for message in slack.channels[channel].messages.values():
        link = re.search(r"/archives/\w+/p(\d+)(\d{6})", message.text)
        if card := message.thread_ts or (link and f"{link[1]}.{link[2]}"):
            conversations[card].append(_seen("announce" if message.broadcast or link else "reply", message))
        else:
            conversations[message.ts] = [_seen("card", message)]
    return [tuple(conversation) for conversation in conversations.values()]


def on_discord(discord, channel):
    shown, conversations = discord.messages(channel), []
    for card in (message for message in shown if not message.reference):
        later = [*discord.thread(card.id), *(message for message in shown if message.reference == card.id)]
        later.sort(key=lambda message: int(message.id))
        rest = (_seen("announce" if message.reference else "reply", message) for message in later)
        conversations.append((_seen("card", card), *rest))
    return conversations


def of(stage, to):
    platform, _, channel = to.partition(":")
    return on_slack(stage.slack, channel) if platform == "slack" else on_discord(stage.discord, channel)


def messages(transcripts):
    return Counter(
        (to, seen)
        for to, conversations in transcripts.items()
        for conversation in conversations
        for seen in conversation
    )


def differences(calm, stormy):
    """Empty if every channel ended with the same cards, and the same messages in order under each."""
    expected, found = messages(calm), messages(stormy)
    faults = [f"{to} lacks {seen}" for to, seen in (expected - found).elements()]
    faults += [f"{to} has too many of {seen}" for to, seen in (found - expected).elements()]
    return faults or [f"{to} is out of order" for to in calm if sorted(calm[to]) != sorted(stormy[to])]
