"""From tokens to a list of places."""

from collections.abc import Iterable, Sequence

from bot.alerts.keys.addresses import is_latin_street
from bot.alerts.keys.errors import SubscriptionError
from bot.alerts.keys.exclusions import mark_exclusions
from bot.alerts.keys.narrowing import narrowed
from bot.alerts.keys.place_faults import unknown
from bot.alerts.keys.place_item import MARKS, Item
from bot.alerts.keys.tokens import Role, Token, has_city
from bot.places.names import Meaning

_JOINTS = {Role.COMMA, Role.AND, Role.OF, Role.IN, Role.OPEN, Role.CLOSE, Role.FILLER, Role.ADDRESS}


def read_items(tokens: Iterable[Token], key: str, either: bool = False) -> list[Item]:
    """If `either`, a name may be an area or a volcano, and `key` is tried first. Raises SubscriptionError."""
    items = narrowed(_items(list(tokens), key, either))
    mark_exclusions(items)
    return items


def _items(tokens: Sequence[Token], key: str, either: bool) -> list[Item]:
    items: list[Item] = []
    gap: list[Token] = []
    brackets = [0]
    for number, token in enumerate(tokens, 1):
        named = bool(gap) and gap[-1].role is Role.LIST
        if token.role is Role.UNKNOWN:
            raise unknown(key, token.text, either and not named)
        if token.role in (Role.NAME, Role.ALL, Role.JAPAN):
            item = _item(token, key, either and not named)
            item.gap, item.bracket, gap = gap, brackets[-1], []
            items.append(item)
        elif token.role is Role.EXCEPTED:
            if not items or any(each.role not in (Role.CLOSE, Role.ADDRESS) for each in gap):
                raise SubscriptionError(key, token.text, "dangling")
            items[-1].closes = True
        elif token.role is Role.INCLUDED and not token.text.isascii():
            if not items or gap:
                raise SubscriptionError(key, token.text, "dangling")
            first = next(
                i for i in reversed(items) if i is items[0] or not (i.gap and i.joined(Role.AND, Role.COMMA))
            )
            first.gap = [*first.gap, token]
            gap.append(token._replace(role=Role.FILLER))
        else:
            if gap and gap[-1].role in MARKS - {Role.DASH} and token.role not in _JOINTS | {Role.LIST}:
                raise SubscriptionError(key, gap[-1].text, "dangling")
            gap.append(token)
            key = token.key if token.role is Role.LIST else key
            if token.role is Role.OPEN:
                brackets.append(number)
            elif token.role is Role.CLOSE and len(brackets) > 1:
                brackets.pop()
    for token in gap:
        if token.role in (Role.MINUS, Role.EXCEPT) or (token.role is Role.DASH and token is gap[-1]):
            raise SubscriptionError(key, token.text, "dangling")
    _check_addresses(tokens)
    return items


def _item(token: Token, key: str, either: bool) -> Item:
    if token.role is not Role.NAME:
        return Item("areas" if either and token.role is Role.JAPAN else key, token.text)
    found = {"areas": token.meaning.areas, "volcanoes": token.meaning.volcanoes}
    if either and not found[key] and not token.text.isdecimal():
        key = "areas" if key == "volcanoes" else "volcanoes"
    if not found[key]:
        raise unknown(key, token.text, either=False)
    return Item(key, token.text, token.meaning, found[key])


def _check_addresses(tokens: Sequence[Token]) -> None:
    """A postcode or a street counts for nothing, so it needs its municipality."""
    passed = (Role.COMMA, Role.OPEN, Role.CLOSE, Role.ADDRESS)
    for at, token in enumerate(tokens):
        if token.role is not Role.ADDRESS:
            continue
        sides = (tokens[at + 1 :], tokens[:at][::-1])
        after, before = (next((t.meaning for t in side if t.role not in passed), Meaning()) for side in sides)
        if is_latin_street(token.text):  # it comes first, so `Tokyo 4-5 Osaka` has none
            fits = has_city(after.namesakes) and not (at and tokens[at - 1].role is Role.NAME)
        else:
            fits = bool(after.areas or before.areas) and any(has_city(t.meaning.areas) for t in tokens)
        if not fits:
            raise SubscriptionError("areas", token.text, "address")
