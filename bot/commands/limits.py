"""What a channel may ask for from the chat. The config file has no such limits."""

from collections.abc import Sequence

from bot.alerts.keys import mention_suits
from bot.alerts.keys.selection import Selection
from bot.alerts.roster import platform_of
from bot.alerts.subscription import Subscription
from bot.commands.caller import Caller, Refusal
from bot.places import Place

MOST_SUBSCRIPTIONS = 25
MOST_PLACES = 100
MOST_MENTIONS = 10
LONGEST_TEXT = 3000


def check_length(caller: Caller, text: str) -> None:
    if len(text) > LONGEST_TEXT:
        raise Refusal(
            caller.say(
                f"入力が長すぎます（{len(text)}文字）。{LONGEST_TEXT}文字までにしてください。",
                f"That is too long: {len(text)} characters, where {LONGEST_TEXT} is the most.",
            )
        )


def check_room(caller: Caller, held: int) -> None:
    if held >= MOST_SUBSCRIPTIONS:
        raise Refusal(
            caller.say(
                f"購読は1チャンネルに{MOST_SUBSCRIPTIONS}件までです。不要なものを解除するか、地域を1件にまとめてください。",
                f"A channel can have at most {MOST_SUBSCRIPTIONS} subscriptions. "
                "Remove one, or put several areas in one.",
            )
        )


def _written(places: Sequence[Place]) -> int:
    selection = Selection.of(places)
    return len(selection.named) + len(selection.excluded)


async def check_rule(caller: Caller, rule: Subscription) -> None:
    """Every mention is checked, old ones too: a lower threshold would make them ping more."""
    if max(_written(rule.areas), _written(() if rule.volcanoes == "all" else rule.volcanoes)) > MOST_PLACES:
        raise Refusal(
            caller.say(
                f"1件の購読に指定できる地域と火山は、それぞれ{MOST_PLACES}か所までです。都道府県でまとめてください。",
                f"A subscription can have at most {MOST_PLACES} areas, and as many volcanoes. "
                "Use prefectures, or a second subscription.",
            )
        )
    if len(rule.mention) > MOST_MENTIONS:
        raise Refusal(
            caller.say(
                f"メンションは1件の購読に{MOST_MENTIONS}件までです。",
                f"A subscription can have at most {MOST_MENTIONS} mentions.",
            )
        )
    platform = platform_of(caller.channel)
    for mention in rule.mention:
        if not mention_suits(mention, platform):
            raise Refusal(
                caller.say(
                    f"{mention} は {platform.title()} では使えないメンションです。",
                    f"{mention} cannot be pinged on {platform.title()}.",
                )
            )
        await caller.check_mention(mention)
