"""`yurebot places`."""

from typing import Annotated

import typer

from bot.cli.common import AsJson, BadInput, print_json
from bot.places import PlaceError, find_area, label, search


def places(
    query: Annotated[list[str], typer.Argument(metavar="QUERY", help="A name, a reading or a code.")],
    as_json: AsJson = False,
) -> None:
    """Find areas and volcanoes by kanji, kana, romaji or code."""
    text = " ".join(query)
    try:
        found = search(text, limit=50) or [find_area(text)]
    except PlaceError as error:
        raise BadInput(str(error)) from None
    for place in found:
        if as_json:
            fields = ("key", "name", "kana", "english", "latitude", "longitude")
            print_json({name: getattr(place, name) for name in fields})
        else:
            print(f"{place.key:<13} {label(place, 'ja')}  {place.kana}  {label(place, 'en')}")
