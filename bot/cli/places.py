"""`yurebot places`."""

from typing import Annotated

import typer

from bot.cli.common import AsJson, BadInput, print_json
from bot.places import PlaceError, find_area, search
from bot.places.groups import Area, Group, area_label

_MOST = 50


def places(
    query: Annotated[list[str], typer.Argument(metavar="QUERY", help="A name, a reading or a code.")],
    as_json: AsJson = False,
) -> None:
    """Find areas and volcanoes by kanji, kana, romaji or code."""
    from bot.commands.place_offers import menu_offers

    text = " ".join(query)
    offered = [offer.area for offer in menu_offers("areas", text, _MOST) if offer.area and text.strip()]
    found: list[Area] = [*search(text, limit=_MOST)]
    if offered and offered[0] not in found:  # a group, or an address
        found.insert(0, offered[0])
    found = list(dict.fromkeys([*found, *(area for area in offered if isinstance(area, Group))]))
    try:
        found = found or [find_area(text)]
    except PlaceError as error:
        raise BadInput(str(error)) from None
    for place in found:
        if as_json:
            fields = ("key", "name", "kana", "english", "latitude", "longitude")
            members = {"members": [each.key for each in place.members]} if isinstance(place, Group) else {}
            print_json({name: getattr(place, name, None) for name in fields} | members)
        else:
            names = (
                f"  = {'・'.join(each.name for each in place.members)}" if isinstance(place, Group) else ""
            )
            print(
                f"{place.key:<13} {area_label(place, 'ja')}  {place.kana}  {area_label(place, 'en')}{names}"
            )
