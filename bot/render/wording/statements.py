"""The place and the level of a statement, in a reader's words."""

from collections.abc import Iterable, Sequence
from typing import cast

from bot import places
from bot.alerts.facts import CALL_ENDED, SANRIKU
from bot.alerts.statements import UNLISTED, Hazard, Statement
from bot.alerts.subscription import Language
from bot.jma import Grade, Intensity
from bot.jma.commentary import Megaquake, Stage
from bot.jma.volcano import Kind
from bot.places import Place
from bot.render.text import tidy
from bot.render.wording import terms, values
from bot.render.wording.catalogue import say

# For a card of database format 0001, which kept the level alone.
_ASH_GRADES = ("火山灰警報・注意報発表なし", "火山灰注意報", "火山灰警報", "一段強い呼びかけ（仮）")


def places_of(statements: Iterable[Statement], areas: Sequence[Place], language: Language) -> tuple[str, ...]:
    """All Japan has no name here."""
    own = {area.key: area for area in areas}
    names = (
        values.place_name(own[each.place], language) if each.place in own else _listed(each, language)
        for each in statements
    )
    return tuple(dict.fromkeys(filter(None, names)))


def level_of(statement: Statement, language: Language) -> str:
    hazard, level, words = statement.hazard, statement.level, tidy(statement.words)
    if statement.code == UNLISTED:
        return say(language, "no longer listed")
    if hazard is Hazard.TSUNAMI:
        return values.grade(Grade(level), language, words, renamed=not statement.unknown)
    if hazard is Hazard.SHAKING:
        return values.unknown(words, language) if words else values.intensity(Intensity(level), language)
    if hazard is Hazard.EARLY_WARNING:
        return say(language, "Earthquake Early Warning")
    if hazard in (Hazard.MEGAQUAKE, Hazard.INQUIRY):
        return _notice(statement, language)
    if hazard is Hazard.ASH:
        code = statement.code or f"{level:02}"
        return terms.kind(Kind(code, statement.words or _ASH_GRADES[level], "ash"), language)
    if words:
        return terms.kind(Kind(statement.code, statement.words, ""), language)
    return say(language, "level %(level)s", level=level)  # as format 0001 kept it


def _listed(statement: Statement, language: Language) -> str:
    table, _, code = statement.place.partition(":")
    if table not in tuple(places.Kind):
        return ""
    known = places.get(kind := places.Kind(table), code)
    return values.named(kind.value, code, statement.name or (known.name if known else code), language)


def _notice(statement: Statement, language: Language) -> str:
    if statement.code == CALL_ENDED:
        return say(language, "Call for caution ended")
    stage = cast(Stage, statement.code)
    type_code = "VYSE60" if statement.place == SANRIKU else "VYSE50"
    return terms.notice_title(Megaquake(type_code, statement.words, stage, "", "", ""), language)
