"""Whom a subscription pings. Only the fixed words and strictly formed ids get through."""

import re

from bot.alerts.keys.errors import SubscriptionError
from bot.alerts.keys.words import OFF, narrow, nearest

DISCORD_ID = "[0-9]{1,20}"
SLACK_USER_ID = "[UW][A-Z0-9]{1,20}"
_SLACK_GROUP_ID = "S[A-Z0-9]{1,20}"
_LABEL = r"(?:\|[^<>]*)?"
_CROWDS = ("@here", "@channel", "@everyone")
_HAS_DIGIT = "(?=.*[0-9])"  # tells a bare id from a name in capitals, such as SRE

_FORMS = [
    ("@", "(?ai)@?(here|channel|everyone)"),
    ("@", f"<!(here|channel|everyone){_LABEL}>"),
    ("user:", f"(?i:user):({DISCORD_ID}|{SLACK_USER_ID})"),
    ("user:", f"<@!?({DISCORD_ID}|{SLACK_USER_ID}){_LABEL}>"),
    ("user:", f"{_HAS_DIGIT}({SLACK_USER_ID})"),
    ("role:", f"(?i:role):({DISCORD_ID}|{_SLACK_GROUP_ID})"),
    ("role:", f"<@&({DISCORD_ID})>"),
    ("role:", rf"<!subteam\^({_SLACK_GROUP_ID}){_LABEL}>"),
    ("role:", f"{_HAS_DIGIT}({_SLACK_GROUP_ID})"),
    ("role:", "([0-9]{15,20})"),  # a shorter number is no Discord id: more likely an intensity
]


def read_mentions(text: str) -> list[str]:
    """Each mention in the text, in the form that `Subscription.mention` holds."""
    words = re.findall(r"<[^<>]*>|[^\s,、;]+", re.sub(r":\s+", ":", narrow(text)))
    if len(words) == 1 and words[0].casefold() in OFF:
        return []
    return [_mention(word) for word in words]


def mention_suits(mention: str, platform: str) -> bool:
    """Whether `slack`, `discord` or `console` can ping a mention that has been read."""
    if mention in _CROWDS:
        return (mention, platform) != ("@channel", "discord")
    return platform in ("console", "discord" if mention.partition(":")[2].isdigit() else "slack")


def _mention(word: str) -> str:
    for prefix, pattern in _FORMS:
        if found := re.fullmatch(pattern, word):
            return prefix + (found[1].casefold() if prefix == "@" else found[1])
    near = nearest("@" + word.lstrip("@"), _CROWDS, cutoff=0.75)
    if not near and re.fullmatch(r"(@|role:|user:)?@?[^\W\d][\w.-]*", word):
        raise SubscriptionError("mention", word, "mention_name")
    raise SubscriptionError("mention", word, "invalid", near or (*_CROWDS, "user:ID", "role:ID"))
