"""Refuses a condition that seems meant for part of a phrase: a subscription has one set for all of it."""

from collections.abc import Sequence
from itertools import pairwise, takewhile

from bot.alerts.keys.errors import SubscriptionError
from bot.alerts.keys.place_item import Item
from bot.alerts.keys.tokens import Role, Token

_CONDITIONS = (Role.SETTING, Role.TOPIC, Role.DRILLS, Role.MENTION)
_NARROWING = (Role.ONLY, Role.NO, Role.UNWANTED, Role.EXCEPT, Role.EXCEPTED, Role.MINUS)
_BINDING = (*_NARROWING, Role.OPEN, Role.WHEN)


def refuse_conditions_of_one_place(tokens: Sequence[Token], items: Sequence[Item]) -> None:
    """`東京は震度4、大阪は津波のみ`, `Tokyo, Kochi (tsunami only)`."""
    wanted = [item.text for item in items if item.key == "areas" and item.choices and not item.excluded]
    names = [at for at, token in enumerate(tokens) if token.role is Role.NAME]
    own = {at for at in names if any(tokens[at].text in text for text in wanted)}
    if len(wanted) < 2 or not own:
        return
    for at, end in pairwise([*names, len(tokens)]):
        stretch = tokens[at + 1 : end]
        if end in own:
            bound = any(token.role in _BINDING for token in stretch)
        else:  # a threshold in brackets at the end of a list is plainly for all of it
            inside = list(takewhile(lambda token: token.role is not Role.CLOSE, stretch))
            roles = [token.role for token in inside]
            bound = roles[:1] == [Role.OPEN] and Role.TOPIC in roles and any(r in _NARROWING for r in roles)
            bound = bound and tokens[at - 1].role is Role.COMMA
        condition = next((token for token in stretch if token.role in _CONDITIONS), None)
        if at in own and condition and bound:
            raise SubscriptionError("areas", f"{tokens[at].text} {condition.text}", "one_place")
