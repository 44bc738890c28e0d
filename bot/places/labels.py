"""A place's name, with what tells it from its namesakes."""

from bot.languages import Language, spoken
from bot.places.place import Kind, Place
from bot.places.table import prefectures_of, region_named

_KIND_WORDS = {
    Kind.REGION: {"ja": "地域", "en": "region"},
    Kind.COAST: {"ja": "津波予報区", "en": "tsunami forecast area"},
    Kind.VOLCANO: {"ja": "火山", "en": "volcano"},
}


def label(place: Place, language: Language) -> str:
    """No two places have the same label, and looking a label up finds its place."""
    language = spoken(language)
    name = place.name if language == "ja" else place.english
    prefecture = prefectures_of(place)[0]
    if place.kind is Kind.CITY:
        note = prefecture.name if language == "ja" else prefecture.english
    elif (
        place.kind is Kind.COAST
        or (place.kind is Kind.REGION and place.name == prefecture.name)
        or (place.kind is Kind.VOLCANO and region_named(place.name))
    ):
        note = _KIND_WORDS[place.kind][language]
    else:
        return name
    return f"{name}（{note}）" if language == "ja" else f"{name} ({note})"
