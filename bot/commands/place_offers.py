"""What a menu or autocomplete offers for `areas` and `volcanoes`. Slow at first, so call it off the loop."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from bot.alerts.keys import SubscriptionError
from bot.alerts.keys.selection import Selection, read_selection
from bot.alerts.keys.words import narrow
from bot.alerts.subscription import Language
from bot.commands.choices import Words
from bot.places import Place
from bot.places.groups import Area, area_label
from bot.places.lookup import AREAS, VOLCANOES
from bot.places.names import areas_like
from bot.places.subtraction import overlaps

_MINUS = re.compile(r"[-ー]\s*|except\s+", re.IGNORECASE)
_SEARCHED = 300  # for an exclusion, of which only those inside the rest are offered


class Offer(NamedTuple):
    area: Area | None  # None: all of them
    excluded: bool = False

    @property
    def value(self) -> str:
        return "-" * self.excluded + (self.area.key if self.area else "all")

    def name(self, language: Language) -> str:
        """It reads back too: it is what Discord sends once the person types on."""
        in_japanese = language == "ja"
        name = area_label(self.area, "ja" if in_japanese else "en") if self.area else None
        return "-" * self.excluded + (name or Words("すべて", "all").of(language))


def offers_of(places: Sequence[Place]) -> list[Offer]:
    """As they were chosen."""
    selection = Selection.of(places)
    named = [*map(Offer, selection.named)] or ([] if selection.of_areas else [Offer(None)])
    return named + [Offer(area, excluded=True) for area in selection.excluded]


def offers_read(key: str, text: str) -> list[Offer]:
    """What the text means as it stands, or nothing."""
    try:
        return offers_of(read_selection(key, [text]))
    except SubscriptionError:
        return []


def offers_like(key: str, typed: str, limit: int, chosen: Sequence[Offer] = ()) -> list[Offer]:
    """For the start of one name. After a minus they are exclusions, from what is `chosen` already."""
    typed = narrow(typed)
    kinds = VOLCANOES if key == "volcanoes" else AREAS
    if not (minus := _MINUS.match(typed)):
        return [*map(Offer, areas_like(typed, kinds, limit))]
    wanted = [offer.area for offer in chosen if offer.area and not offer.excluded]
    found = areas_like(typed[minus.end() :], kinds, _SEARCHED)
    found = [a for a in found if not a.key.startswith("coast:") and (not wanted or overlaps(a, wanted))]
    return [Offer(area, excluded=True) for area in found if area not in wanted][:limit]


def menu_offers(key: str, typed: str, limit: int) -> list[Offer]:
    """For a menu that takes one place at a time. A pasted address or list gives its own places first."""
    like = offers_like(key, typed, limit)
    read = [offer for offer in offers_read(key, typed) if offer.area] if len(typed) < _SEARCHED else []
    return list(dict.fromkeys([*read, *like]))[:limit]
