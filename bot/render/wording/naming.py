"""The names of places that JMA's telegrams give with no code of ours."""

from bot.jma.quake import Quake
from bot.languages import TABLE, Language
from bot.places import region_named
from bot.places.romaji import romaji
from bot.places.translations import translated, translated_name
from bot.render.text import tidy
from bot.render.wording.catalogue import say, term


def epicentre(quake: Quake, language: Language) -> str:
    """Abroad, the code is for a part of a continent, and the detailed name for the place."""
    if language == "ja" or (TABLE[language].answers == "ja" and quake.detailed_name):
        return tidy(quake.detailed_name or quake.name)
    exact = translated_name("abroad", tidy(quake.detailed_name), language)
    name = exact or translated("epicentre", quake.code, language)
    if not name and (region := region_named(quake.name)):  # as in a channel's drill, which has no code
        name = translated("region", region.code, language)
    return name or tidy(quake.detailed_name or quake.name)


def gauge(japanese: str, language: Language) -> str:
    return translated_name("gauge", tidy(japanese), language) or tidy(japanese)


def volcano_abroad(japanese: str, language: Language) -> str:
    """From a name such as シベルチ火山. One that is new to us is spelt as it sounds."""
    if TABLE[language].answers == "ja":
        return japanese
    kana = japanese.removesuffix("火山")
    if known := translated_name("volcano_abroad", kana, "en"):
        return say(language, term("%(name)s volcano"), name=known)
    return f"{say(language, term('%(name)s volcano'), name=romaji(kana))} ({japanese})"
