"""Which places of a list are left out, and which place each of those is."""

from collections.abc import Iterable, Sequence

from bot.alerts.keys.errors import SubscriptionError
from bot.alerts.keys.place_faults import ambiguous, offers
from bot.alerts.keys.place_item import MARKS, Item
from bot.alerts.keys.tokens import Role, Token
from bot.places.groups import Area, Group
from bot.places.subtraction import lies_in, overlaps


def mark_exclusions(items: list[Item]) -> None:
    _mark_after(items)
    _mark_before(items)


def settle(items: Sequence[Item]) -> None:
    """Leaves each with one choice. An exclusion is looked for in what is included."""
    for item in sorted(items, key=lambda item: item.excluded):
        if item.excluded and item.key == "areas" and not item.outer:
            included = [
                a for each in items if not each.excluded and each.key == "areas" for a in each.choices
            ]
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


def _inside(item: Item, others: Iterable[Item]) -> bool:
    """Whether it could be taken out of the others."""
    for other in others:
        if other is not item and not other.excluded and (item.key, other.key) != ("areas", "volcanoes"):
            if not other.choices or item.key != other.key:
                return True
            if any(
                overlaps(area, other.choices) and not lies_in(other.choices[0], [area])
                for area in item.namesakes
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
                item for item in run if item.outer and any(lies_in(a, item.outer) for a in last.namesakes)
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
        if marks := [token for token in item.gap if token.role in MARKS]:
            mark = marks[-1]
            if mark.role is not Role.DASH:
                item.excluded = True
            elif item.gap[-1] is mark and (_inside(item, earlier) or not earlier):
                raise _unclear(item, f"- {item.text}")
            else:
                mark = None
        elif mark and item.joined(Role.AND, Role.COMMA, Role.FILLER):
            from_all = all(each.excluded and each.key == item.key for each in earlier)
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
