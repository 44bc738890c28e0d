"""What to do, where JMA says it only in prose. Model-written, from JMA's guides to its grades."""

from collections.abc import Iterable

from bot.alerts.statements import Hazard
from bot.jma import Grade, Telegram, types
from bot.jma.telegram import Comment
from bot.jma.volcano import Area, Volcano
from bot.languages import Language
from bot.render.wording.catalogue import phrase, say, term

_OF_GRADE = {Grade.MAJOR: "0121", Grade.WARNING: "0122", Grade.ADVISORY: "0123"}

_LOCAL = term("Follow your municipality's instructions.")
_AT_SEA = term("Ships must keep away from the sea around the volcano.")
_OF_LEVEL = {
    2: term("Keep away from the crater."),
    3: term("Do not climb the volcano, and keep out of the restricted area."),
    4: phrase(
        "In the residential areas under warning, older people and others who need help should evacuate now. "
        "Everyone else there should get ready to."
    ),
    5: phrase("Evacuate now from the residential areas that are in danger."),
}
_EXTREME_CAUTION = ("24", "25")  # a volcano with no levels, whose warning reaches where people live
_SURROUNDING_SEA = ("31", "36")
_ERUPTED = term(
    "If you are on or near the volcano, protect your head, take shelter at once, "
    "and get away from the crater."
)
_OF_ASHFALL = {
    "73": term("Where ash is heavy, do not go out or drive unless you must."),
    "72": term("Where ash is moderate, use a mask and an umbrella, and drive slowly."),
    "71": term("Where ash falls, keep the windows closed."),
    "75": term("Where small rocks fall, go indoors or under a solid roof."),
}
_OF_ASH_GRADE = {
    3: phrase("Under the highest ash alert, evacuate from the area as a rule."),
    2: term(
        "Under a Volcanic Ash Warning, transport, power and water may fail widely. Stay at home if you can "
        "manage there, and otherwise move to where you can."
    ),
    1: term(
        "Under a Volcanic Ash Advisory, you can stay at home. Transport, power and water may be affected."
    ),
}
_IN_ONE_LINE = {
    Hazard.TSUNAMI: phrase("If you are near the coast or a river, evacuate now to high ground."),
    Hazard.EARLY_WARNING: phrase("Protect yourself: strong shaking is coming."),
    Hazard.MEGAQUAKE: phrase("Follow the instructions of the government and your municipality."),
    Hazard.MEASURE: phrase("Follow your municipality's instructions on evacuation."),
    Hazard.ASH: _OF_ASH_GRADE[3],
}
_UNDER_AN_ADVISORY = phrase("Get out of the sea now, and stay away from the shore.")


def what_to_do(hazard: Hazard, level: int, language: Language) -> str:
    """One line, for a warning that is grave enough to lead other news."""
    if hazard is Hazard.TSUNAMI and level < Grade.WARNING:
        return say(language, _UNDER_AN_ADVISORY)
    return say(language, _OF_LEVEL[level] if hazard is Hazard.VOLCANO else _IN_ONE_LINE[hazard])


def with_tsunami_advice(comments: Iterable[Comment], grade: Grade, language: Language) -> list[Comment]:
    """JMA's fixed sentence for the grade, where a relay or a missed telegram has left it out."""
    given = list(comments)
    code = _OF_GRADE.get(grade)
    if language == "ja" or code is None or any(comment.code == code for comment in given):
        return given
    return [Comment(code, ""), *given]


def volcano_advice(
    telegram: Telegram, volcano: Volcano | None, areas: Iterable[Area], language: Language
) -> tuple[str, ...]:
    if language == "ja":
        return ()
    return tuple(say(language, message) for message in _for_volcano(telegram.type, volcano, areas))


def _for_volcano(type_code: str, volcano: Volcano | None, areas: Iterable[Area]) -> list[str]:
    kinds = {area.kind for area in areas}
    codes = {kind.code for kind in kinds}
    if type_code == "VFVO56":
        return [_ERUPTED]
    if type_code in ("VFVO54", "VFVO55"):
        return [message for code, message in _OF_ASHFALL.items() if code in codes]
    if type_code == "VFVO70":
        grades = {kind.ash_grade for kind in kinds}
        messages = [message for grade, message in _OF_ASH_GRADE.items() if grade in grades]
        return messages + [_LOCAL] * bool(grades - {0, 1})
    if type_code not in ("VFVO50", "VFVO51", types.MARINE) or volcano is None or volcano.kind.level == 1:
        return []
    if volcano.kind.code in _SURROUNDING_SEA or type_code == types.MARINE:
        return [_AT_SEA]
    level = 5 if volcano.kind.code in _EXTREME_CAUTION else volcano.kind.level or 0
    if level not in _OF_LEVEL:
        return [_LOCAL]
    return [_OF_LEVEL[level], _LOCAL] if level >= 4 else [_OF_LEVEL[level]]
