"""Two names that are one place: `広島県 府中市`, `Shibuya, Tokyo`."""

from collections.abc import Sequence

from bot.alerts.keys.place_faults import unknown
from bot.alerts.keys.place_item import MARKS, Item
from bot.alerts.keys.tokens import Role, has_city, is_prefecture
from bot.places.groups import Area, Group
from bot.places.names import Meaning, meaning_of
from bot.places.subtraction import lies_in


def narrowed(items: Sequence[Item]) -> list[Item]:
    """Makes one item of 広島県 府中市, and of Shibuya, Tokyo, Japan."""
    marked = {item.bracket for item in items if item.closes or item.after(*MARKS)}
    kept: list[Item] = []
    for item in items:
        if item.key == "areas" and item.choices and (len(items) > 1 or item.closes):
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
        outer = tuple(area for area in first.namesakes if lies_in(inward[0], [area]))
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
    return second.meaning.within(first.namesakes)


def _first_in_second(first: Item, second: Item) -> tuple[Area, ...]:
    """`Shibuya, Tokyo`, `府中（東京）`, `Fuchu in Tokyo`. Only in Latin letters does a comma narrow."""
    comma = first.text[0] < "\u3000" and second.after(Role.COMMA) and second.joined(Role.COMMA, Role.ADDRESS)
    if not (comma or second.joined(Role.OPEN, Role.IN)) or first.text.endswith(")"):
        return ()
    if is_prefecture(Meaning(first.choices)) and not (comma and first.choices == second.choices):
        return ()
    if not has_city(first.namesakes) and second.text.casefold() in first.text.casefold():
        return ()  # `Southern Chiba Prefecture, Chiba` has no need of the second
    areas = first.choices if first.outer else first.namesakes
    if is_prefecture(Meaning(first.choices)):  # Nagano, Nagano
        return Meaning(tuple(area for area in areas if has_city([area]))).within(second.choices)
    return Meaning(first.choices, (), areas).within(second.namesakes)
