"""The grammar of a list of places: which names narrow each other, and which are left out."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from bot.alerts.keys.addresses import is_latin_street
from bot.alerts.keys.errors import SubscriptionError
from bot.alerts.keys.place_faults import ambiguous, offers, unknown
from bot.alerts.keys.tokens import Role, Token, has_city, is_prefecture
from bot.places.groups import Area, Group
from bot.places.names import Meaning, meaning_of
from bot.places.subtraction import lies_in, overlaps

_JOINTS = {Role.COMMA, Role.AND, Role.OF, Role.IN, Role.OPEN, Role.CLOSE, Role.FILLER, Role.ADDRESS}
_MARKS = {Role.MINUS, Role.DASH, Role.EXCEPT}


@dataclass(eq=False)
class Item:
    """One place of the list. With no `choices` it is all of them."""

    key: str  # `areas` or `volcanoes`
    text: str
    meaning: Meaning = field(default_factory=Meaning)
    choices: tuple[Area, ...] = ()
    gap: Sequence[Token] = ()  # what stands between the last item and this
    bracket: int = 0  # which pair of brackets it is in
    outer: tuple[Area, ...] = ()  # the prefecture or city that was written to narrow it
    closes: bool = False  # 以外 follows
    excluded: bool = False

    def after(self, *roles: Role) -> bool:
        return any(token.role in roles for token in self.gap)

    def joined(self, *roles: Role) -> bool:
        """Whether only spaces, or these, part it from the last item."""
        return all(token.role in roles for token in self.gap)


def read_items(tokens: Iterable[Token], key: str, either: bool = False) -> list[Item]:
    """If `either`, a name may be an area or a volcano, and `key` is tried first. Raises SubscriptionError."""
    items = _narrowed(_items(list(tokens), key, either))
    _mark_after(items)
    _mark_before(items)
    return items


def settle(items: Sequence[Item]) -> None:
    """Leaves each with one choice. An exclusion is looked for in what is included."""
    for item in sorted(items, key=lambda item: item.excluded):
        included = [a for each in items if not each.excluded and each.key == item.key for a in each.choices]
        if item.excluded and item.key == "areas" and not item.outer:
            likely = [area for area in item.choices if not included or overlaps(area, included)]
            inside = [area for area in item.meaning.namesakes if not included or overlaps(area, included)]
            groups = [area for area in inside if isinstance(area, Group)]
            if groups and item.meaning.areas[0].key.startswith("coast:"):
                likely = []  # the islands of 壱岐・対馬 can be left out, though its coast cannot
                inside = [*groups]
            item.choices = _distinct([*likely, *groups] if likely else inside) or item.choices
        if len(item.choices) > 1:
            raise ambiguous(item.key, item.text, item.choices)


def _distinct(areas: Sequence[Area]) -> tuple[Area, ...]:
    kept: list[Area] = []
    for area in areas:
        if not any(lies_in(area, [other]) and lies_in(other, [area]) for other in kept):
            kept.append(area)
    return tuple(kept)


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
            if gap and gap[-1].role in _MARKS - {Role.DASH} and token.role not in _JOINTS | {Role.LIST}:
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
    """A postcode or a street counts for nothing, so it needs a place beside it."""
    passed = (Role.COMMA, Role.OPEN, Role.CLOSE, Role.ADDRESS)
    for at, token in enumerate(tokens):
        if token.role is not Role.ADDRESS:
            continue
        sides = (tokens[at + 1 :], tokens[:at][::-1])
        after, before = (next((t.meaning for t in side if t.role not in passed), Meaning()) for side in sides)
        if is_latin_street(token.text):  # it comes first, so `Tokyo 4-5 Osaka` has none
            fits = has_city(after.namesakes) and not (at and tokens[at - 1].role is Role.NAME)
        else:
            fits = bool(after.areas or before.areas)
        if not fits:
            raise SubscriptionError("areas", token.text, "address")


def _narrowed(items: Sequence[Item]) -> list[Item]:
    """Makes one item of 広島県 府中市, and of Shibuya, Tokyo, Japan."""
    marked = {item.bracket for item in items if item.closes or item.after(*_MARKS)}
    kept: list[Item] = []
    for item in items:
        if item.key == "areas" and item.choices:
            item.outer = _prefix(item)
        last = kept[-1] if kept else None
        if not last or last.closes or not last.choices or "volcanoes" in (last.key, item.key):
            kept.append(item)
        elif not item.choices:
            if item.text.casefold() != "japan" or not item.joined(Role.COMMA, Role.ADDRESS, Role.IN):
                kept.append(item)
        elif (item.bracket != last.bracket and item.bracket in marked) or not _merge(last, item):
            if len(item.choices) > 1 and last.outer and item.joined(Role.AND, Role.COMMA):
                item.choices = item.meaning.within(last.outer) or item.choices  # 東京都港区・中央区
                item.outer = last.outer if len(item.choices) == 1 else ()
            elif len(item.choices) > 1 and item.after(Role.INCLUDED):
                item.choices = item.meaning.within(last.choices) or item.choices
            kept.append(item)
    return kept


def _prefix(item: Item) -> tuple[Area, ...]:
    """The prefecture or city with which a name such as 東京都港区 begins."""
    for cut in range(len(item.text) - 1, 1, -1) if item.text[0] > "\u3000" else ():
        outer = meaning_of(item.text[:cut]).areas
        if len(outer) == 1 and outer != item.choices and Meaning(item.choices).within(outer):
            return outer
    return ()


def _merge(first: Item, second: Item) -> bool:
    """If one of the two narrows the other, the first becomes the narrower."""
    if any(":" in item.text for item in (first, second)):
        return False
    inward, outward = _second_in_first(first, second), _first_in_second(first, second)
    if outward and (not inward or is_prefecture(second.meaning)):
        first.choices, first.meaning = outward, Meaning(outward, (), outward)
    elif inward:
        outer = tuple(area for area in _names_of(first) if lies_in(inward[0], [area]))
        first.outer = tuple(area for area in first.choices if area in outer) or outer
        first.choices, first.meaning = inward, Meaning(inward, (), inward)
    elif second.gap and second.joined(Role.OF):
        raise unknown("areas", f"{first.text}の{second.text}", either=False)
    else:
        return False
    first.text, first.closes = f"{first.text} {second.text}", second.closes
    return True


def _second_in_first(first: Item, second: Item) -> tuple[Area, ...]:
    """`広島県 府中市`, `東京の港区`, `東京（23区）`. A dot narrows only an ambiguous name."""
    words = [token.text for token in second.gap]
    dotted = words == ["・"] and len(second.choices) > 1
    if not (dotted or words == ["のうち"] or second.joined(Role.OF, Role.OPEN)):
        return ()
    if isinstance(first.choices[0], Group):
        return tuple(area for area in second.choices if words and not dotted and lies_in(area, first.choices))
    if is_prefecture(Meaning(first.choices)) and is_prefecture(second.meaning):
        return ()  # 福島 石川 is two prefectures, although Fukushima has a town named Ishikawa
    return second.meaning.within(_names_of(first))


def _first_in_second(first: Item, second: Item) -> tuple[Area, ...]:
    """`Shibuya, Tokyo`, `府中（東京）`, `Fuchu in Tokyo`. Only in Latin letters does a comma narrow."""
    comma = first.text[0] < "\u3000" and second.after(Role.COMMA) and second.joined(Role.COMMA, Role.ADDRESS)
    if not (comma or second.joined(Role.OPEN, Role.IN)) or first.text.endswith(")"):
        return ()
    if is_prefecture(Meaning(first.choices)) and not (comma and first.choices == second.choices):
        return ()
    if not has_city(_names_of(first)) and second.text.casefold() in first.text.casefold():
        return ()  # `Southern Chiba Prefecture, Chiba` has no need of the second
    areas = first.choices if first.outer else _names_of(first)
    if is_prefecture(Meaning(first.choices)):  # Nagano, Nagano
        return Meaning(tuple(area for area in areas if has_city([area]))).within(second.choices)
    return Meaning(first.choices, (), areas).within(_names_of(second))


def _names_of(item: Item) -> tuple[Area, ...]:
    """As an outer name, Osaka is the city as well as the prefecture."""
    return tuple(dict.fromkeys([*item.choices, *item.meaning.namesakes]))


def _inside(item: Item, others: Iterable[Item]) -> bool:
    """Whether it could be taken out of the others."""
    for other in others:
        if other is not item and not other.excluded and (item.key, other.key) != ("areas", "volcanoes"):
            if not other.choices or item.key != other.key:
                return True
            if any(
                overlaps(area, other.choices) and not lies_in(other.choices[0], [area])
                for area in _names_of(item)
            ):
                return True
    return False


def _mark_after(items: list[Item]) -> None:
    """X以外 reaches back over a list, as far as the place that X is taken out of."""
    for last in [item for item in items if item.closes]:
        end = start = items.index(last)
        while start and items[start].joined(Role.AND, Role.COMMA) and not items[start - 1].closes:
            start -= 1
        run = items[start : end + 1]
        if last.bracket and run[0].after(Role.OPEN):
            for item in run:
                item.excluded = True
            continue
        if not _inside(last, items):
            narrowed = [
                item for item in run if item.outer and any(lies_in(a, item.outer) for a in _names_of(last))
            ]
            if narrowed:  # 東京都 小笠原村以外
                whole = Item(last.key, "", choices=narrowed[0].outer[:1])
                items.insert(items.index(narrowed[0]), whole)
                run.insert(run.index(narrowed[0]), whole)
        bounded = _inside(last, items)
        for item in reversed(run):
            if item is not last and bounded and (_inside(last, [item]) or not _inside(item, items)):
                break
            item.excluded = True
            if not (bounded or item.gap):  # `九州 沖縄以外` hardly asks for the rest of Japan
                break


def _mark_before(items: Sequence[Item]) -> None:
    """`-X` and `except X` reach forward over the places that could be taken out too."""
    mark: Token | None = None
    for index, item in enumerate(items):
        earlier = items[:index]
        if marks := [token for token in item.gap if token.role in _MARKS]:
            mark = marks[-1]
            if mark.role is not Role.DASH:
                item.excluded = True
            elif item.gap[-1] is mark and (_inside(item, earlier) or not earlier):
                raise _unclear(item, f"- {item.text}")
            else:
                mark = None
        elif mark and item.joined(Role.AND, Role.COMMA, Role.FILLER):
            from_all = all(each.excluded for each in earlier)
            if mark.role is Role.EXCEPT:
                item.excluded |= from_all or bool(item.bracket) or _inside(item, earlier)
            elif _inside(item, earlier) or (from_all and item.after(Role.AND)):
                if not item.after(Role.AND):
                    raise _unclear(item, item.text)
                item.excluded = True
            mark = mark if item.excluded else None
        else:
            mark = None


def _unclear(item: Item, text: str) -> SubscriptionError:
    (name,) = offers(item.text, item.choices[:1]) or [item.text]
    return SubscriptionError(item.key, text, "in_or_out", [f"-{name}", name])
